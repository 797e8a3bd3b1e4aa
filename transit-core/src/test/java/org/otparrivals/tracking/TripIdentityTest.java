package org.otparrivals.tracking;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;
import static org.hamcrest.Matchers.startsWith;
import static org.otparrivals.tracking.Journeys.calls;
import static org.otparrivals.tracking.Journeys.delayAtEnd;
import static org.otparrivals.tracking.Journeys.east;
import static org.otparrivals.tracking.Journeys.play;
import static org.otparrivals.tracking.Journeys.visited;
import static org.otparrivals.tracking.Journeys.way;
import static org.otparrivals.tracking.Journeys.west;

import com.google.transit.realtime.GtfsRealtime.TripUpdate;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.otparrivals.observation.TripReference;
import org.otparrivals.testing.TestDrive;
import org.otparrivals.testing.TestFeed;
import org.otparrivals.testing.TestNetwork;

/** Feeds that name a trip in another way, wrongly, or for more than one vehicle. */
class TripIdentityTest {
  private final TestDrive bothWays =
      new TestDrive(
          new TestNetwork()
              .direction(0)
              .trip("out", east("08:00"))
              .direction(1)
              .trip("back", west("08:00")));
  private final TestDrive block =
      new TestDrive(
          new TestNetwork()
              .block("b")
              .trip("t", east("08:00"))
              .trip("u", west("08:25"))
              .trip("v", east("08:50")));

  @ParameterizedTest
  @CsvSource({"'', 0, out", "'', 1, back", "today-8841, 1, back"})
  void routeDirectionAndStartNameATripWhateverItsId(String id, int direction, String trip) {
    bothWays.hear(
        TestFeed.at("08:05")
            .update(
                id,
                "F +300 -",
                update ->
                    update
                        .getTripBuilder()
                        .setRouteId("1")
                        .setDirectionId(direction)
                        .setStartTime("08:00:00")));
    assertThat(bothWays.engine().tracker().listRunsWithAgencyView(), contains(bothWays.run(trip)));
  }

  @Test
  void withoutADirectionTheOrderOfTheStopsTellsWhich() {
    bothWays.hear(
        TestFeed.at("08:05")
            .update(
                "x",
                "F +300 -, E +300 -",
                update -> update.getTripBuilder().setRouteId("1").setStartTime("08:00:00")));
    assertThat(
        bothWays.engine().tracker().listRunsWithAgencyView(), contains(bothWays.run("back")));
  }

  @Test
  void unknownIdWithAnotherStartIsNoTripOfOurs() {
    play(
        bothWays,
        way(new TripReference("extra", "1", null, 8 * 3600 + 60, 0), "bus", "08:01 0, 08:02 250"));
    assertThat(bothWays.drops(), is("trip id not in the GTFS 3"));
  }

  @Test
  void originalIdNamesTheRenamedTripOfItsRouteAndTime() {
    var drive =
        new TestDrive(
            new TestNetwork()
                .originalId("1120")
                .trip("a", east("08:00"))
                .trip("night", east("20:00"))
                .route("2")
                .trip("b", east("08:00")));
    play(
        drive,
        way(
            new TripReference("1120", "2", null, TripReference.NO_START),
            "bus",
            "08:00 0, 08:03 750"));
    assertThat(visited(drive), is("b AB"));
  }

  @Test
  void anotherPlatformOfAStationIsTheSameCall() {
    var drive = new TestDrive(new TestNetwork().station("B", 500, "B2").trip("t", east("08:00")));
    drive.hear(TestFeed.at("08:04").update("t", "B2 08:03 08:03"));
    assertThat(drive.visits(), is("B 08:03:00 08:03:00"));
  }

  @Test
  void vehicleWhoseIdIsStuckIsFollowedThroughItsBlock() {
    play(block, way("t", "bus", "08:00 0, 08:20 5000, 08:28 5000, 08:48 0, 08:53 0, 08:58 1250"));
    assertThat(visited(block), is("t ABCDEFGHIJK, u KJIHGFEDCBA, v ABC"));
    assertThat(delayAtEnd(block, "v", "08:58"), closeTo(180, 30));
  }

  @Test
  void soIsOneThatNeverFinishedTheTripThatItNames() {
    play(
        block,
        way(
            "t",
            "bus",
            "08:00 0, 08:09 2250, 08:12 2250 900, 08:20 5000 900, 08:23 5000, 08:25 5000, 08:30 3750"));
    assertThat(visited(block), is("t ABCDE, u KJI"));
  }

  @Test
  void lateVehicleIsNotMovedToALaterTripThatWouldBeOnTime() {
    play(block, way("t", "bus", "08:35 0, 08:45 2500, 08:58 2500, 09:03 3750"));
    assertThat(visited(block), is("t ABCDEFGH"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"08:15 1250, 08:20 2500", "08:15 0, 08:19 1000, 08:20 1100"})
  void replacementStandsForTheTripWhileTheBrokenBusStillReports(String corners) {
    play(block, way("t", "broken", "08:00 0, 08:05 1250, 08:20 1250"), way("t", "spare", corners));
    assertThat(block.published("08:20"), startsWith("t spare"));
  }

  @Test
  void brokenBusDoesNotBringBackATripThatItsReplacementHasFinished() {
    play(
        block,
        way("t", "broken", "08:00 0, 08:05 1250, 08:40 1250"),
        way("t", "spare", "08:15 1250, 08:30 5000"));
    assertThat(block.published("08:40"), not(containsString("t broken")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"08:05:00", "08:05:02"})
  void trainThatWillSplitRunsAsBothTrips(String secondEntity) {
    var drive =
        new TestDrive(
            new TestNetwork()
                .trip("t", east("08:00"))
                .route("2")
                .trip("u", calls("ABCDEF", "08:00")));
    play(
        drive,
        way("t", "train", "08:05 0, 08:10 1250"),
        way("u", "train", secondEntity + " 0, 08:10:05 1250"));
    assertThat(drive.published("08:10:05"), is("t train, u train"));
    assertThat(delayAtEnd(drive, "t", "08:10:05"), closeTo(300, 20));
    assertThat(delayAtEnd(drive, "u", "08:10:05"), closeTo(300, 20));
  }

  @Test
  void soDoesOneThatIsKnownOnlyFromUpdates() {
    var drive =
        new TestDrive(
            new TestNetwork().trip("t", east("08:00")).trip("u", calls("ABCDEF", "08:00")));
    Consumer<TripUpdate.Builder> byTrain = update -> update.getVehicleBuilder().setId("train");
    drive.hear(
        TestFeed.at("08:04").update("t", "C +60 -", byTrain).update("u", "C +60 -", byTrain));
    drive.hear(
        TestFeed.at("08:06").update("t", "D +60 -", byTrain).update("u", "D +60 -", byTrain));
    assertThat(drive.published("08:06"), is("t train, u train"));
  }

  @Test
  void vehicleListedOnItsNextTripTooIsOnThePresentOne() {
    play(block, way("t", "bus", "08:10 0, 08:26 4000"), way("u", "bus", "08:10 0, 08:26 4000"));
    assertThat(
        block.engine().tracker().findStateOfVehicle("bus").orElseThrow().run(), is(block.run("t")));
    assertThat(block.forecast("u", "08:26").hasStarted(), is(false));
  }

  @Test
  void placeTellsApartTheRunsOfADailyTripOfFourDays() {
    var drive =
        new TestDrive(new TestNetwork().rail().stop("Z", 90_000, 0).trip("t", "A 08:00, Z 98:00"));
    drive.drive("t", "train", "88:30 80000, 88:31 80016");
    TripState state = drive.engine().tracker().findStateOfVehicle("train").orElseThrow();
    assertThat(state.run().serviceDate(), is(TestNetwork.DAY));
    assertThat(state.delaySeconds(), closeTo(1800, 10));
  }
}
