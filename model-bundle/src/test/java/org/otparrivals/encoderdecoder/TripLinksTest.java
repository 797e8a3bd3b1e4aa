package org.otparrivals.encoderdecoder;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.otparrivals.day.DayType;
import org.otparrivals.day.DayTypes;
import org.otparrivals.engine.Engine;
import org.otparrivals.engine.EngineSettings;
import org.otparrivals.graph.PlainLayers;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.replay.Replay;
import org.otparrivals.simulation.CityPlan;
import org.otparrivals.simulation.SimulatedCity;
import org.otparrivals.testing.TestDrive;
import org.otparrivals.testing.TestNetwork;
import org.otparrivals.timetable.TripRun;
import org.otparrivals.tracking.TripState;

class TripLinksTest {
  private static final TripLinks READER = new TripLinks(EncoderDecoderSettings.paper(true));
  private static final int HAS_PREVIOUS = 1;
  private static final int PREVIOUS_EXCESS = 2;
  private static final int HAS_LAST_WEEK = 4;
  private static final int LAST_WEEK_EXCESS = 5;

  private static double[][] linksAhead(Engine engine, TripRun run, long now) {
    return PlainLayers.rows(
        READER.describe(engine.moment(now).outlook(run)).get(TripLinks.AHEAD),
        READER.aheadChannels());
  }

  @Test
  void thePreviousVehicleIsFoundPerLinkAcrossRoutes() {
    TestDrive city =
        new TestDrive(
            new TestNetwork()
                .route("other")
                .trip("X", "B 08:00, C 08:02, F 08:08")
                .route("ours")
                .trip("T", "A 08:20, B 08:22, C 08:24, D 08:26"));
    city.drive("X", "first", "08:00 500, 08:02 650, 08:04 800, 08:06 950, 08:07 1100");
    city.drive("T", "second", "08:20 0, 08:21 250");
    double[][] links = linksAhead(city.engine(), city.run("T"), TestNetwork.at("08:21"));
    assertThat(
        Arrays.stream(links).map(link -> link[HAS_PREVIOUS]).toList(), contains(0.0, 1.0, 0.0));
    assertThat(links[1][PREVIOUS_EXCESS], greaterThan(0.5));
    assertThat(links[0][PREVIOUS_EXCESS], is(0.0));
  }

  @Test
  void lastWeeksTripSkipsAHolidayForTheWeekBefore() {
    LocalDate slow = LocalDate.of(2025, 3, 4);
    LocalDate today = slow.plusWeeks(2);
    SimulatedCity city =
        CityPlan.tiny().withLinkScale((_, date, _) -> date.equals(slow) ? 3 : 1).build();
    DayTypes withHoliday =
        date ->
            date.equals(slow.plusWeeks(1))
                ? new DayType(date.getDayOfWeek(), DayType.HOLIDAY, "Feast")
                : DayTypes.WEEKDAYS.of(date);
    ToDoubleFunction<DayTypes> lastWeeksExcess =
        days -> {
          Engine engine =
              new Engine(city.timetable(), days, EngineSettings.DEFAULT, new DropCounts());
          long now = city.fullServiceAt(today);
          new Replay(engine).run(city.stopReports(slow, today), now, _ -> {});
          return engine.listRuns(now).stream()
              .filter(
                  run -> engine.tracker().findState(run).filter(TripState::hasStarted).isPresent())
              .flatMap(run -> Arrays.stream(linksAhead(engine, run, now)))
              .filter(link -> link[HAS_LAST_WEEK] == 1)
              .mapToDouble(link -> link[LAST_WEEK_EXCESS])
              .average()
              .orElseThrow();
        };
    assertThat(lastWeeksExcess.applyAsDouble(withHoliday), greaterThan(0.5));
    assertThat(lastWeeksExcess.applyAsDouble(DayTypes.WEEKDAYS), lessThan(0.2));
  }
}
