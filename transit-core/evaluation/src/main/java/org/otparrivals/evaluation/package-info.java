/**
 * Scores forecasts against what happened. A <em>backtest</em> replays a period as a server would
 * have seen it. An <em>exam</em> is a file of questions, each answered at its own moment. A
 * <em>scorecard</em> holds the errors by predictor, horizon, route and hour.
 *
 * <p>API: start at {@link org.otparrivals.evaluation.Backtest}.
 */
package org.otparrivals.evaluation;
