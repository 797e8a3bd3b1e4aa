package org.otparrivals.tracking;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.is;
import static org.otparrivals.testing.TestNetwork.DAY;
import static org.otparrivals.testing.TestNetwork.at;

import com.google.transit.realtime.GtfsRealtime.TripDescriptor;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.otparrivals.observation.StopReference;
import org.otparrivals.observation.StopReport;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.observation.TripReference;
import org.otparrivals.testing.TestDrive;
import org.otparrivals.testing.TestFeed;
import org.otparrivals.testing.TestNetwork;

class RunMatchingTest {
  private static final String OUT = "A 08:00, B 08:02, C 08:04, D 08:06";
  private static final String BACK = "D 08:00, C 08:02, B 08:04, A 08:06";

  private final TestDrive bothWays =
      new TestDrive(
          new TestNetwork()
              .trip("out", OUT)
              .trip("back", BACK)
              .trip("later", "A 08:10, B 08:12, C 08:14, D 08:16"));

  @ParameterizedTest
  @ValueSource(strings = {"", "20260303", "20260304", "2026-03-03", "soon"})
  void tripAfterMidnightBelongsToTheServiceDayWhoseRunIsNearest(String date) {
    var drive = new TestDrive(new TestNetwork().trip("owl", "A 25:10, B 25:12"));
    drive.hear(
        TestFeed.at("25:11")
            .position("owl", "bus", 250, bus -> bus.getTripBuilder().setStartDate(date)));
    assertThat(state(drive).run().serviceDate(), is(DAY));
    assertThat(state(drive).delaySeconds(), closeTo(0, 1));
  }

  @ParameterizedTest
  @CsvSource({
    "2026-03-29T01:30:00+01:00, 02:30",
    "2026-03-29T08:00:00+02:00, 08:00",
    "2026-10-25T02:30:00+02:00, 01:30",
    "2026-10-25T08:00:00+01:00, 08:00"
  })
  void timesCountFromNoonMinusTwelveHoursWhenClocksChange(OffsetDateTime now, LocalTime gtfsTime) {
    var drive =
        new TestDrive(
            new TestNetwork()
                .trip("t", "A " + gtfsTime.minusMinutes(1) + ", B " + gtfsTime.plusMinutes(1)));
    drive.engine().observe(TestNetwork.position(now.toEpochSecond(), "t", "bus", 250, 0));
    assertThat(state(drive).hasStarted(), is(true));
    assertThat(state(drive).delaySeconds(), closeTo(0, 1));
  }

  @Test
  void stopTimesOfAHeadwayTripWithoutAStartTimeGiveEachRoundOfAVehicleItsOwnRun() {
    var metro =
        new TestDrive(
            new TestNetwork().every(600, "06:00", "10:00").trip("t", "A 00:00, B 00:02, C 00:04"));
    for (String call : "08:00 A, 08:03 B, 08:05 C, 08:06 C, 08:20 A, 08:22 B".split(", ", -1)) {
      var stop = new StopReference(StopReference.NO_SEQUENCE, call.substring(6));
      metro
          .engine()
          .observe(
              new StopReport(
                  TestNetwork.at(call.substring(0, 5)),
                  TripReference.of("t", null),
                  "train",
                  stop,
                  StopReport.Event.ARRIVAL_ONLY));
    }
    assertThat(
        metro.listVisits().stream().map(StopVisit::runSeconds).toList(),
        contains(Double.NaN, 180.0, 120.0, Double.NaN, 120.0));
    assertThat(metro.published("08:23"), is("t train"));
  }

  @Test
  void entityDatedOutsideTheServicePeriodIsDroppedAlone() {
    bothWays.hear(
        TestFeed.at("08:03")
            .position("out", "bus", 700)
            .position("back", "lost", 700, bus -> bus.getTripBuilder().setStartDate("20310101")));
    assertThat(bothWays.published("08:03"), is("out bus"));
    assertThat(bothWays.drops(), is("dated days away from its time 1"));
  }

  @Test
  void idsThatMatchNothingShowInTheMatchRateWithAnExampleOfEach() {
    bothWays.drive("1:out", "bus", "08:00 0, 08:01 200");
    assertThat(bothWays.engine().tracker().matches(), is(new Tracker.Matches(2, 0)));
    assertThat(
        bothWays.engine().drops().byReason().get("trip id not in the GTFS").example(),
        is("1:out (the GTFS has ids like back)"));
  }

  @Test
  void vehiclesInTheDepotAndLaterTripsDoNotLowerTheMatchRate() {
    bothWays.hear(
        TestFeed.at("00:30")
            .position("", "parked", 0)
            .update("out", "B +60 -", update -> update.getTripBuilder().setStartDate("20260303")));
    assertThat(bothWays.engine().tracker().matches(), is(new Tracker.Matches(0, 0)));
    assertThat(bothWays.drops(), is("position with neither trip nor route 1"));
  }

  @Test
  void vehicleDrivingAgainstItsRoutesOnlyDirectionGetsNoTrip() {
    var drive = new TestDrive(new TestNetwork().every(300, "06:00", "20:00").trip("shuttle", OUT));
    assertThat(
        drive.hear(onRoute(TestFeed.at("09:00"), "bus", 400, 270)).published("09:00"), is(""));
    assertThat(drive.drops(), is("position matches no trip of its route 1"));
  }

  @Test
  void positionWithOnlyARouteIsMatchedByPlaceHeadingAndTime() {
    bothWays.hear(onRoute(onRoute(TestFeed.at("08:03"), "east", 750, 90), "west", 750, 270));
    assertThat(bothWays.published("08:03"), is("out east, back west"));
  }

  @Test
  void withoutAHeadingTheWayItMovesMendsAWrongGuess() {
    for (int step = 0; step < 5; step++) {
      bothWays.hear(
          onRoute(
              TestFeed.at("08:0" + (3 + step / 2) + (step % 2 == 0 ? ":00" : ":30")),
              "bus",
              600 + 200 * step,
              0));
    }
    assertThat(state(bothWays).run().trip().id(), is("out"));
  }

  @Test
  void bunchedVehiclesOfARouteGetATripEach() {
    bothWays
        .hear(onRoute(TestFeed.at("08:11"), "a", 450, 90))
        .hear(onRoute(TestFeed.at("08:11:10"), "b", 400, 90));
    assertThat(bothWays.published("08:11:10"), is("later a, out b"));
  }

  @Test
  void routeAndStartTimeNameATripUnlessTwoShareThem() {
    bothWays.hear(
        TestFeed.at("07:59")
            .update(
                "",
                "A - +60",
                update -> update.getTripBuilder().setRouteId("1").setStartTime("08:10:00"))
            .update(
                "",
                "A - +60",
                update -> update.getTripBuilder().setRouteId("1").setStartTime("8:00:00")));
    assertThat(
        bothWays.engine().tracker().listRunsWithAgencyView(), contains(bothWays.run("later")));
    assertThat(bothWays.drops(), is("no trip id, and no single trip by route and start time 1"));
  }

  @Test
  void runsOfAHeadwayTripAreKeptApartByTheirStart() {
    var drive = new TestDrive(new TestNetwork().every(300, "06:00", "20:00").trip("shuttle", OUT));
    drive.hear(
        TestFeed.at("09:06")
            .position("shuttle", "told", 1250, bus -> bus.getTripBuilder().setStartTime("09:00:00"))
            .position("shuttle", "bus", 250));
    drive.hear(TestFeed.at("09:07").position("shuttle", "bus", 400));
    assertThat(
        drive.engine().cycle(at("09:07")).listTrips().stream()
            .map(trip -> (double) trip.run().scheduledStart())
            .toList(),
        contains(closeTo(at("09:00"), 0), closeTo(at("09:05"), 1)));
  }

  @ParameterizedTest
  @CsvSource({"20260303, 2026-03-03", "'', 2026-03-03", "20260304, 2026-03-04", "20260302, ''"})
  void aCancellationCancelsOnlyTheRunOfItsOwnDay(String date, String cancelled) {
    bothWays.hear(
        TestFeed.at("07:30")
            .update(
                "out",
                "",
                update ->
                    update
                        .getTripBuilder()
                        .setStartDate(date)
                        .setScheduleRelationship(TripDescriptor.ScheduleRelationship.CANCELED)));
    assertThat(
        bothWays.engine().cycle(at("07:30")).listCancelled().stream()
            .map(run -> run.serviceDate().toString())
            .collect(Collectors.joining()),
        is(cancelled));
  }

  @Test
  void delayNearADayIsAWrongDate() {
    bothWays.hear(
        TestFeed.at("08:03")
            .update(
                "out", "B - +86430", update -> update.getTripBuilder().setStartDate("20260302")));
    assertThat(bothWays.visits(), is("B - 08:02:30"));
  }

  @Test
  void tomorrowsDelaysAreNotTodays() {
    bothWays.hear(
        TestFeed.at("08:03")
            .update("out", "A - +0", update -> update.getTripBuilder().setStartDate("20260304")));
    assertThat(
        bothWays.engine().tracker().listRunsWithAgencyView().stream()
            .map(run -> run.serviceDate().toString())
            .toList(),
        contains("2026-03-04"));
  }

  private static TestFeed onRoute(
      TestFeed feed, String vehicleId, double eastMeters, float heading) {
    return feed.position(
        "",
        vehicleId,
        eastMeters,
        bus -> {
          bus.getTripBuilder().setRouteId("1");
          bus.getPositionBuilder().setBearing(heading);
        });
  }

  private static TripState state(TestDrive drive) {
    return drive.engine().tracker().findStateOfVehicle("bus").orElseThrow();
  }
}
