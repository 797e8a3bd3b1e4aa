package org.otparrivals.coverage;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.is;
import static org.otparrivals.testing.TestNetwork.at;

import java.time.Instant;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.otparrivals.forecast.Distribution;
import org.otparrivals.forecast.Forecast;
import org.otparrivals.forecast.QuantileTable;
import org.otparrivals.forecast.TripForecast;
import org.otparrivals.testing.TestNetwork;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.TripRun;

class CoverageCounterTest {
  private final CoverageCounter counter = new CoverageCounter();
  private Timetable timetable =
      new TestNetwork()
          .trip("t1", "A 08:00, B 08:30")
          .trip("t2", "A 08:10, B 08:40")
          .route("2")
          .trip("u1", "A 08:00, C 08:30")
          .build();

  @Test
  void routeWithoutAVehicleIsSilentAndItsTripsAreListedLast() {
    Coverage coverage = count("08:15", driving(run("t1"), "08:15", "08:30"));
    assertThat(describe(coverage), is("1 of 3, missing [t2, u1]"));
    assertThat(
        coverage.routes(),
        contains(new Coverage.OfRoute("1", "1", 2, 1, 0), new Coverage.OfRoute("2", "2", 1, 0, 0)));
    assertThat(coverage.silentRoutes(), is(1L));
    assertThat(coverage.isLow(), is(true));
  }

  @Test
  void nothingIsMissedAtNightOrInATripsFirstMinute() {
    assertThat(count("03:00").isLow(), is(false));
    assertThat(describe(count("08:01")), is("0 of 0, missing []"));
  }

  @Test
  void cancelledTripIsListedAndNotDue() {
    Coverage coverage =
        counter.count(
            timetable,
            new Forecast(at("08:05"), List.of(), Set.of(run("t1"), run("t2"))),
            at("08:05"));
    assertThat(describe(coverage), is("0 of 1, missing [u1]"));
    assertThat(coverage.cancelled(), is(1));
    assertThat(coverage.cancelledTrips().getFirst().tripId(), is("t1"));
  }

  @Test
  void tripThatFinishesEarlyIsNotMissingButOneThatGoesSilentIs() {
    count("08:20", driving(run("t1"), "08:20", "08:21"), driving(run("t2"), "08:20", "08:40"));
    Coverage coverage = count("08:22");
    assertThat(describe(coverage), is("0 of 2, missing [t2, u1]"));
    assertThat(
        coverage.missingTrips().getFirst().lastTracked(), is(Instant.ofEpochSecond(at("08:20"))));
  }

  @Test
  void lateTripIsDueForAsLongAsItRuns() {
    assertThat(
        describe(count("09:00", driving(run("t1"), "09:00", "09:10"))), is("1 of 1, missing []"));
  }

  @Test
  void tripIsNotMissingWhileItsVehicleIsLateOnTheTripBefore() {
    timetable =
        new TestNetwork()
            .block("b")
            .trip("out", "A 08:00, B 08:30")
            .trip("back", "B 08:35, A 09:05")
            .build();
    assertThat(
        describe(count("08:40", driving(run("out"), "08:40", "08:45"))), is("1 of 1, missing []"));
    assertThat(describe(count("08:50")), is("0 of 1, missing [back]"));
  }

  @Test
  void tripsOfEarlierServiceDaysCount() {
    timetable =
        new TestNetwork()
            .trip("night", "A 24:30, B 25:30")
            .trip("train", "A 10:00, B 80:00")
            .build();
    assertThat(describe(count("01:00")), is("0 of 4, missing [train, train, train, night]"));
  }

  @Test
  void headwayRunStandsForThePlannedOneNearestToIt() {
    timetable =
        new TestNetwork().every(600, "08:00", "09:00").trip("h", "A 00:00, B 00:30").build();
    TripRun early = timetable.run(run("h").trip(), TestNetwork.DAY, 8 * 3600 + 8 * 60);
    assertThat(
        describe(count("08:25", driving(early, "08:25", "08:38"))), is("1 of 3, missing [h, h]"));
  }

  private Coverage count(String clock, TripForecast... trips) {
    return counter.count(timetable, new Forecast(at(clock), List.of(trips), Set.of()), at(clock));
  }

  private TripRun run(String tripId) {
    return timetable.run(timetable.findTrip(tripId).orElseThrow(), TestNetwork.DAY);
  }

  private static TripForecast driving(TripRun run, String clock, String arrival) {
    QuantileTable ahead = QuantileTable.empty(2, 2);
    for (int level = 0; level < Distribution.LEVELS; level++) {
      ahead.set(2, level, at(arrival) - at(clock));
      ahead.set(3, level, at(arrival) - at(clock));
    }
    return new TripForecast(
        run,
        at(clock),
        new TripForecast.Vehicle("bus", at(clock), 0, 0),
        new float[] {-60, -60},
        ahead,
        new BitSet());
  }

  private static String describe(Coverage coverage) {
    return coverage.tracked()
        + " of "
        + coverage.due()
        + ", missing "
        + coverage.missingTrips().stream().map(Coverage.Listed::tripId).toList();
  }
}
