package org.otparrivals.tracking;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.otparrivals.testing.TestNetwork.at;

import org.junit.jupiter.api.Test;
import org.otparrivals.observation.PositionReport;
import org.otparrivals.observation.TripReference;
import org.otparrivals.testing.TestDrive;
import org.otparrivals.testing.TestNetwork;

/** Stops lie 500 m apart; a visit is timed 25 m before and after each. */
class PositionTrackingTest {
  private static final String CALLS = "A 08:00, B 08:01, C 08:02, D 08:03";
  private static final String LOOP = "A 08:00, B 08:01, C 08:02, A 08:04";

  private final TestDrive line = new TestDrive(new TestNetwork().trip("t", CALLS));

  @Test
  void visitsAreInterpolatedBetweenReportsAlongStraightLines() {
    line.drive("t", "bus", "08:00 0, 08:01 500, 08:02 1000, 08:03 1500");
    assertThat(
        line.visits(), is("A - 08:00:03, B 08:00:57 08:01:03, C 08:01:57 08:02:03, D 08:02:57 -"));
  }

  @Test
  void streetDrivenTwiceGivesEachCallInOrderDespiteAMisplacedStop() {
    var network = new TestNetwork().stop("X", 700, 900).shape(0, 0, 1000, 0, 0, 0);
    var drive =
        new TestDrive(network.trip("t", "A 08:00, B 08:01, X 08:01:30, C 08:02, B 08:03, A 08:04"));
    drive.drive("t", "bus", "08:00 0, 08:01 500, 08:02 1000, 08:03 500, 08:04 0");
    assertThat(
        drive.visits(), containsString("C 08:01:57 08:02:03, B 08:02:57 08:03:03, A 08:03:57 -"));
  }

  @Test
  void stopsAtOnePlaceAndTimeAreBothVisited() {
    var drive =
        new TestDrive(
            new TestNetwork().stop("X", 500, 0).trip("t", "A 08:00, B 08:01, X 08:01, C 08:02"));
    drive.drive("t", "bus", "08:00 0, 08:01 500, 08:01:30 750");
    assertThat(drive.visits(), containsString("B 08:00:57 08:01:03, X 08:00:57 08:01:03"));
    assertThat(drive.arrivals("t", "08:01:30"), containsString("C 08:0"));
  }

  @Test
  void aRunLongBeforeTheStartUnderTheSameIdIsNotTheTrip() {
    line.drive("t", "bus", "07:30 0, 07:31 500, 07:32 1000, 07:33 1500");
    assertThat(line.visits(), is(""));
    line.drive("t", "bus", "08:00 0, 08:01 500");
    assertThat(line.visits(), is("A - 08:00:03"));
  }

  @Test
  void aTripThatEndedFarTooEarlyStartsOverWhenItsVehicleDrivesItOnTime() {
    line.drive("t", "bus", "07:48 0, 07:49 500, 07:50 1000, 07:51 1500");
    line.drive("t", "bus", "08:00 0, 08:00:30 250");
    assertThat(line.forecast("t", "08:00:30").nextStop(), is(1));
  }

  @Test
  void driftAtTheTerminusIsNoDeparture() {
    line.drive("t", "bus", "07:55 0, 07:56 60 20, 07:57 -30, 07:58 90, 07:59 5");
    assertThat(line.visits(), is(""));
    assertThat(line.forecast("t", "07:59").hasStarted(), is(false));

    line.drive("t", "bus", "08:00 0, 08:00:30 250");
    assertThat(line.visits(), is("A - 08:00:03"));
  }

  @Test
  void vehicleStillDrivingToItsStartHasNotStarted() {
    line.drive("t", "bus", "07:45 1200, 07:46 800, 07:47 300, 07:48 0");
    assertThat(line.forecast("t", "07:48").hasStarted(), is(false));
  }

  @Test
  void lateVehicleAtTheTerminusOfALoopIsPickedUpOnceItMoves() {
    var drive = new TestDrive(new TestNetwork().stop("C", 500, 500).trip("t", LOOP));
    drive.drive(
        "t",
        "bus",
        "08:05 0, 08:06 400, 08:06:10 500, 08:06:20 500 80, 08:06:30 500 160, 08:07 500 400");
    assertThat(drive.forecast("t", "08:07").nextStop(), is(2));
  }

  @Test
  void gpsJumpAndNullIslandChangeNoVisit() {
    line.drive("t", "bus", "08:00 0, 08:00:30 250, 08:00:40 1450, 08:01:00 500");
    line.engine()
        .observe(new PositionReport(at("08:01:10"), TripReference.of("t", null), "bus", 0, 0, 0));
    line.drive("t", "bus", "08:01:30 750");
    assertThat(line.visits(), is("A - 08:00:03, B 08:00:57 08:01:03"));
    assertThat(line.drops(), is("impossible position 1, position off the route 1"));
  }

  @Test
  void detourInventsNoVisitAndTeachesNoLink() {
    line.drive(
        "t", "bus", "08:00 0, 08:01 500, 08:02 500 400, 08:03 800 400, 08:04 800, 08:05 1100");
    assertThat(line.visits(), is("A - 08:00:03, C 08:04:35 08:04:45"));
    assertThat(line.listVisits().getLast().runSeconds(), is(Double.NaN));
  }

  @Test
  void stopsPassedInALongSilenceAreNotVisits() {
    line.drive("t", "bus", "08:00 0, 08:00:30 250, 08:06 1200, 08:07 1500");
    assertThat(line.visits(), is("A - 08:00:03, D 08:06:55 -"));
    assertThat(line.listVisits().getLast().runSeconds(), is(Double.NaN));
  }

  @Test
  void olderReportInANewMessageIsLeftOut() {
    line.drive("t", "bus", "08:00 0, 08:01 500, 08:00:30 1000, 08:01 500, 08:02 1000");
    assertThat(line.visits(), is("A - 08:00:03, B 08:00:57 08:01:03"));
    assertThat(line.drops(), is("repeated report 1, report older than the last 1"));
  }

  @Test
  void silentVehicleLosesItsForecast() {
    line.drive("t", "bus", "08:00 0, 08:01 400");
    assertThat(line.published("08:06"), is("t bus"));
    assertThat(line.published("08:06:01"), is(""));
  }

  @Test
  void twoVehiclesOnOneTripAreTrackedApartAndOneIsPublished() {
    line.drive("t", "first", "08:00 0").drive("t", "second", "08:00:10 0");
    line.drive("t", "first", "08:01 600").drive("t", "second", "08:01:10 250");
    assertThat(line.visits(), is("A - 08:00:03, B 08:00:48 08:00:53, A - 08:00:16"));
    assertThat(line.published("08:01:10"), is("t first"));
  }

  @Test
  void vehicleSignedOnByMistakeHandsTheTripOverAtOnce() {
    var drive = new TestDrive(new TestNetwork().trip("t", CALLS).trip("u", CALLS));
    drive.drive("t", "wrong", "08:00 0, 08:01 500").drive("t", "right", "08:01:10 300");
    drive.drive("u", "wrong", "08:01:20 650");
    assertThat(drive.published("08:01:20"), is("t right, u wrong"));
  }
}
