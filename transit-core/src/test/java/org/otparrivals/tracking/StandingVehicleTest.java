package org.otparrivals.tracking;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.otparrivals.testing.TestNetwork.at;
import static org.otparrivals.tracking.Journeys.delayAtEnd;
import static org.otparrivals.tracking.Journeys.east;
import static org.otparrivals.tracking.Journeys.play;
import static org.otparrivals.tracking.Journeys.visited;
import static org.otparrivals.tracking.Journeys.way;

import com.google.transit.realtime.GtfsRealtime.VehiclePosition.VehicleStopStatus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.testing.TestDrive;
import org.otparrivals.testing.TestFeed;
import org.otparrivals.testing.TestNetwork;

/** The trip leaves A at 08:00, and takes two minutes for each 500 m. */
class StandingVehicleTest {
  private final TestDrive line =
      new TestDrive(new TestNetwork().station("C", 1000, "C2").trip("t", east("08:00")));

  @Test
  void frozenFixAndThenAJumpGiveNoVisitsInBetween() {
    play(line, way("t", "bus", "08:00 0, 08:03 750, 08:07 750, 08:07:01 1754, 08:11 2750"));
    assertThat(visited(line), is("t ABEF"));
    assertThat(delayAtEnd(line, "t", "08:11"), closeTo(0, 20));
  }

  @Test
  void shortFreezeGivesTheTrueVisits() {
    play(line, way("t", "bus", "08:00 0, 08:03 750, 08:04:30 750, 08:04:31 1129, 08:05 1250"));
    assertThat(line.visits(), containsString("C 08:03:54 08:04:06"));
  }

  @Test
  void fixFrozenAtTheFirstStopTimesNoDeparture() {
    play(line, way("t", "bus", "07:59 0, 08:05 0, 08:05:01 1254, 08:07 1750"));
    assertThat(visited(line), is("t D"));
  }

  @Test
  void vehicleThatReallyStoodKeepsItsVisits() {
    play(line, way("t", "bus", "08:00 0, 08:04 1000, 08:08 1000, 08:09 1400"));
    assertThat(line.visits(), containsString("C 08:03:54 08:08:04"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "08:00 A, 08:00:30 >B, 08:02 B, 08:02:30 >C, 08:04 C",
        "08:00 A, 08:02 B, 08:04 C",
        "08:04 C2"
      })
  void trainThatKeepsReportingOneStationIsHeldThere(String statuses) {
    report(statuses, "08:14");
    assertThat(line.forecast("t", "08:14").nextStop(), is(2));
    assertThat(delayAtEnd(line, "t", "08:14"), closeTo(600, 30));
  }

  @Test
  void trainHeldBetweenStationsIsLateToo() {
    report("08:00 A, 08:00:30 >B, 08:02 B, 08:02:30 >C", "08:14");
    assertThat(delayAtEnd(line, "t", "08:14"), closeTo(600, 30));
  }

  @Test
  void trainThatIsLeftAtItsLastPlatformUntilTheNextIsNotHeld() {
    report("08:00 A, 08:02 B, 08:04 C", "08:05:30");
    assertThat(delayAtEnd(line, "t", "08:05:30"), closeTo(0, 20));
  }

  @Test
  void trainWaitingWhereAShortTurnBeginsKeepsItsTimeThere() {
    report("08:01 E", "08:04");
    assertThat(delayAtEnd(line, "t", "08:04"), closeTo(0, 20));
  }

  @Test
  void statusesTimeBothEndsOfAVisit() {
    report("07:58 A, 08:00 >B, 08:02 B, 08:03 >C", "08:03");
    assertThat(line.visits(), is("A 07:58:00 08:00:00, B 08:02:00 08:03:00"));
  }

  @Test
  void feedThatIsAlwaysInTransitGivesADelayAndInferredVisits() {
    report("08:05 >B, 08:07 >C, 08:09 >D", "08:10");
    assertThat(delayAtEnd(line, "t", "08:10"), closeTo(300, 30));
    assertThat(line.visits(), is("B - 08:06:45, C - 08:08:45"));
    assertThat(line.listVisits().stream().map(StopVisit::inferred).toList(), contains(true, true));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "07:50 >B",
        "07:50 E",
        "07:50 D, 07:52 C, 07:54 B",
        "07:50 A, 07:52 >B",
        "07:50 >A"
      })
  void trainThatWaitsOrRunsBackBeforeItsTimeHasNotLeft(String statuses) {
    report(statuses, "07:56");
    assertThat(line.forecast("t", "07:56").hasStarted(), is(false));
  }

  @Test
  void lapsedPredictionDoesNotMoveATrainThatSaysItIsStillThere() {
    for (long time = at("08:04"); time <= at("08:10"); time += 30) {
      line.hear(status(time, "C").update("t", "C 08:04 08:04:20"));
    }
    assertThat(line.forecast("t", "08:10").nextStop(), is(2));
  }

  @ParameterizedTest
  @CsvSource({"true, 30", "true, 200", "false, 30"})
  void predictionsThatSlipMeanAHeldTrain(boolean frozen, int lead) {
    line.hear(TestFeed.at("08:03").update("t", "C 08:04 08:04, D 08:06 08:06"));
    for (long time = at("08:03:30"); time <= at("08:14"); time += 30) {
      String next = TestNetwork.clock((double) time + lead);
      line.hear(
          TestFeed.at(TestNetwork.clock((double) time))
              .update(
                  "t",
                  "C " + next + " " + next,
                  update -> update.setTimestamp(frozen ? at("08:03") : 0)));
    }
    TripState state = line.engine().tracker().findState(line.run("t")).orElseThrow();
    assertThat(line.engine().tracker().isLive(state, at("08:14")), is(true));
    assertThat(state.delaySeconds(), greaterThan(600.0));
    assertThat(delayAtEnd(line, "t", "08:14"), closeTo(600 + lead, 70));
    assertThat(line.visits(), is(""));
  }

  /**
   * Each status, such as {@code "08:02 B"} or in transit {@code "08:03 >C"}, is polled until the
   * next.
   */
  private void report(String statuses, String until) {
    String[] steps = (statuses + ", " + until).split(", ", -1);
    for (int i = 0; i + 1 < steps.length; i++) {
      String[] words = steps[i].split(" ", -1);
      long end = at(steps[i + 1].split(" ", -1)[0]) + (i + 2 == steps.length ? 1 : 0);
      for (long time = at(words[0]); time < end; time += 30) {
        line.hear(status(time, words[1]));
      }
    }
  }

  /** With 0,0 for coordinates, as such feeds send. */
  private static TestFeed status(long time, String stop) {
    return TestFeed.at(TestNetwork.clock((double) time))
        .position(
            "t",
            "train",
            0,
            train -> {
              train.getPositionBuilder().setLatitude(0).setLongitude(0);
              train
                  .setStopId(stop.replace(">", ""))
                  .setCurrentStatus(
                      stop.startsWith(">")
                          ? VehicleStopStatus.IN_TRANSIT_TO
                          : VehicleStopStatus.STOPPED_AT);
            });
  }
}
