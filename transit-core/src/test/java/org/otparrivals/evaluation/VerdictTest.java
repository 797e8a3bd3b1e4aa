package org.otparrivals.evaluation;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.both;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.startsWith;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class VerdictTest {
  @Test
  void steadyGainIsBetterAndSaysByHowMuchOnHowManyEvents() {
    assertThat(
        verdict(1000, 29, 30, 31).text(),
        is(
            "Better than carrying the delay forward, as OTP does: a mean error of 30 s against 40 s (25% less), on 3,000 predicted arrivals."));
  }

  @Test
  void steadyLossIsWorse() {
    assertThat(
        verdict(1000, 79, 80, 81).text(),
        both(startsWith("Worse than")).and(containsString("1 min 20 s against 40 s (100% more)")));
  }

  @Test
  void gainFromOneLuckyHourIsUnclearHoweverManyEventsItHas() {
    assertThat(verdict(100_000, 5, 42, 41, 43).result(), is(Verdict.Result.UNCLEAR));
  }

  @Test
  void tinyGainIsUnclear() {
    assertThat(verdict(1000, 39.9, 39.9, 39.9).result(), is(Verdict.Result.UNCLEAR));
  }

  @Test
  void fewHoursOrFewEventsAreTooEarly() {
    assertThat(verdict(100_000, 10, 10).result(), is(Verdict.Result.TOO_EARLY));
    assertThat(verdict(60, 10, 10, 10).result(), is(Verdict.Result.TOO_EARLY));
  }

  @Test
  void baselineThatNeverAnsweredHasNoVerdict() {
    assertThat(Verdict.of(Baseline.AGENCY, List.of(PairedErrors.NONE)), is(Optional.empty()));
  }

  /** Our mean error in each hour, against a baseline that is always 40 seconds off. */
  private static Verdict verdict(int eventsAnHour, double... errors) {
    return Verdict.of(
            Baseline.CARRY,
            Arrays.stream(errors)
                .mapToObj(
                    error ->
                        new PairedErrors(eventsAnHour, error * eventsAnHour, 40.0 * eventsAnHour))
                .toList())
        .orElseThrow();
  }
}
