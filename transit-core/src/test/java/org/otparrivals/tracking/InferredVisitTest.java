package org.otparrivals.tracking;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.otparrivals.testing.TestNetwork.at;
import static org.otparrivals.tracking.Journeys.calls;

import com.google.transit.realtime.GtfsRealtime.TripUpdate;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.simulation.CityPlan;
import org.otparrivals.testing.TestDrive;
import org.otparrivals.testing.TestFeed;
import org.otparrivals.testing.TestNetwork;

/** Feeds that drop each stop once it is passed. */
class InferredVisitTest {
  private final TestDrive line = new TestDrive(new TestNetwork().trip("t", calls("ABCD", "08:00")));

  @Test
  void lastPredictionOfAStopThatGoesWhenDueIsItsVisit() {
    line.hear(TestFeed.at("08:00").update("t", "A - 08:00:20, B 08:02 08:02, C 08:04 08:04"))
        .hear(TestFeed.at("08:00:30").update("t", "B 08:02:30 08:02:40, C 08:04 08:04"))
        .hear(TestFeed.at("08:02:30").update("t", "B 08:02:40 08:02:50, C 08:05 08:05"))
        .hear(TestFeed.at("08:03").update("t", "C 08:05 08:05"));
    assertThat(line.visits(), is("A - 08:00:20, B 08:02:40 08:02:50"));
    assertThat(line.listVisits().stream().map(StopVisit::inferred).toList(), contains(true, true));
    assertThat(line.listVisits().getLast().runSeconds(), is(140.0));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      08:02:30 | B 08:05 08:05, C 08:07 08:07       | C 08:07 08:07
      08:02:30 | B 08:02:20 08:02:20, C 08:04 08:04 | B skipped, C 08:04 08:04
      08:02:30 | B 08:02:20 08:02:20, C 08:02:25 -  | B 08:02:40 08:02:40, D 08:06 -
      08:12:00 | B 08:02:20 08:02:20, C 08:14 08:14 | C 08:14 08:14
      """)
  void stopThatIsSkippedOrGoesUnwatchedHasNoVisit(String then, String before, String after) {
    line.hear(TestFeed.at("08:02").update("t", before)).hear(TestFeed.at(then).update("t", after));
    assertThat(line.visits(), is(""));
  }

  @Test
  void stopThatLapsesWhileTheVehicleIsUnheardOfHasNoVisit() {
    Consumer<TripUpdate.Builder> lost = update -> update.setTimestamp(at("07:58"));
    line.hear(TestFeed.at("08:02").update("t", "B 08:02:20 08:02:20, C 08:04 08:04", lost))
        .hear(TestFeed.at("08:02:30").update("t", "C 08:04 08:04", lost));
    assertThat(line.visits(), is(""));
  }

  @Test
  void tripThatVanishesOnItsWayHasNoFurtherVisit() {
    line.hear(TestFeed.at("08:04").update("t", "C 08:04:10 08:04:10, D 08:06 -"))
        .hear(TestFeed.at("08:04:30"));
    assertThat(line.visits(), is(""));
  }

  @Test
  void tripThatGoesWhenDueAtItsLastStopHasArrived() {
    line.hear(TestFeed.at("08:06").update("t", "D 08:06:20 -")).hear(TestFeed.at("08:06:30"));
    assertThat(line.visits(), is("D 08:06:20 -"));
  }

  @Test
  void actualTimesAreNotMarkedAsInferred() {
    line.hear(TestFeed.at("08:03").update("t", "B 08:02 08:02, C 08:04 -"));
    assertThat(line.listVisits().getFirst().inferred(), is(false));
  }

  @Test
  void simulatedFeedPolledEveryThirtySecondsGivesVisitsWithinTwentySeconds() {
    var city = CityPlan.tiny().build();
    LocalDate day = city.firstDate();
    Map<List<Object>, Double> truth =
        city.listDrivenTrips(day).stream()
            .flatMap(trip -> trip.listVisits().stream())
            .collect(Collectors.toMap(InferredVisitTest::callOf, StopVisit::reached));
    List<Double> errors = new ArrayList<>();
    var tracker =
        new Tracker(
            city.timetable(),
            TrackerSettings.DEFAULT,
            new DropCounts(),
            visit -> errors.add(Math.abs(visit.reached() - truth.get(callOf(visit)))));
    city.tripUpdates(day, day, 30).read(tracker::observe, _ -> {});
    errors.sort(null);
    assertThat((double) errors.size(), greaterThan(0.95 * truth.size()));
    assertThat(errors.get(errors.size() / 2), lessThan(20.0));
  }

  private static List<Object> callOf(StopVisit visit) {
    return List.of(visit.journey().tripId(), visit.stopSequence());
  }
}
