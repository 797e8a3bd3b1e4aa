package org.otparrivals.engine;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.otparrivals.testing.TestNetwork.at;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.otparrivals.forecast.Events;
import org.otparrivals.forecast.TripForecast;
import org.otparrivals.prediction.AgencyPredictor;
import org.otparrivals.prediction.CarryPredictor;
import org.otparrivals.testing.TestDrive;
import org.otparrivals.testing.TestFeed;
import org.otparrivals.testing.TestNetwork;
import org.otparrivals.timetable.TransferRule;
import org.otparrivals.transfer.WalkTimes;
import org.otparrivals.transfer.WatchedConnections;

/** Which trips get times of ours, and that riders can make the journeys that those promise. */
class PublishedTripsTest {
  private static final String FIRST = "A 08:00, B 08:02, C 08:04";
  private static final String A_MINUTE_LATE = "08:01 0, 08:01:30 125, 08:02 250";
  private static final EngineSettings CARRY = EngineSettings.DEFAULT.withBlend(CarryPredictor.NAME);

  private static TestDrive connection(String fromTrip, String toTrip) {
    return new TestDrive(
        new TestNetwork()
            .trip("a", FIRST)
            .route("2")
            .trip("b", "C 08:04, D 08:06")
            .trip("later", "C 08:14, D 08:16")
            .transfer(
                new TransferRule("C", "C", null, null, fromTrip, toTrip, TransferRule.TIMED, 0)),
        CARRY);
  }

  private static TripForecast published(TestDrive city, String tripId, String clock) {
    return city.engine().cycle(at(clock)).find(tripId, TestNetwork.DAY).orElseThrow();
  }

  private static String times(TripForecast trip) {
    return Arrays.stream(trip.times())
        .mapToObj(time -> TestNetwork.clock((double) time))
        .collect(Collectors.joining(" "));
  }

  @Test
  void onlyTripsWithAVehicleABlocksVehicleOrAnUpdateArePublished() {
    TestDrive city =
        new TestDrive(
            new TestNetwork()
                .trip("untracked", FIRST)
                .trip("updated", "A 08:30, B 08:32")
                .block("K")
                .trip("a", FIRST)
                .trip("next", "C 08:20, A 08:24"));
    assertThat(city.published("07:59"), is(""));
    city.drive("a", "bus", A_MINUTE_LATE).hear(TestFeed.at("08:02").update("updated", "A +0 +0"));
    assertThat(city.published("08:02"), is("a bus, next -, updated -"));
    assertThat(city.published("08:08"), is(""));
    assertThat(city.arrivals("untracked", "07:59"), is("A 08:00:00, B 08:02:00, C 08:04:00"));
  }

  @Test
  void anOverdueTripStillHasAllItsRunningToDo() {
    TestDrive city =
        new TestDrive(new TestNetwork().trip("a", FIRST), CARRY.withPublishing(true, 0.5));
    assertThat(
        times(published(city, "a", "08:08")),
        is("08:08:00 08:08:00 08:10:00 08:10:00 08:12:00 08:12:00"));
  }

  @Test
  void aWaitForTheBlocksVehicleFarAheadIsRoundedUpToHalfAMinute() {
    TestDrive city =
        new TestDrive(
                new TestNetwork()
                    .block("K")
                    .trip("a", "A 08:00, B 08:02, C 10:00")
                    .trip("next", "C 10:00, A 10:04"),
                CARRY)
            .drive("a", "bus", "08:01:10 0, 08:01:40 125, 08:02:10 250");

    assertThat(published(city, "a", "08:02:10").time(Events.arrivalAt(2)), is(at("10:01:10")));
    assertThat(
        published(city, "next", "08:02:10").time(Events.departureFrom(0)), is(at("10:01:30")));
  }

  @Test
  void aGuaranteedConnectionWaitsHoweverLateItsFeederIs() {
    TestDrive city = connection("a", "b").drive("a", "bus", "08:10 0, 08:10:30 125, 08:11 250");
    assertThat(city.published("08:11"), is("a bus, b -"));
    assertThat(
        published(city, "b", "08:11").time(Events.departureFrom(0)),
        is(published(city, "a", "08:11").time(Events.arrivalAt(2))));
    assertThat(city.arrivals("b", "08:11"), is("C 08:11:00, D 08:16:00"));
  }

  @Test
  void aTimedTransferBetweenStopsWaitsOnlyAFewMinutes() {
    TestDrive city = connection(null, null).drive("a", "bus", A_MINUTE_LATE);
    TripForecast held = published(city, "b", "08:02");
    assertThat(times(held), is("08:04:00 08:05:00 08:07:00 08:07:00"));
    assertThat(times(held.withoutHolds()), is("08:04:00 08:04:00 08:06:00 08:06:00"));
    assertThat(
        connection(null, null)
            .drive("a", "bus", "08:05 0, 08:05:30 125, 08:06 250")
            .published("08:06"),
        is("a bus"));
  }

  @Test
  void aPromiseEndsWhenTheConnectionIsSeenToLeaveOrIsCancelled() {
    TestDrive city = connection("a", "b").drive("a", "bus", "08:03 0, 08:03:30 125, 08:04 250");
    city.drive("b", "other", "08:04 1000, 08:04:30 1125, 08:05 1250");
    assertThat(city.arrivals("b", "08:05"), is("D 08:06:00"));
    city = connection("a", "b").drive("a", "bus", A_MINUTE_LATE);
    city.hear(TestFeed.at("08:02").update("a", "C skipped"));
    assertThat(city.published("08:02"), is("a bus"));
  }

  @Test
  void noTripLeavesBeforeItsVehicleIsInUnlessTheAgencySendsAnother() {
    TestNetwork block = new TestNetwork().block("K").trip("a", FIRST).trip("b", "C 08:04, D 08:06");
    TestDrive city =
        new TestDrive(block, EngineSettings.DEFAULT.withBlend(AgencyPredictor.NAME))
            .drive("a", "bus", A_MINUTE_LATE);
    city.hear(TestFeed.at("08:02").update("b", "C +0 +0"));
    assertThat(times(published(city, "b", "08:02")), is("08:05:00 08:05:00 08:06:12 08:06:12"));
    city.hear(
        TestFeed.at("08:02:10")
            .update("b", "C +0 +0", update -> update.getVehicleBuilder().setId("spare")));
    assertThat(times(published(city, "b", "08:02:10")), is("08:04:00 08:04:00 08:06:00 08:06:00"));
  }

  @Test
  void anEarlierQuantileMovesThePublishedTimesAndNoProbability() {
    TestNetwork line = new TestNetwork().trip("a", FIRST);
    TripForecast usual =
        published(new TestDrive(line, CARRY).drive("a", "bus", A_MINUTE_LATE), "a", "08:02");
    TripForecast cautious =
        published(
            new TestDrive(line, CARRY.withPublishing(false, 0.25)).drive("a", "bus", A_MINUTE_LATE),
            "a",
            "08:02");
    int end = Events.arrivalAt(2);
    assertThat(cautious.time(end), is(Math.round(usual.arrival(2).quantile(0.25))));
    assertThat(cautious.time(end), lessThan(usual.time(end)));
    assertThat(cautious.ahead().seconds(), is(usual.ahead().seconds()));
  }

  @Test
  void aTripThatHasWaitedStaysLateOnceItsFeederIsIn() {
    TestDrive city =
        connection("a", "b")
            .drive(
                "a", "bus", "08:10 0, 08:10:30 125, 08:11 250, 08:12 500, 08:13 750, 08:14 1000");
    assertThat(published(city, "b", "08:14:30").arrival(1).median(), closeTo(at("08:16"), 10));
    assertThat(city.published("08:17"), is(""));
  }

  @Test
  void holdingAdviceStartsFromTheTimetableWhetherOrNotTheOnwardTripIsPublished() {
    TestDrive held = connection(null, null).drive("a", "bus", A_MINUTE_LATE);
    TestDrive unpublished =
        connection(null, null).drive("a", "bus", "07:59:30 0, 08:00 0, 08:00:30 130, 08:01 260");
    assertThat(unpublished.published("08:01"), is("a bus"));
    for (TestDrive city : List.of(held, unpublished)) {
      var watched = new WatchedConnections(city.engine().timetable(), List.of(), WalkTimes.NONE);
      assertThat(
          watched.list(city.engine().cycle(at("08:02"))).stream()
              .map(each -> TestNetwork.clock(each.onward().trip().departure(0).median()))
              .toList(),
          contains("08:04:00"));
    }
  }
}
