package org.otparrivals.retraining;

import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.otparrivals.config.RetrainingConfig;
import org.otparrivals.evaluation.Accuracy;
import org.otparrivals.evaluation.Scorecard;

/**
 * A holdout evaluation: a new bundle against the one in use, on service dates that neither has
 * seen.
 */
public record Contest(LocalDate from, LocalDate to, double minGainPercent) {
  /** Fewer outcomes than this say more about luck than about the bundles. */
  private static final int LEAST_EVENTS = 200;

  /**
   * Transfer risks rest on the intervals, so a lower error is not accepted with a much worse
   * interval score.
   */
  private static final double MOST_INTERVAL_LOSS = 1.05;

  /**
   * Picks the last recorded days that are over, less any that the bundle in use was trained on. The
   * new bundle must then be trained only on the days before {@link #from}.
   */
  public static Optional<Contest> plan(
      List<LocalDate> recorded, LocalDate lastDay, LocalDate seenUntil, RetrainingConfig config) {
    List<LocalDate> unseen =
        recorded.reversed().stream()
            .filter(date -> !date.isAfter(lastDay) && date.isAfter(seenUntil))
            .limit(config.testDays())
            .toList();
    return unseen.isEmpty()
        ? Optional.empty()
        : Optional.of(new Contest(unseen.getLast(), unseen.getFirst(), config.minGainPercent()));
  }

  public Attempt judge(String name, Scorecard present, Scorecard candidate) {
    return judge(
        name,
        present.findOverall(Scorecard.FORECAST).orElseGet(() -> new Accuracy().figures()),
        candidate.findOverall(Scorecard.FORECAST).orElseGet(() -> new Accuracy().figures()));
  }

  Attempt judge(String name, Accuracy.Figures present, Accuracy.Figures candidate) {
    if (Math.min(present.events(), candidate.events()) < LEAST_EVENTS) {
      return new Attempt(
          name,
          Attempt.Result.REJECTED,
          "only %d events from %s to %s to compare on".formatted(candidate.events(), from, to));
    }
    boolean better =
        candidate.mae() < present.mae() * (1 - minGainPercent / 100)
            && candidate.winkler90() <= present.winkler90() * MOST_INTERVAL_LOSS;
    return new Attempt(
        name,
        better ? Attempt.Result.PROMOTED : Attempt.Result.REJECTED,
        String.format(
            Locale.ROOT,
            "MAE %.1f s against %.1f s, interval score %.0f against %.0f, on %d events from %s to %s",
            candidate.mae(),
            present.mae(),
            candidate.winkler90(),
            present.winkler90(),
            candidate.events(),
            from,
            to));
  }
}
