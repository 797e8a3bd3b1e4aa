package org.otparrivals.engine;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.both;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.otparrivals.testing.TestNetwork.at;

import org.junit.jupiter.api.Test;
import org.otparrivals.forecast.TripForecast;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.testing.TestDrive;
import org.otparrivals.testing.TestNetwork;

class NewTimetableTest {
  /** Twenty vehicles of an old timetable took 240 s from A to B, where 120 s were planned. */
  private static TestDrive afterOldTimetable(TestNetwork network) {
    TestDrive city = new TestDrive(network, EngineSettings.DEFAULT.withBlend("average"));
    for (int week = 20; week > 0; week--) {
      long left = at("08:00") - week * 7 * 86_400L;
      var journey =
          new StopVisit.Journey(
              TestNetwork.DAY.minusWeeks(week), "old-" + week, 8 * 3600, "old", "bus");
      city.engine()
          .observe(
              new StopVisit(
                  left + 240,
                  journey,
                  2,
                  "B",
                  left + 120,
                  left + 120,
                  left + 240,
                  left + 240,
                  new StopVisit.Approach("A", left, left)));
    }
    return city;
  }

  @Test
  void aTripWithANewIdKeepsWhatWasLearnedOfItsLinks() {
    TripForecast trip =
        afterOldTimetable(new TestNetwork().trip("new", "A 08:00, B 08:02"))
            .forecast("new", "07:55");
    assertThat(trip.arrival(1).median(), closeTo(at("08:04"), 10));
  }

  @Test
  void aNewLinkStretchesItsScheduleAsItsNeighboursDo() {
    TripForecast trip =
        afterOldTimetable(new TestNetwork().trip("new", "A 08:00, B 08:02, C 08:04"))
            .forecast("new", "07:55");
    assertThat(
        trip.arrival(2).median() - trip.departure(1).median(),
        is(both(greaterThan(150.0)).and(lessThan(240.0))));
  }
}
