package org.otparrivals.engine;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.otparrivals.forecast.TripForecast;
import org.otparrivals.tracking.TrackerSettings;

/**
 * How forecasts are made.
 *
 * @param blend {@code stacking} (which is {@code online} until one is trained), {@code online},
 *     {@code ewma}, {@code mean}, or the name of the one predictor to use alone
 * @param aheadSeconds how long before its start a trip is forecast
 * @param scoringSeconds how often forecasts are saved to be scored against what happens
 * @param modelBudget the time that trained models get in a cycle; null waits for them all
 * @param publishUntracked whether trips with no vehicle and no update are published too
 * @param quantile the quantile of each event that is published as its time
 * @param maxHoldSeconds how long a timed transfer waits if its rule does not name both trips
 */
public record EngineSettings(
    TrackerSettings tracker,
    String blend,
    int aheadSeconds,
    int scoringSeconds,
    @Nullable Duration modelBudget,
    boolean publishUntracked,
    double quantile,
    int maxHoldSeconds) {
  /** The default blend: the best that the bundle holds, which is the forecaster if it has one. */
  public static final String STACKING = "stacking";

  /** Another name for that blend. */
  public static final String FORECASTER = "forecaster";

  public static final EngineSettings DEFAULT =
      new EngineSettings(TrackerSettings.DEFAULT, STACKING, 90 * 60, 300, null);

  public EngineSettings(
      TrackerSettings tracker,
      String blend,
      int aheadSeconds,
      int scoringSeconds,
      @Nullable Duration modelBudget) {
    this(
        tracker, blend, aheadSeconds, scoringSeconds, modelBudget, false, TripForecast.MEDIAN, 180);
  }

  public EngineSettings withBlend(String name) {
    return new EngineSettings(
        tracker,
        name,
        aheadSeconds,
        scoringSeconds,
        modelBudget,
        publishUntracked,
        quantile,
        maxHoldSeconds);
  }

  public EngineSettings withTracker(TrackerSettings settings) {
    return new EngineSettings(
        settings,
        blend,
        aheadSeconds,
        scoringSeconds,
        modelBudget,
        publishUntracked,
        quantile,
        maxHoldSeconds);
  }

  public EngineSettings withPublishing(boolean untracked, double publishedQuantile) {
    return new EngineSettings(
        tracker,
        blend,
        aheadSeconds,
        scoringSeconds,
        modelBudget,
        untracked,
        publishedQuantile,
        maxHoldSeconds);
  }

  public EngineSettings withMaxHold(Duration hold) {
    return new EngineSettings(
        tracker,
        blend,
        aheadSeconds,
        scoringSeconds,
        modelBudget,
        publishUntracked,
        quantile,
        (int) hold.toSeconds());
  }

  /** Whether a blend or model of this name is a trained blend. */
  public static boolean isTrainedBlend(String name) {
    return name.equals(STACKING) || name.equals(FORECASTER);
  }
}
