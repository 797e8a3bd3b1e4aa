package org.otparrivals.engine;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.otparrivals.tracking.TrackerSettings;

/**
 * How forecasts are made.
 *
 * @param blend {@code stacking} (which is {@code ewma} until one is trained), {@code ewma}, {@code
 *     mean}, or the name of the one predictor to use alone
 * @param aheadSeconds how long before its start a trip is forecast
 * @param scoringSeconds how often forecasts are put aside to be scored against what happens
 * @param modelBudget the time that trained predictors get in a cycle; null waits for them all
 */
public record EngineSettings(
    TrackerSettings tracker,
    String blend,
    int aheadSeconds,
    int scoringSeconds,
    @Nullable Duration modelBudget) {
  public static final String STACKING = "stacking";

  public static final EngineSettings DEFAULT =
      new EngineSettings(TrackerSettings.DEFAULT, STACKING, 90 * 60, 300, null);

  public EngineSettings withBlend(String name) {
    return new EngineSettings(tracker, name, aheadSeconds, scoringSeconds, modelBudget);
  }

  public EngineSettings withTracker(TrackerSettings settings) {
    return new EngineSettings(settings, blend, aheadSeconds, scoringSeconds, modelBudget);
  }
}
