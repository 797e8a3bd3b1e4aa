package org.otparrivals.retraining;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.config.RetrainingConfig;
import org.otparrivals.evaluation.Accuracy;

class ContestTest {
  private static final RetrainingConfig CONFIG =
      ArrivalsConfig.parse("{ feeds: [ { feedId: \"f\", gtfs: \"g\" } ] }", Path.of(""))
          .retraining();
  private static final List<LocalDate> RECORDED = List.of(day(1), day(2), day(3), day(6), day(7));

  @Test
  void testDaysAreTheLastRecordedOnesThatAreOver() {
    assertThat(plan(day(1)), is(Optional.of(new Contest(day(3), day(6), 0.5))));
  }

  @Test
  void daysThatThePresentBundleSawAreNoTest() {
    assertThat(plan(day(3)), is(Optional.of(new Contest(day(6), day(6), 0.5))));
    assertThat(plan(day(6)), is(Optional.empty()));
  }

  @Test
  void onlyAClearGainOnEnoughEventsWithSoundIntervalsWins() {
    assertThat(resultOf(figures(1000, 99, 300)), is(Attempt.Result.PROMOTED));
    assertThat(resultOf(figures(1000, 99.8, 300)), is(Attempt.Result.REJECTED));
    assertThat(resultOf(figures(1000, 90, 400)), is(Attempt.Result.REJECTED));
    assertThat(resultOf(figures(50, 90, 300)), is(Attempt.Result.REJECTED));
    assertThat(resultOf(figures(1000, Double.NaN, 300)), is(Attempt.Result.REJECTED));
  }

  private static Attempt.Result resultOf(Accuracy.Figures candidate) {
    return plan(day(1)).orElseThrow().judge("night", figures(1000, 100, 300), candidate).result();
  }

  private static Accuracy.Figures figures(long events, double mae, double winkler) {
    return new Accuracy.Figures(events, 100, mae, 0, 0, 0, 90, winkler, 0);
  }

  private static Optional<Contest> plan(LocalDate seenUntil) {
    return Contest.plan(RECORDED, day(6), seenUntil, CONFIG);
  }

  private static LocalDate day(int ofMonth) {
    return LocalDate.of(2025, 3, ofMonth);
  }
}
