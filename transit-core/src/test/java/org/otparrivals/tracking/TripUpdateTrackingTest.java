package org.otparrivals.tracking;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.otparrivals.testing.TestNetwork.at;

import com.google.transit.realtime.GtfsRealtime.TripUpdate;
import com.google.transit.realtime.GtfsRealtime.VehiclePosition.VehicleStopStatus;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.otparrivals.engine.EngineSettings;
import org.otparrivals.forecast.Events;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.prediction.CarryPredictor;
import org.otparrivals.testing.TestDrive;
import org.otparrivals.testing.TestFeed;
import org.otparrivals.testing.TestNetwork;

class TripUpdateTrackingTest {
  private static final String CALLS = "A 08:00, B 08:02, C 08:04, D 08:06";
  private static final Consumer<TripUpdate.Builder> BY_BUS =
      update -> update.getVehicleBuilder().setId("bus");

  private final TestDrive line = byCarry(new TestNetwork().trip("t", CALLS));

  @Test
  void onlyPastTimesAreVisitsAndEachOnlyOnce() {
    line.hear(
        TestFeed.at("08:03").update("t", "A - 08:00:10, B 08:02:20 08:02:40, C 08:04:40 08:04:50"));
    line.hear(
        TestFeed.at("08:04").update("t", "A - 08:00:10, B 08:02:20 08:02:40, C 08:04:40 08:04:50"));
    assertThat(line.visits(), is("A - 08:00:10, B 08:02:20 08:02:40"));
  }

  @Test
  void pastTimeThatTheFeedMovesIntoTheFutureIsAheadAgainAndNoSecondVisit() {
    line.hear(TestFeed.at("08:03").update("t", "A - 08:00, B 08:02 08:02, C 08:04 08:04"));
    line.hear(TestFeed.at("08:04").update("t", "A - 08:00, B 08:07 08:07, C 08:09 08:09"));
    assertThat(line.forecast("t", "08:04").nextStop(), is(1));

    line.hear(TestFeed.at("08:08").update("t", "A - 08:00, B 08:07 08:07, C 08:09 08:09"));
    assertThat(line.forecast("t", "08:08").time(Events.departureFrom(1)), is(at("08:07")));
    assertThat(line.visits(), is("A - 08:00:00, B 08:02:00 08:02:00"));
  }

  @Test
  void predictionThatLapsedAfterTheVehicleWasLastSeenIsNoVisit() {
    line.hear(
        TestFeed.at("08:05")
            .update(
                "t",
                "A - 08:00, B 08:02 08:02, C 08:04 08:04",
                update -> update.setTimestamp(at("08:01"))));
    assertThat(line.visits(), is("A - 08:00:00"));
    assertThat(line.published("08:06:30"), is(""));
  }

  @Test
  void arrivalsAloneOrDeparturesAloneInWholeMinutesTeachTheLinks() {
    var other = byCarry(new TestNetwork().trip("t", CALLS));
    line.hear(TestFeed.at("08:05").update("t", "A - 08:01, B - 08:03, C - 08:03"));
    other.hear(TestFeed.at("08:05").update("t", "A 08:01 -, B 08:03 -, C 08:03 -"));
    for (TestDrive drive : List.of(line, other)) {
      assertThat(
          drive.listVisits().stream().map(StopVisit::runSeconds).toList(),
          contains(Double.NaN, 120.0, 0.0));
    }
  }

  @Test
  void withArrivalsAloneTheLayoverAtTheFirstStopIsNoLinkTime() {
    line.hear(TestFeed.at("08:05").update("t", "A 07:48 -, B 08:02 -, C 08:04 -"));
    assertThat(
        line.listVisits().stream().map(StopVisit::runSeconds).toList(),
        contains(Double.NaN, Double.NaN, 120.0));
  }

  @Test
  void delayCarriesOnPastASkippedStop() {
    line.hear(TestFeed.at("08:02").update("t", "A - +60, B skipped, C +60 +60"));
    assertThat(line.forecast("t", "08:02").arrival(3).median(), closeTo(at("08:07"), 10));
    assertThat(line.forecast("t", "08:02").skipped().toString(), is("{1}"));
  }

  @Test
  void drivingPastASkippedStopIsNoVisit() {
    line.hear(TestFeed.at("08:00").update("t", "B skipped"))
        .drive("t", "bus", "08:00 0, 08:01 500, 08:02 750");
    assertThat(line.visits(), is("A - 08:00:03"));
  }

  @Test
  void loopNamedByStopsAloneIsResolvedByOrderThenTime() {
    var network = new TestNetwork().trip("t", "A 08:00, B 08:02, C 08:04, A 08:06");
    var late =
        byCarry(network)
            .hear(
                TestFeed.at("08:08").update("t", "A - 08:05, B 08:07 08:07, C 08:09 -, A 08:11 -"));
    assertThat(late.visits(), is("A - 08:05:00, B 08:07:00 08:07:00"));
    assertThat(late.drops(), is(""));

    var ending = byCarry(network).hear(TestFeed.at("08:07").update("t", "A 08:06:30 -"));
    assertThat(ending.listVisits().getFirst().stopSequence(), is(4));
  }

  @Test
  void stopsOutOfOrderAreUsedAndAStrangeOneIsCounted() {
    line.hear(TestFeed.at("08:03").update("t", "B 08:02 08:02, X - 08:01, A - 08:00"));
    assertThat(line.visits(), is("A - 08:00:00, B 08:02:00 08:02:00"));
    assertThat(line.drops(), is("stop not on the trip 1"));
  }

  @Test
  void feedThatListsOnlyTheStopsAheadGivesATripUnderWayAndNoVisits() {
    line.hear(TestFeed.at("08:04").update("t", "C 08:05 08:05, D 08:07 -"));
    assertThat(line.arrivals("t", "08:04"), is("C 08:05:00, D 08:07:00"));
    line.hear(TestFeed.at("08:04:30").update("t", "C 08:06 08:06, D 08:08 -"));
    assertThat(line.arrivals("t", "08:04:30"), is("C 08:06:00, D 08:08:00"));
    assertThat(line.visits(), is(""));
  }

  @Test
  void delayOfTheWholeTripAppliesToTheStopsAhead() {
    line.hear(TestFeed.at("08:04").update("t", "", update -> update.setDelay(90)));
    assertThat(line.arrivals("t", "08:04"), is("C 08:05:30, D 08:07:30"));
    assertThat(line.visits(), is(""));
  }

  @Test
  void delayAtALaterStopDoesNotStartATripBeforeItsTime() {
    line.hear(TestFeed.at("08:01").update("t", "C +120 +120"));
    assertThat(line.forecast("t", "08:01").hasStarted(), is(false));
  }

  @Test
  void positionOverrulesAPlaceGuessedFromADelay() {
    line.hear(TestFeed.at("08:03").update("t", "C +0 +0"))
        .drive("t", "bus", "08:03:10 300, 08:03:40 600");
    assertThat(line.visits(), is("B 08:03:28 08:03:33"));
  }

  @Test
  void bothFeedsFollowOneVehicleWhateverEachCallsIt() {
    line.hear(
        TestFeed.at("08:01")
            .update("t", "A - 08:00:30", update -> update.getVehicleBuilder().setId("label")));
    line.drive("t", "bus", "08:01:10 200, 08:02:10 700");
    line.hear(TestFeed.at("08:02:20").update("t", "A - 08:00:30, B 08:02 08:02"));
    assertThat(line.visits(), is("A - 08:00:30, B 08:01:43 08:01:49"));
    assertThat(line.published("08:02:20"), is("t bus"));
  }

  @Test
  void finishedTripThatLingersInTheFeedDoesNotTakeItsVehicleBack() {
    var drive = byCarry(new TestNetwork().trip("t", CALLS).trip("u", "D 08:15, C 08:17, B 08:19"));
    drive.drive("u", "bus", "08:15 1500, 08:16 1250");
    drive.hear(TestFeed.at("08:16").update("t", "B 08:02 08:02, C 08:04 08:04", BY_BUS));
    assertThat(drive.published("08:16"), is("u bus"));
  }

  @Test
  void vehicleNamedOnItsNextTripStaysOnThePresentOne() {
    var drive = byCarry(new TestNetwork().trip("t", CALLS).trip("u", "D 08:06, C 08:08"));
    drive.hear(
        TestFeed.at("08:07")
            .update("t", "C 08:06 08:06:30, D 08:08 -", BY_BUS)
            .update("u", "D 08:06 08:09", BY_BUS));
    assertThat(drive.published("08:07"), containsString("t bus"));
  }

  @Test
  void railwayWithoutCoordinatesIsFollowedByItsPlatforms() {
    for (String call : List.of("08:02:10 B", "08:02:30 B", "08:04:20 C")) {
      String[] words = call.split(" ");
      line.hear(
          TestFeed.at(words[0])
              .position(
                  "t",
                  "train",
                  0,
                  train ->
                      train
                          .clearPosition()
                          .setStopId(words[1])
                          .setCurrentStatus(VehicleStopStatus.STOPPED_AT)));
    }
    assertThat(line.visits(), is("B 08:02:10 -, C 08:04:20 -"));
  }

  private static TestDrive byCarry(TestNetwork network) {
    return new TestDrive(network, EngineSettings.DEFAULT.withBlend(CarryPredictor.NAME));
  }
}
