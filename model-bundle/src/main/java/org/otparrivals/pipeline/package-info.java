/**
 * From history to a bundle, and from a bundle to loaded models. It names no network. API.
 *
 * <p>A <em>recipe</em> says how one model is trained and loaded. The <em>rehearsal</em> is the
 * replay that gives training examples, a <em>lesson</em> the training left after it, and a
 * <em>workshop</em> one model's trainer and output folder.
 */
package org.otparrivals.pipeline;
