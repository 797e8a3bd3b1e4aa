/**
 * ArrivalNet and NSATP, as predictors and as the forecaster's encoder. The <em>window</em> is the
 * last stops behind a vehicle, and a <em>period</em> a length by which it is folded into an image.
 * Internal.
 */
package org.otparrivals.arrivalnet;
