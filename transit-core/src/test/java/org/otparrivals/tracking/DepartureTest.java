package org.otparrivals.tracking;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.startsWith;
import static org.otparrivals.testing.TestNetwork.at;
import static org.otparrivals.tracking.Journeys.delayAtEnd;
import static org.otparrivals.tracking.Journeys.east;
import static org.otparrivals.tracking.Journeys.play;
import static org.otparrivals.tracking.Journeys.visited;
import static org.otparrivals.tracking.Journeys.way;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.otparrivals.testing.TestDrive;
import org.otparrivals.testing.TestFeed;
import org.otparrivals.testing.TestNetwork;

/** The trip leaves A at 08:00, and takes two minutes for each 500 m. */
class DepartureTest {
  private final TestDrive bus = new TestDrive(new TestNetwork().trip("t", east("08:00")));
  private final TestDrive train = new TestDrive(new TestNetwork().rail().trip("t", east("08:00")));

  @ParameterizedTest
  @ValueSource(
      strings = {
        "07:45 110 20, 07:56 110 20",
        "07:50 0, 07:52 0, 07:53 300, 07:56 300",
        "07:49 4200, 07:56 900",
        "07:52 1500 -900, 07:55:30 1500, 07:56 1500 60",
        "07:52 1000, 07:56 3000",
        "07:50 2000, 07:56 2000",
        "07:51 0, 07:52 0, 07:56 1200",
        "07:52 0, 07:53 180, 07:54 -20, 07:55:30 10, 07:56 260",
        "07:50 0, 07:53 1100, 07:55:30 0, 07:56 0"
      })
  void vehicleThatWaitsShuntsOrDeadheadsBeforeItsTimeHasNotLeft(String corners) {
    play(bus, way("t", "bus", corners));
    assertThat(bus.forecast("t", "07:56").hasStarted(), is(false));
    assertThat(delayAtEnd(bus, "t", "07:56"), closeTo(0, 10));
    assertThat(bus.visits(), is(""));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "07:58 4200, 08:04 900",
        "08:01 3000, 08:04 900",
        "08:01 1500 -900, 08:04 1500",
        "08:02 150, 08:04 150",
        "07:55 330, 08:04 330",
        "07:59 0, 08:00 0, 08:00:30 140, 08:04 140",
        "08:00 0, 08:01 110, 08:02 0, 08:03:30 0, 08:04 120"
      })
  void norHasOneThatDoesSoAfterItsTime(String corners) {
    play(bus, way("t", "bus", corners));
    assertThat(bus.forecast("t", "08:04").hasStarted(), is(false));
    assertThat(bus.visits(), is(""));
  }

  @Test
  void vehicleStillDrivingBackToItsFirstStopIsLate() {
    play(bus, way("t", "bus", "08:01 3000, 08:04 900"));
    assertThat(delayAtEnd(bus, "t", "08:04"), greaterThan(230.0));
  }

  @Test
  void trainLeavesWhenItMovesOffFromDownItsPlatform() {
    play(train, way("t", "train", "08:00 -200, 08:01 320, 08:05 320"));
    assertThat(train.forecast("t", "08:05").hasStarted(), is(false));
    assertThat(delayAtEnd(train, "t", "08:05"), closeTo(300, 10));
    play(train, way("t", "train", "08:05:30 320, 08:07:30 920"));
    assertThat(train.visits(), startsWith("A - 08:05:30, B 08:06:01"));
  }

  @Test
  void busWaitingWhereAShortTurnBeginsKeepsItsTimeThere() {
    play(bus, way("t", "bus", "07:58 2000, 08:04 2000"));
    assertThat(delayAtEnd(bus, "t", "08:04"), closeTo(0, 30));
    play(bus, way("t", "bus", "08:04:30 2000, 08:11 2000"));
    assertThat(delayAtEnd(bus, "t", "08:11"), closeTo(180, 30));
  }

  @Test
  void vehicleThatReallyLeavesEarlyIsBelievedOnceItKeepsGoingAndLosesNoVisit() {
    play(bus, way("t", "bus", "07:55 0, 07:56 0, 07:59 750"));
    assertThat(delayAtEnd(bus, "t", "07:59"), closeTo(-240, 30));
    play(bus, way("t", "bus", "07:59:30 875, 08:00:30 1125"));
    assertThat(bus.visits(), is("A - 07:56:06, B 07:57:54 07:58:06, C 07:59:54 08:00:06"));
  }

  @Test
  void agencysLaterStartAsksForMoreProgress() {
    bus.hear(TestFeed.at("07:59").update("t", "A - 08:15"));
    play(bus, way("t", "bus", "07:59 0, 08:00 0, 08:01 250"));
    assertThat(bus.forecast("t", "08:01").hasStarted(), is(false));
    play(bus, way("t", "bus", "08:01:30 375, 08:03 750"));
    assertThat(bus.visits(), startsWith("A - 08:00:06"));
  }

  @Test
  void startIsTakenBackWhenTheVehicleReturnsToItsFirstStop() {
    play(bus, way("t", "bus", "08:00 0, 08:01 400, 08:02 0, 08:03 0"));
    assertThat(bus.forecast("t", "08:03").hasStarted(), is(false));
    assertThat(delayAtEnd(bus, "t", "08:03"), closeTo(180, 10));
  }

  @Test
  void lapsedDepartureTimeIsTakenBackWhileTheVehicleStaysAtItsStop() {
    bus.hear(TestFeed.at("08:00:30").update("t", "A - 08:00, B 08:02 -"));
    play(bus, way("t", "bus", "08:01 0, 08:04 0"));
    assertThat(bus.forecast("t", "08:04").hasStarted(), is(false));
  }

  @Test
  void earlyVehicleWaitsAtAStopWithAPlannedWait() {
    var drive =
        new TestDrive(new TestNetwork().trip("t", "A 08:00, B 08:05, C 08:10-08:12, D 08:15"));
    play(drive, way("t", "bus", "08:00 0, 08:02 500"));
    assertThat(drive.forecast("t", "08:02").departure(2).median(), closeTo(at("08:12"), 5));
  }

  @Test
  void shapeThatStartsLateAndEndsEarlyIsContinuedThroughItsStops() {
    var drive = new TestDrive(new TestNetwork().shape(1300, 0, 4200, 0).trip("t", east("08:00")));
    play(drive, way("t", "bus", "08:00 0, 08:20 5000"));
    assertThat(visited(drive), is("t ABCDEFGHIJK"));
    assertThat(drive.visits(), containsString("B 08:01:54 08:02:06"));
  }
}
