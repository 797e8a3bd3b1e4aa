package org.otparrivals.transfer;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.is;

import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.otparrivals.forecast.Distribution;
import org.otparrivals.transfer.HoldingAdvice.Decision;

class DepartureAdviceTest {
  @Test
  void theDepartureWaitsForTheLatestFeederThatCanMakeIt() {
    DepartureAdvice advice = advise(lateBy(67), lateBy(80), lateBy(-120), lateBy(600));

    assertThat(advice.holdSeconds(), is(80));
    assertThat(
        advice.feeders().stream().map(HoldingAdvice::decision).toList(),
        contains(Decision.HOLD, Decision.HOLD, Decision.GO, Decision.GO_WITHOUT));
  }

  @Test
  void withOnlyPunctualAndHopelessFeedersItLeaves() {
    assertThat(advise(lateBy(-120), lateBy(600)).holdSeconds(), is(0));
  }

  @Test
  void aFewSecondsThatDecideTheConnectionBecomeHalfAMinute() {
    assertThat(advise(lateBy(4)).holdSeconds(), is(30));
  }

  @Test
  void aFewSecondsThatChangeLittleAreNotAskedFor() {
    var nearlySafe =
        new TransferOdds(
            new Distribution(new double[] {-250, -220, -170, -110, -50, 8, 40}),
            Walk.exactly(0),
            Distribution.certain(0),
            0);
    DepartureAdvice advice = advise(nearlySafe);

    assertThat(advice.feeders().getFirst().decision(), is(Decision.HOLD));
    assertThat(advice.holdSeconds(), is(0));
    assertThat(
        "but they add up over feeders",
        advise(IntStream.range(0, 5).mapToObj(_ -> nearlySafe).toArray(TransferOdds[]::new))
            .holdSeconds(),
        is(30));
  }

  private static TransferOdds lateBy(int seconds) {
    return new TransferOdds(
        Distribution.certain(seconds), Walk.exactly(0), Distribution.certain(0), 0);
  }

  private static DepartureAdvice advise(TransferOdds... feeders) {
    return DepartureAdvice.of(List.of(feeders), 0.9, Duration.ofMinutes(3));
  }
}
