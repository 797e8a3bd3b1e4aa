/**
 * Combines the predictors' times into quantiles, and calibrates those. A <em>member</em> is a
 * predictor of the ensemble, and its <em>opinion</em> is its prediction for one trip. The
 * <em>horizon</em> is how far ahead an event lies.
 *
 * <p>{@link org.otparrivals.blend.Blend} and the types in its signature are API; the rest is
 * internal.
 */
package org.otparrivals.blend;
