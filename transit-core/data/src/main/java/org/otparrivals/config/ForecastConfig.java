package org.otparrivals.config;

import com.google.common.collect.Comparators;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.otparrivals.engine.EngineSettings;
import org.otparrivals.forecast.TripForecast;
import org.otparrivals.tracking.TrackerSettings;

/** How forecasts are made. */
public record ForecastConfig(
    @Key(
            value =
                "`stacking` (which is `online` until one is trained), `online`, `ewma`, `mean`, or the name of one predictor to use alone.",
            fallback = "stacking")
        String blend,
    @Key(
            value = "How long before its start a trip is forecast.",
            fallback = "PT90M",
            min = 0,
            max = 6 * 3600)
        Duration ahead,
    @Key(
            value = "Our times are withdrawn when the newest realtime data is older than this.",
            fallback = "PT3M",
            min = 1,
            max = 86400)
        Duration withdrawAfter,
    @Key(
            value = "A vehicle not heard of for this long loses its forecast.",
            fallback = "PT5M",
            min = 10,
            max = 7200)
        Duration vehicleSilence,
    @Key(
            value = "Arrival is passing this far before a stop, departure this far after it.",
            fallback = "25",
            min = 0,
            max = 500)
        double stopRadiusMeters,
    @Key(
            value = "A position further from the trip's shape is a detour or a GPS fault.",
            fallback = "120",
            min = 10,
            max = 5000)
        double offRouteMeters,
    @Key(
            value =
                "The time that trained models get in a cycle; the slowest are left out first. Without it, half the polling period.",
            min = 0.001,
            max = 3600)
        @Nullable Duration modelBudget,
    @Key(
            value =
                "Also publish trips that have no vehicle and no update, at their usual delays. They then show as realtime.",
            fallback = "false")
        boolean publishUntracked,
    @Key(
            value =
                "The quantile of each forecast that is published as its time. Below 0.5, vehicles come before their time less often. Transfer probabilities stay the same.",
            fallback = "0.5",
            min = 0.05,
            max = 0.5)
        double quantile) {

  private static final int PERIODS_OF_SILENCE = 3;
  private static final Duration LONGEST_VEHICLE_SILENCE = Duration.ofHours(2);

  public ForecastConfig(
      String blend,
      Duration ahead,
      Duration withdrawAfter,
      Duration vehicleSilence,
      double stopRadiusMeters,
      double offRouteMeters,
      @Nullable Duration modelBudget) {
    this(
        blend,
        ahead,
        withdrawAfter,
        vehicleSilence,
        stopRadiusMeters,
        offRouteMeters,
        modelBudget,
        false,
        TripForecast.MEDIAN);
  }

  /**
   * The same settings, with time limits long enough that one failed poll at this period withdraws
   * nothing.
   */
  public ForecastConfig forPollsEvery(Duration period) {
    Duration silence = period.multipliedBy(PERIODS_OF_SILENCE);
    return new ForecastConfig(
        blend,
        ahead,
        Comparators.max(withdrawAfter, silence),
        Comparators.max(vehicleSilence, Comparators.min(silence, LONGEST_VEHICLE_SILENCE)),
        stopRadiusMeters,
        offRouteMeters,
        modelBudget,
        publishUntracked,
        quantile);
  }

  /** For cycles a period apart; without a period, every model is waited for. */
  public EngineSettings engineSettings(@Nullable Duration period) {
    return new EngineSettings(
            new TrackerSettings(stopRadiusMeters, offRouteMeters, (int) vehicleSilence.toSeconds()),
            blend,
            (int) ahead.toSeconds(),
            EngineSettings.DEFAULT.scoringSeconds(),
            period == null ? null : Objects.requireNonNullElse(modelBudget, period.dividedBy(2)))
        .withPublishing(publishUntracked, quantile);
  }
}
