package org.otparrivals.tracking;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.otparrivals.testing.TestNetwork.at;
import static org.otparrivals.tracking.Journeys.calls;
import static org.otparrivals.tracking.Journeys.east;
import static org.otparrivals.tracking.Journeys.play;
import static org.otparrivals.tracking.Journeys.way;
import static org.otparrivals.tracking.Journeys.west;

import com.google.transit.realtime.GtfsRealtime.TripDescriptor;
import com.google.transit.realtime.GtfsRealtime.VehiclePosition;
import com.google.transit.realtime.GtfsRealtime.VehiclePosition.VehicleStopStatus;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.PositionReport;
import org.otparrivals.realtime.FeedDecoder;
import org.otparrivals.testing.TestDrive;
import org.otparrivals.testing.TestFeed;
import org.otparrivals.testing.TestNetwork;

/** No report is lost in silence, and a feed that is mostly unusable says why. */
class ReportAccountingTest {
  private static final TestNetwork NETWORK =
      new TestNetwork()
          .block("b")
          .trip("t", east("08:00"))
          .trip("u", west("08:20"))
          .block(null)
          .trip("twin", east("08:00"))
          .every(600, "07:00", "10:00")
          .trip("shuttle", calls("ABC", "00:00"));
  private static final List<String> TRIPS =
      List.of("t", "t", "t", "u", "twin", "shuttle", "?", "", "");

  private final TestDrive line = new TestDrive(NETWORK);

  @Property(seed = "13", tries = 150)
  void reportsUsedAndReportsCountedAreTheReportsRead(@ForAll long seed) {
    var random = new Random(seed);
    var drive = new TestDrive(NETWORK);
    long time = at("07:40") + random.nextInt(1800);
    double east = 0;
    String trip = "t";
    long read = 0;
    for (int poll = 0; poll < 60; poll++) {
      time += random.nextInt(10) == 0 ? random.nextInt(-60, 400) : 30 * random.nextInt(2);
      east += random.nextInt(-40, 200);
      TestFeed feed = TestFeed.at(TestNetwork.clock((double) time));
      for (int entity = random.nextInt(4); entity > 0; entity--, read++) {
        trip = random.nextInt(6) == 0 ? TRIPS.get(random.nextInt(TRIPS.size())) : trip;
        addEntity(feed, trip, east, random);
      }
      drive.hear(feed);
      assertThat(
          drive.engine().tracker().usage().used() + drive.engine().drops().countReports(),
          is(read));
    }
  }

  @Test
  void swappedCoordinatesAreNamedAndMatchNothing() {
    for (PositionReport report : way("t", "bus", "08:00 0, 08:02 500")) {
      line.engine()
          .observe(
              new PositionReport(
                  report.time(),
                  report.trip(),
                  "bus",
                  report.longitude(),
                  report.latitude(),
                  Double.NaN));
      line.hear(
          TestFeed.at(TestNetwork.clock((double) report.time()))
              .update("twin", "K +60 -")
              .update("u", "A +60 -"));
    }
    assertThat(problem(), containsString("the longitude as the latitude"));
    assertThat(line.engine().tracker().matches(), is(new Tracker.Matches(15, 10)));
    assertThat(line.engine().tracker().findStateOfVehicle("bus"), is(Optional.empty()));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "07:00 0, 07:20 5000",
        "09:02 0, 09:22 5000",
        "13:30 0, 13:50 5000",
        "17:00 0, 17:20 5000"
      })
  void historyInAnotherTimeZoneIsNamed(String corners) {
    play(line, way("twin", "bus", corners));
    assertThat(problem(), containsString("another zone"));
    Tracker.Matches matches = line.engine().tracker().matches();
    assertThat(matches.matched(), lessThan(matches.reports() / 2));
  }

  @Test
  void shiftedCoordinatesAreNamed() {
    play(line, way("t", "bus", "08:00 0 800, 08:10 2500 800"));
    assertThat(problem(), containsString("position off the route"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "08:00 0, 08:04 1000, 09:04 1000, 10:10 1100",
        "07:30 0 3000, 07:59 0 500",
        "08:00 0, 08:01 250, 08:01:30 300 500, 08:04 900 500"
      })
  void longHoldPullOutOrShortDetourIsNoProblem(String corners) {
    play(line, way("twin", "bus", corners));
    assertThat(problem(), is(""));
  }

  @Test
  void problemEndsWithTheReportsThatCausedIt() {
    play(line, way("?", "bus", "07:40 0, 07:59 0"));
    FeedQuality before = line.engine().tracker().quality();
    play(line, way("t", "bus", "08:00 0, 08:02 500"));
    assertThat(problem(), containsString("another GTFS"));
    assertThat(line.engine().tracker().quality().since(before).findProblem(), is(Optional.empty()));
  }

  @ParameterizedTest
  @CsvSource({"300, 86400, 2", "7200, 10, 2", "7200, -7195, 0"})
  void savedHeaderBehindItsVehiclesIsOverruledUnlessTheFileWasSavedThen(
      int lag, int savedAfter, int reports) {
    TestFeed feed = TestFeed.at("08:05").position("t", "bus", 0).update("u", "A +60 -");
    feed.message().getHeaderBuilder().setTimestamp(feed.time() - lag);
    var content =
        new FeedDecoder(new DropCounts()).decodeRecorded(feed.toBytes(), feed.time() + savedAfter);
    assertThat(
        content.observations().stream().filter(each -> each.time() == feed.time()).count(),
        is((long) reports));
  }

  private String problem() {
    return line.engine().tracker().quality().findProblem().orElse("");
  }

  private static void addEntity(TestFeed feed, String trip, double east, Random random) {
    String stop =
        String.valueOf((char) ('A' + Math.clamp((long) east / 500 + random.nextInt(-1, 2), 0, 12)));
    long stamp = feed.time() + (random.nextInt(8) == 0 ? random.nextInt(-5000, 500) : 0);
    if (random.nextInt(4) == 0) {
      String calls =
          List.of(
                  "",
                  stop + " +60 +90",
                  stop + " skipped",
                  stop + " 23:00 -, Z +0 -",
                  "A - 09:00, B 08:00 -")
              .get(random.nextInt(5));
      feed.update(
          trip,
          calls,
          update -> {
            update.setTimestamp(stamp);
            spoil(update.getTripBuilder(), random);
          });
      return;
    }
    feed.position(
        trip,
        List.of("bus", "bus", "bus", "other", "").get(random.nextInt(5)),
        east,
        vehicle -> {
          vehicle.setTimestamp(stamp);
          spoil(vehicle.getTripBuilder(), random);
          spoil(vehicle, stop, random);
        });
  }

  private static void spoil(TripDescriptor.Builder trip, Random random) {
    switch (random.nextInt(20)) {
      case 0 -> trip.setRouteId("1");
      case 1 -> trip.setRouteId("1").setStartTime("08:00:00");
      case 2 -> trip.setRouteId("?");
      case 3 -> trip.setStartDate("20260304");
      case 4 -> trip.setStartDate("20310101");
      case 5 -> trip.setScheduleRelationship(TripDescriptor.ScheduleRelationship.CANCELED);
      case 6 -> trip.setScheduleRelationship(TripDescriptor.ScheduleRelationship.DUPLICATED);
      default -> {}
    }
  }

  private static void spoil(VehiclePosition.Builder vehicle, String stop, Random random) {
    switch (random.nextInt(12)) {
      case 0 -> vehicle.clearPosition();
      case 1 -> vehicle.clearPosition().setStopId(stop);
      case 2 ->
          vehicle.clearPosition().setStopId(stop).setCurrentStatus(VehicleStopStatus.STOPPED_AT);
      case 3 -> vehicle.getPositionBuilder().setLatitude(0).setLongitude(0);
      case 4 -> vehicle.getPositionBuilder().setLatitude(50.01f);
      case 5 -> vehicle.getPositionBuilder().setLatitude(10).setLongitude(50);
      default -> {}
    }
  }
}
