package org.otparrivals.tracking;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.startsWith;
import static org.otparrivals.tracking.Journeys.RAW;
import static org.otparrivals.tracking.Journeys.delayAtEnd;
import static org.otparrivals.tracking.Journeys.east;
import static org.otparrivals.tracking.Journeys.play;
import static org.otparrivals.tracking.Journeys.visited;
import static org.otparrivals.tracking.Journeys.way;
import static org.otparrivals.tracking.Journeys.west;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.PositionReport;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.simulation.CityPlan;
import org.otparrivals.testing.TestDrive;
import org.otparrivals.testing.TestNetwork;

/** Positions with neither trip nor route. */
class RawPositionTest {
  private final TestDrive line =
      new TestDrive(
          new TestNetwork()
              .trip("early", east("07:45"))
              .trip("out", east("08:00"))
              .trip("back", west("08:00"))
              .trip("later", east("08:15")));

  @Test
  void trackThatFitsOneRunIsGivenItWithTheVisitsMadeSoFar() {
    play(line, way(RAW, "bus", "08:01 0, 08:03 0, 08:10 1750"));
    assertThat(line.visits(), startsWith("A - 08:03:06, B 08:04:54 08:05:06"));
    assertThat(visited(line), is("out ABCD"));
    assertThat(delayAtEnd(line, "out", "08:10"), closeTo(180, 20));
  }

  @Test
  void routesThatShareAStreetAreToldApartOnlyWhereTheyPart() {
    var drive =
        new TestDrive(
            new TestNetwork()
                .stop("X", 1500, 1000)
                .stop("Y", 1500, 2000)
                .trip("t", east("08:00"))
                .route("2")
                .trip("u", "A 08:01, B 08:03, C 08:05, D 08:07, X 08:11, Y 08:15"));
    play(drive, way(RAW, "bus", "08:00 0, 08:06 1500"));
    assertThat(drive.engine().tracker().listRuns().size(), is(0));
    play(drive, way(RAW, "bus", "08:06:30 1500 125, 08:11 1500 1250"));
    assertThat(visited(drive), is("u ABCDX"));
  }

  @Test
  void vehicleIsKeptThroughItsBlockThoughAnotherRunFitsItsTimeBetter() {
    var drive =
        new TestDrive(
            new TestNetwork()
                .trip("other", west("08:30"))
                .block("b")
                .trip("t", east("08:00"))
                .trip("u", west("08:22")));
    play(drive, way(RAW, "bus", "08:00 0, 08:20 5000, 08:30 5000, 08:35 3750"));
    assertThat(visited(drive), is("t ABCDEFGHIJK, u KJI"));
  }

  @Test
  void bunchedVehiclesGetARunEach() {
    play(line, way(RAW, "first", "08:13 0, 08:24 2750"), way(RAW, "second", "08:14 0, 08:24 2500"));
    assertThat(line.published("08:24"), containsString("later first"));
    assertThat(line.published("08:24"), containsString("out second"));
  }

  @Test
  void headwayTripGetsARunFromTheTrack() {
    var drive =
        new TestDrive(
            new TestNetwork().every(600, "06:00", "20:00").trip("shuttle", east("00:00")));
    play(drive, way(RAW, "bus", "08:03 0, 08:10 1750"));
    assertThat(visited(drive), is("shuttle ABCD"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "08:00 1000, 08:10 1000",
        "08:00 1000 -1500, 08:10 1000 1500",
        "11:00 0, 11:10 2500"
      })
  void vehicleThatIsParkedCrossesTheRouteOrIsNotDueGetsNoRun(String corners) {
    play(line, way(RAW, "bus", corners));
    assertThat(line.engine().tracker().listRuns().size(), is(0));
    assertThat(line.drops(), is("position with neither trip nor route 21"));
  }

  @Test
  void runThatTheFeedGivesToAVehicleIsNotGivenToAnother() {
    var drive = new TestDrive(new TestNetwork().trip("t", east("08:00")));
    play(drive, way("t", "bus", "08:00 0, 08:10 2500"), way(RAW, "empty", "08:01 0, 08:10 2250"));
    assertThat(drive.engine().tracker().findStateOfVehicle("empty"), is(Optional.empty()));
  }

  @Test
  void vehicleThatHasSignedOffIsOnNoRunOnItsWayToTheDepot() {
    play(
        line,
        way("early", "bus", "07:45 0, 08:05 5000"),
        way(RAW, "bus", "08:05:30 5000, 08:15 2000"));
    assertThat(visited(line), is("early ABCDEFGHIJK"));
  }

  @Test
  void simulatedCityWithoutIdsGivesItsVisitsOnTheRightTrips() {
    var city = CityPlan.tiny().build();
    LocalDate day = city.firstDate();
    List<StopVisit.Journey> truth =
        city.listDrivenTrips(day).stream()
            .flatMap(trip -> trip.listVisits().stream())
            .map(StopVisit::journey)
            .toList();
    List<StopVisit.Journey> found = new ArrayList<>();
    var tracker =
        new Tracker(
            city.timetable(),
            TrackerSettings.DEFAULT,
            new DropCounts(),
            visit -> found.add(visit.journey()));
    city.positions(day, day)
        .read(
            each -> {
              var report = (PositionReport) each;
              tracker.observe(
                  new PositionReport(
                      report.time(),
                      RAW,
                      report.vehicleId(),
                      report.latitude(),
                      report.longitude(),
                      Double.NaN));
            },
            _ -> {});
    assertThat((double) found.size(), greaterThan(0.9 * truth.size()));
    assertThat(
        (double) found.stream().filter(truth::contains).count(), greaterThan(0.98 * found.size()));
  }
}
