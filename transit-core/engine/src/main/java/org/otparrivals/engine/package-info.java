/**
 * One feed's way from observations to a published forecast. A <em>cycle</em> asks the ensemble,
 * blends and calibrates its answers, and applies the <em>precedence</em> that decides whose times
 * are published. An <em>outcome</em> is what really happened at an event of an earlier forecast.
 *
 * <p>API: start at {@link org.otparrivals.engine.Engine}.
 */
package org.otparrivals.engine;
