package org.otparrivals.evaluation;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.otparrivals.input.Durations;

/**
 * A significance test: whether our forecast beat a baseline, on the events of trips under way that
 * both predicted.
 *
 * @param gainPercent how much smaller our mean absolute error is; negative if it is larger
 */
public record Verdict(
    Baseline against,
    Result result,
    long events,
    double maeSeconds,
    double baselineMaeSeconds,
    double gainPercent) {
  /** A figure from fewer events than this is mostly chance. */
  public static final int FEWEST_EVENTS = 200;

  private static final int FEWEST_HOURS = 3;

  /** A smaller difference is of no use to a rider, however certain it is. */
  private static final double SMALLEST_GAIN_PERCENT = 1;

  /** The answer in a word. */
  public enum Result {
    BETTER("Better than"),
    WORSE("Worse than"),
    /** The difference is tiny, or within what chance would give. */
    UNCLEAR("No clear difference from"),
    TOO_EARLY("Too little data yet to compare with");

    private final String opening;

    Result(String opening) {
      this.opening = opening;
    }

    @JsonValue
    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  /**
   * Takes the errors of each clock hour. One late bus spoils hundreds of events at once, so the
   * hours count as the independent samples, not the events. Empty if there is no event.
   */
  public static Optional<Verdict> of(Baseline against, Collection<PairedErrors> byHour) {
    List<PairedErrors> hours = byHour.stream().filter(hour -> hour.events() > 0).toList();
    return hours.stream()
        .reduce(PairedErrors::plus)
        .map(
            all ->
                new Verdict(
                    against,
                    judge(all, hours),
                    all.events(),
                    all.ourSeconds() / all.events(),
                    all.theirSeconds() / all.events(),
                    gainPercent(all)));
  }

  /** The whole verdict as one sentence. */
  @JsonProperty
  public String text() {
    String difference =
        Double.isFinite(gainPercent) && (result == Result.BETTER || result == Result.WORSE)
            ? String.format(
                Locale.ROOT,
                " (%.0f%% %s)",
                Math.abs(gainPercent),
                gainPercent > 0 ? "less" : "more")
            : "";
    return String.format(
        Locale.ROOT,
        "%s %s: a mean error of %s against %s%s, on %,d predicted arrivals.",
        result.opening,
        against.words(),
        Durations.format(maeSeconds),
        Durations.format(baselineMaeSeconds),
        difference,
        events);
  }

  private static Result judge(PairedErrors all, List<PairedErrors> hours) {
    if (all.events() < FEWEST_EVENTS || hours.size() < FEWEST_HOURS) {
      return Result.TOO_EARLY;
    }
    // The cluster-robust standard error of the summed gain.
    double meanGain = all.gainSeconds() / all.events();
    double squares =
        hours.stream()
            .mapToDouble(hour -> Math.pow(hour.gainSeconds() - meanGain * hour.events(), 2))
            .sum();
    int freedom = hours.size() - 1;
    double margin = criticalValue(freedom) * Math.sqrt(squares * hours.size() / freedom);
    if (Math.abs(all.gainSeconds()) <= margin
        || Math.abs(gainPercent(all)) < SMALLEST_GAIN_PERCENT) {
      return Result.UNCLEAR;
    }
    return meanGain > 0 ? Result.BETTER : Result.WORSE;
  }

  private static double gainPercent(PairedErrors errors) {
    return 100 * errors.gainSeconds() / errors.theirSeconds();
  }

  /** Student's t for a two-sided 95% interval, by its series; within 1% from 2 degrees on. */
  private static double criticalValue(int freedom) {
    double x = 1.0 / freedom;
    return 1.96 + x * (2.372 + x * (2.823 + x * (2.556 + x * 1.59)));
  }
}
