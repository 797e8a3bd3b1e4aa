/**
 * The predictor interface and the simple predictors. An <em>outlook</em> is everything that may be
 * known of one run at one <em>moment</em>. A predictor turns it into one time for each event ahead,
 * or <em>abstains</em>. A <em>handover</em> is the vehicle coming off the block's previous trip.
 *
 * <p>API: implement {@link org.otparrivals.prediction.TripPredictor} to add a predictor.
 */
package org.otparrivals.prediction;
