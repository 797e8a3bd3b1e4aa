package org.otparrivals.config;

import java.time.Duration;
import java.util.Map;

/** Transfer warnings. */
public record TransfersConfig(
    @Key(
            value = "A transfer is `SAFE` from this probability on.",
            fallback = "0.9",
            min = 0,
            max = 1)
        double safeFrom,
    @Key(value = "It is `UNREACHABLE` under this one.", fallback = "0.2", min = 0, max = 1)
        double unreachableBelow,
    @Key(
            value =
                "`keep` leaves OTP's order, `expected-arrival` ranks by arrival with misses counted in, `drop-risky` drops itineraries under `minProbability`.",
            fallback = "keep")
        Ranking ranking,
    @Key(
            value = "The least chance that all of an itinerary's transfers hold, for `drop-risky`.",
            fallback = "0.5",
            min = 0,
            max = 1)
        double minProbability,
    @Key(
            value = "What a miss counts for beyond the time lost, for `expected-arrival`.",
            fallback = "PT15M",
            min = 0,
            max = 12 * 3600)
        Duration missPenalty,
    @Key(
            value = "The time added to each transfer of a rider in a wheelchair.",
            fallback = "PT30S",
            min = 0,
            max = 3600)
        Duration wheelchairTime,
    @Key(
            value = "Whether a transfer that is in doubt and costly to miss gets an alert.",
            fallback = "true")
        boolean alerts,
    @Key("Replaces texts of the alerts: by language, then by the text's key.")
        Map<String, Map<String, String>> alertTexts,
    @Key(
            value =
                "A transfer is in doubt, for the alerts, if it is not `SAFE` or its probability is under this.",
            fallback = "0.98",
            min = 0,
            max = 1)
        double alertBelow,
    @Key(
            value =
                "A miss is costly, for the alerts, if the journey then ends at least this much later.",
            fallback = "PT7M",
            min = 0,
            max = 86400)
        Duration alertMinLoss) {

  /** What risk does to the list of itineraries. */
  public enum Ranking {
    KEEP,
    EXPECTED_ARRIVAL,
    DROP_RISKY
  }

  public TransfersConfig {
    if (unreachableBelow > safeFrom) {
      throw new IllegalArgumentException("unreachableBelow must not be above safeFrom");
    }
  }

  /** With the default thresholds for alerts. */
  public TransfersConfig(
      double safeFrom,
      double unreachableBelow,
      Ranking ranking,
      double minProbability,
      Duration missPenalty,
      Duration wheelchairTime,
      boolean alerts,
      Map<String, Map<String, String>> alertTexts) {
    this(
        safeFrom,
        unreachableBelow,
        ranking,
        minProbability,
        missPenalty,
        wheelchairTime,
        alerts,
        alertTexts,
        0.98,
        Duration.ofMinutes(7));
  }

  /** Whether a transfer with that probability is unsure enough for an alert. */
  public boolean isInDoubt(double probability) {
    return probability < Math.max(alertBelow, safeFrom);
  }
}
