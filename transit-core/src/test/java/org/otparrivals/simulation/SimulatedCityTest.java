package org.otparrivals.simulation;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.both;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.greaterThanOrEqualTo;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.hamcrest.Matchers.not;

import com.google.transit.realtime.GtfsRealtime.FeedMessage;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.otparrivals.day.DayTypes;
import org.otparrivals.engine.Engine;
import org.otparrivals.engine.EngineSettings;
import org.otparrivals.gtfs.GtfsLoader;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.ObservationSource;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.replay.Replay;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.Trip;

class SimulatedCityTest {
  private static final SimulatedCity CITY = CityPlan.tiny().build();
  private static final LocalDate MONDAY = CITY.firstDate();

  @Test
  void sameSeedGivesSameDayAndAnotherSeedDoesNot() {
    long time = CITY.fullServiceAt(MONDAY.plusDays(3));
    assertThat(CityPlan.tiny().build().listPositions(time), is(CITY.listPositions(time)));
    assertThat(
        CityPlan.tiny().withSeed(2).build().listPositions(time), not(CITY.listPositions(time)));
  }

  @Test
  void writtenGtfsLoadsAsTheSameTimetable(@TempDir Path folder) {
    CITY.writeGtfs(folder.resolve("gtfs.zip"));
    Timetable loaded = GtfsLoader.load(folder.resolve("gtfs.zip"));

    assertThat(loaded.listServiceDates(), is(CITY.timetable().listServiceDates()));
    assertThat(loaded.listTrips(), hasSize(CITY.timetable().listTrips().size()));
    for (Trip planned : CITY.timetable().listTrips()) {
      Trip trip = loaded.findTrip(planned.id()).orElseThrow();
      assertThat(trip.times().departures(), is(planned.times().departures()));
      assertThat(trip.pattern().stops(), is(planned.pattern().stops()));
      assertThat(trip.pattern().hasSurveyedShape(), is(true));
      assertThat(trip.pattern().stops().get(3).id(), is("s3-3"));
    }
  }

  @Test
  void trackerRecoversTheTrueArrivalsFromThePositions() {
    Map<String, Double> truth = new HashMap<>();
    for (DrivenTrip trip : CITY.listDrivenTrips(MONDAY)) {
      trip.listVisits().stream().skip(1).forEach(visit -> truth.put(key(visit), visit.arrival()));
    }
    Engine engine =
        new Engine(CITY.timetable(), DayTypes.WEEKDAYS, EngineSettings.DEFAULT, new DropCounts());
    List<Double> errors = new ArrayList<>();
    engine.onVisit(
        visit -> {
          if (truth.containsKey(key(visit))) {
            errors.add(Math.abs(visit.arrival() - truth.get(key(visit))));
          }
        });
    Replay replay = new Replay(engine);
    replay.every(60, engine::settle);
    replay.run(CITY.positions(MONDAY, MONDAY), Long.MAX_VALUE, _ -> {});

    Collections.sort(errors);
    assertThat((double) errors.size() / truth.size(), greaterThan(0.98));
    assertThat(errors.get(errors.size() / 2), lessThan(5.0));
  }

  @Test
  void serviceRoundTheClockStaysInTimeOrderOverAClockChange() {
    SimulatedCity city =
        CityPlan.tiny().withHours(0, 24).withHeadway(1200).withReporting(60, 6).build();
    LocalDate saturday = LocalDate.of(2025, 3, 29);
    LocalDate sunday = saturday.plusDays(1);
    for (ObservationSource source :
        List.of(
            city.positions(saturday, sunday),
            city.visits(saturday, sunday),
            city.stopReports(saturday, sunday))) {
      List<Long> times = new ArrayList<>();
      source.read(observation -> times.add(observation.time()), _ -> {});
      assertThat(times.getLast() - times.getFirst(), greaterThan(46 * 3600L));
      assertThat(times, is(times.stream().sorted().toList()));
    }
  }

  @Test
  void cityOfManyVehiclesHasThemAllInItsFeed() throws IOException {
    SimulatedCity city = CityPlan.ofVehicles(1000).build();
    FeedMessage feed = FeedMessage.parseFrom(city.vehiclePositions(city.fullServiceAt(MONDAY)));
    long vehicles = feed.getEntityList().stream().map(entity -> entity.getId()).distinct().count();
    assertThat(vehicles, both(greaterThanOrEqualTo(1000L)).and(lessThan(1030L)));
  }

  @Test
  void weekdayRushIsSlowerThanSundayMorning() {
    assertThat(
        meanRunSeconds(CITY, MONDAY), greaterThan(1.1 * meanRunSeconds(CITY, MONDAY.plusDays(6))));
  }

  @Test
  void delayDoesNotPileUpOverALongDay() {
    for (DrivenTrip trip : CityPlan.small().withHours(0, 24).build().listDrivenTrips(MONDAY)) {
      assertThat(trip.departures()[0] - trip.run().scheduledStart(), lessThan(25 * 60.0));
    }
  }

  @Test
  void linkScaleActsOnItsDateAlone() {
    SimulatedCity slowed =
        CityPlan.tiny().withLinkScale((_, date, _) -> date.equals(MONDAY) ? 2 : 1).build();
    LocalDate tuesday = MONDAY.plusDays(1);
    assertThat(meanRunSeconds(slowed, MONDAY) / meanRunSeconds(CITY, MONDAY), closeTo(2, 0.1));
    assertThat(meanRunSeconds(slowed, tuesday), is(meanRunSeconds(CITY, tuesday)));
  }

  private static double meanRunSeconds(SimulatedCity city, LocalDate date) {
    return city.listDrivenTrips(date).stream()
        .flatMap(trip -> trip.listVisits().stream().skip(1))
        .mapToDouble(StopVisit::runSeconds)
        .average()
        .orElseThrow();
  }

  private static String key(StopVisit visit) {
    return visit.journey().tripId() + "/" + visit.stopSequence();
  }
}
