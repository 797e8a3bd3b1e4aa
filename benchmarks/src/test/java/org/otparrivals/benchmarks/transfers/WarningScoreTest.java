package org.otparrivals.benchmarks.transfers;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;

import java.time.LocalDate;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.otparrivals.benchmarks.transfers.WarningScore.Result;
import org.otparrivals.observation.StopVisit;

class WarningScoreTest {
  private static final LocalDate DAY = LocalDate.of(2026, 3, 3);

  private final ActualTimes actual = new ActualTimes(DAY);

  @Test
  void aMissIsCostlyIfTheJourneyEndsOverTenMinutesLater() {
    drive("late", "A", 100, "X", 1100);
    drive("out", "X", 1000, "Z", 2000);
    assertThat("with nothing later", score("late", true), is(new Result(1, 1, 1, 1)));

    drive("far", "X", 1700, "Z", 2700);
    assertThat(score("late", false), is(new Result(1, 0, 1, 0)));

    drive("near", "X", 1500, "Z", 2500);
    assertThat(score("late", true), is(new Result(1, 1, 0, 0)));
  }

  @Test
  void aTransferThatIsMadeCountsOnlyAsAJourneyAndOneNotSeenNotAtAll() {
    drive("punctual", "A", 100, "X", 900);
    drive("out", "X", 1000, "Z", 2000);

    assertThat(score("punctual", true), is(new Result(1, 1, 0, 0)));
    assertThat(score("unseen", true), is(new Result(0, 0, 0, 0)));
  }

  private Result score(String feeder, boolean warned) {
    WarningScore score = new WarningScore();
    List<PlannedJourney.Ride> rides =
        List.of(ride(feeder, "A", "X", false), ride("out", "X", "Z", warned));
    score.add(new PlannedJourney(0, 2000, rides, 0), actual);
    return score.score(ride -> ride.onto().hasAlert());
  }

  private static PlannedJourney.Ride ride(String trip, String from, String to, boolean warned) {
    return new PlannedJourney.Ride(
        30,
        from,
        new ActualTimes.Call(DAY, trip, 1),
        to,
        new ActualTimes.Call(DAY, trip, 2),
        new PlannedJourney.Onto(1, 0, warned));
  }

  private void drive(String trip, String from, int leaves, String to, int arrives) {
    var journey = new StopVisit.Journey(DAY, trip, 0, "route", "bus");
    actual.add(new StopVisit(leaves, journey, 1, from, leaves, leaves, leaves, leaves, null));
    actual.add(new StopVisit(arrives, journey, 2, to, arrives, arrives, arrives, arrives, null));
  }
}
