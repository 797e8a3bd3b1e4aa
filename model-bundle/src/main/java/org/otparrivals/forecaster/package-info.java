/**
 * The default trained model, {@code forecaster}: one network from all that is known of a trip to
 * the quantiles of its remaining events. Internal.
 *
 * <p>The <em>window</em> is the last stops behind the vehicle. A <em>step</em> is a stop ahead that
 * the decoder reads; a long trip has more stops than steps. The <em>base</em> is the time at the
 * usual link times, and the <em>scale</em> a typical error there: answers are in scales from the
 * base. An <em>anchor</em> is a simple forecast that the median can follow. The <em>trunk</em> is
 * the per-stop network of {@code stacking}.
 */
package org.otparrivals.forecaster;
