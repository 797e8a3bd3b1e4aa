package org.otparrivals.prediction;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.otparrivals.testing.TestNetwork.at;

import org.junit.jupiter.api.Test;
import org.otparrivals.engine.EngineSettings;
import org.otparrivals.forecast.TripForecast;
import org.otparrivals.links.DayFactors;
import org.otparrivals.links.UsualTimeRules;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.testing.TestDrive;
import org.otparrivals.testing.TestNetwork;

class SimplePredictorsTest {
  private static final TestNetwork LINE =
      new TestNetwork()
          .trip("T1", "A 08:00, B 08:02, C 08:04, D 08:06")
          .trip("T2", "A 08:20, B 08:22, C 08:24, D 08:26");

  private static TestDrive only(String predictor, TestNetwork network) {
    return new TestDrive(network, EngineSettings.DEFAULT.withBlend(predictor));
  }

  /** Five vehicles take five minutes from B to C, where the timetable gives two. */
  private static TestDrive afterSlowVehicles(String predictor) {
    TestNetwork network = new TestNetwork();
    for (int hour = 8; hour <= 13; hour++) {
      network.trip("T" + hour, "A H:00, B H:02, C H:04".replace("H", "" + hour));
    }
    TestDrive city = only(predictor, network);
    for (int hour = 8; hour < 13; hour++) {
      String positions = "H:00 25, H:02 525, H:04 725, H:06 875, H:07 975, H:07:10 1000";
      city.drive("T" + hour, "bus" + hour, positions.replace("H", "" + hour));
    }
    return city.drive("T13", "bus", "13:01 0, 13:02:30 250");
  }

  @Test
  void carryAddsThePresentDelayToTheScheduleWhateverOthersTook() {
    assertThat(
        afterSlowVehicles("carry").arrivals("T13", "13:02:30"), is("B 13:03:30, C 13:05:30"));
  }

  @Test
  void averageTakesWhatOthersTookAndNotWhatTheScheduleSays() {
    TripForecast trip = afterSlowVehicles("average").forecast("T13", "13:02:30");
    assertThat(trip.arrival(2).median() - trip.departure(1).median(), closeTo(275, 25));
  }

  @Test
  void averageCountsOnlyTheRestOfTheLinkUnderWay() {
    TestDrive city = only("average", LINE).drive("T1", "bus", "08:01 0, 08:02:30 250");
    assertThat(city.arrivals("T1", "08:02:30"), is("B 08:03:30, C 08:05:30, D 08:07:30"));
  }

  @Test
  void kalmanWithoutEarlierDaysIsHalfwayFromTheUsualTimeToTheLastVehicle() {
    assertThat(seconds("kalman", 400), closeTo((seconds("average", 400) + 400) / 2, 1));
  }

  @Test
  void kalmanWeighsTheLastVehicleAgainstDaysThatDiffer() {
    // The days have mean 200 and variance V = 6667. The stored error e is then between V / 2 and
    // V, so the gain (e + V) / (e + 2V) on their mean is between 3/5 and 2/3.
    assertThat(seconds("kalman", 400, 100, 200, 300), closeTo(273.5, 7));
  }

  /** From B to C, after today's last vehicle and one vehicle on each of the days before. */
  private static double seconds(String predictor, int... secondsByDaysBack) {
    TestDrive city = only(predictor, LINE);
    for (int back = secondsByDaysBack.length - 1; back >= 0; back--) {
      long entered = at("08:02") - back * 86_400L;
      long left = entered + secondsByDaysBack[back];
      var journey = new StopVisit.Journey(TestNetwork.DAY.minusDays(back), "T1", 0, "1", "bus");
      var approach = new StopVisit.Approach("B", entered, (double) entered);
      long due = entered + 120;
      city.engine().observe(new StopVisit(left, journey, 3, "C", due, due, left, left, approach));
    }
    TripForecast trip = city.forecast("T2", "08:15");
    return trip.departure(2).median() - trip.departure(1).median();
  }

  @Test
  void lastVehicleRepeatsASlowLink() {
    TestDrive city = only("last-vehicle", LINE);
    city.drive("T1", "first", "08:00 25, 08:02 525, 08:04 750, 08:06 900, 08:08 1025");
    city.drive("T2", "second", "08:20 25, 08:22 525");
    assertThat(city.forecast("T2", "08:22").departure(2).median(), closeTo(at("08:28"), 2));
  }

  @Test
  void aStopNotReachedIsNeverInThePastAndTheLinksAfterItStillTakeTime() {
    TestDrive city = only("average", LINE).drive("T1", "bus", "08:00 0, 08:01 250");
    assertThat(city.arrivals("T1", "08:04:30"), is("B 08:04:30, C 08:05:42, D 08:06:54"));
  }

  @Test
  void aLateVehicleMakesTheNextTripOfItsBlockLate() {
    TestNetwork block =
        new TestNetwork()
            .block("b")
            .trip("out", "A 08:00, B 08:02, C 08:04")
            .trip("back", "C 08:07, B 08:09, A 08:11");
    TestDrive city = only("average", block).drive("out", "bus", "08:05 0, 08:06 250");
    assertThat(city.arrivals("back", "08:06"), is("C 08:09:00, B 08:11:00, A 08:13:00"));
  }

  @Test
  void aLayoverAbsorbsASmallDelay() {
    TestNetwork block =
        new TestNetwork()
            .block("b")
            .trip("out", "A 08:00, B 08:02, C 08:04")
            .trip("back", "C 08:07, B 08:09, A 08:11");
    TestDrive city = only("average", block).drive("out", "bus", "08:02 0, 08:03 250");
    assertThat(city.arrivals("back", "08:03"), is("C 08:07:00, B 08:09:00, A 08:11:00"));
  }

  @Test
  void aLongScheduledDwellAbsorbsADelay() {
    TestDrive city =
        only("average", new TestNetwork().trip("T", "A 08:00, B 08:02-08:10, C 08:12"));
    city.drive("T", "bus", "08:03 0, 08:04 250");
    assertThat(city.arrivals("T", "08:04"), is("B 08:05:00, C 08:12:00"));
  }

  @Test
  void anEarlyVehicleWaitsOnlyWhereOthersWereSeenTo() {
    assertThat(earlyDeparture("B*", 10, false), closeTo(at("13:10"), 1));
    assertThat(earlyDeparture("B*", 6, false), lessThan((double) at("13:08")));
  }

  @Test
  void aWaitThatWasLearnedIsPredictedAtAStopThatIsNoTimepoint() {
    assertThat(earlyDeparture("B", 10, false), closeTo(at("13:10"), 1));
  }

  @Test
  void theRulesOfAFirstFormatBundleExpectWaitsOnlyAtTimepoints() {
    assertThat(earlyDeparture("B*", 10, true), closeTo(at("13:10"), 1));
    assertThat(earlyDeparture("B", 10, true), lessThan((double) at("13:08")));
  }

  /** From B, due at ten past, after others left it at some minute. */
  private static double earlyDeparture(String stop, int minute, boolean onlyWherePlanned) {
    TestNetwork network = new TestNetwork();
    for (int hour = 8; hour <= 13; hour++) {
      network.trip("T" + hour, ("A* H:00, " + stop + " H:10, C* H:14").replace("H", "" + hour));
    }
    TestDrive city = only("average", network);
    city.engine().conditions().use(new UsualTimeRules(DayFactors.NONE, onlyWherePlanned));
    for (int hour = 8; hour < 13; hour++) {
      String waiting =
          minute == 10 ? "H:06 500, H:08 500, H:10 520, H:10:10 600" : "H:06 520, H:06:10 600";
      city.drive(
          "T" + hour,
          "bus",
          ("H:00 0, H:02 200, H:04 400, H:05 490, " + waiting).replace("H", "" + hour));
    }
    return city.drive("T13", "bus", "13:00 0, 13:02 200")
        .forecast("T13", "13:02")
        .departure(1)
        .median();
  }
}
