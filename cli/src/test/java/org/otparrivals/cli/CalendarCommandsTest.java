package org.otparrivals.cli;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.both;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.otparrivals.bundle.Bundle;
import org.otparrivals.calendar.ServiceCalendar;
import org.otparrivals.engine.Engine;
import org.otparrivals.engine.EngineSettings;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.pipeline.LoadedModels;
import org.otparrivals.prediction.Moment;
import org.otparrivals.prediction.Prediction;
import org.otparrivals.prediction.Predictor;
import org.otparrivals.simulation.CityPlan;
import org.otparrivals.simulation.SimulatedCity;
import org.otparrivals.timetable.Link;
import org.otparrivals.timetable.Timetable;

/** Calendars through the command line, on plain link times in which holidays are slow. */
class CalendarCommandsTest {
  private static final LocalDate FESTIVAL = LocalDate.of(2025, 3, 26);
  private static final Set<LocalDate> HOLIDAYS =
      Set.of(
          LocalDate.of(2025, 3, 6),
          LocalDate.of(2025, 3, 11),
          LocalDate.of(2025, 3, 14),
          LocalDate.of(2025, 3, 18),
          LocalDate.of(2025, 3, 21),
          FESTIVAL);
  private static final SimulatedCity CITY =
      CityPlan.tiny().withLinkScale((_, date, _) -> HOLIDAYS.contains(date) ? 1.4 : 1).build();

  @TempDir static Path directory;

  private record Result(int status, String out, String err) {}

  private static Result run(String line) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        ArrivalsCommand.commandLine()
            .setOut(new PrintWriter(out, true))
            .setErr(new PrintWriter(err, true))
            .execute(
                Arrays.stream(line.split(" "))
                    .map(
                        word ->
                            word.startsWith("~")
                                ? directory.resolve(word.substring(1)).toString()
                                : word)
                    .toArray(String[]::new));
    return new Result(status, out.toString(), err.toString());
  }

  @BeforeAll
  static void writeInputs() throws IOException {
    CITY.writeGtfs(directory.resolve("gtfs.zip"));
    CITY.writeStopVisits(directory.resolve("festival.csv"), FESTIVAL, FESTIVAL);
    Files.writeString(
        directory.resolve("days.csv"),
        """
        start_date,end_date,label,kind
        2025-03-06,,Founders' Day,holiday
        2025-03-11,,Fair Day,holiday
        2025-03-14,,Flag Day,holiday
        2025-03-18,,Harbour Day,holiday
        2025-03-21,,Spring Day,holiday
        2025-03-26,,Festival,holiday
        """);
    StringBuilder times = new StringBuilder("timestamp,link,seconds\n");
    CITY.visits(CITY.firstDate(), FESTIVAL)
        .read(
            observation -> {
              if (observation instanceof StopVisit visit && visit.approach() != null) {
                double entered = visit.approach().departure();
                times.append(
                    Instant.ofEpochSecond((long) entered)
                        + ","
                        + new Link(visit.approach().stopId(), visit.stopId())
                        + ","
                        + Math.round(visit.left() - entered)
                        + "\n");
              }
            },
            _ -> {});
    Files.writeString(directory.resolve("times.csv"), times);
  }

  /** Predicted over actual running times on the festival. */
  private static double festivalRatio(String bundle, String more) throws IOException {
    Result trained =
        run(
            "train --gtfs ~gtfs.zip --history ~times.csv --until 2025-03-24 --out ~"
                + bundle
                + more);
    assertThat(
        trained.err(),
        trained.out(),
        both(containsString("calendar: days 22")).and(containsString("forecaster: skipped")));
    Timetable timetable = CITY.timetable();
    Bundle opened = Bundle.open(directory.resolve(bundle));
    Engine engine =
        new Engine(
            timetable,
            new ServiceCalendar(opened.surroundings().calendar()),
            EngineSettings.DEFAULT,
            new DropCounts());
    try (LoadedModels models = LoadedModels.load(opened)) {
      Predictor calendar = models.models().predictors().getFirst();
      Moment dawn = engine.moment(timetable.dayStart(FESTIVAL));
      return CITY.listDrivenTrips(FESTIVAL).stream()
          .mapToDouble(
              trip -> {
                Prediction times = calendar.predict(List.of(dawn.outlook(trip.run()))).getFirst();
                List<StopVisit> visits = trip.listVisits();
                double actual = visits.getLast().arrival() - visits.getFirst().departure();
                return (times.arrival(visits.size() - 1) - times.departure(0)) / actual;
              })
          .average()
          .orElseThrow();
    }
  }

  @Test
  void bundleFromPlainLinkTimesRemembersItsCalendarAndKnowsAHolidayNeverSeen() throws IOException {
    assertThat(festivalRatio("with", " --calendar ~days.csv"), closeTo(1, 0.08));
    assertThat(festivalRatio("without", ""), lessThan(0.9));

    Result backtest =
        run(
            "backtest --gtfs ~gtfs.zip --history ~festival.csv --models ~with --only calendar"
                + " --from 2025-03-26 --to 2025-03-26 --report ~report.html");
    assertThat(backtest.err(), backtest.status(), is(0));
    assertThat(Files.readString(directory.resolve("report.html")), containsString("Harbour Day"));
  }

  @Test
  void calendarListsTheRareDaysOfAllItsSources() {
    assertThat(
        run("calendar --calendar DK ~days.csv --year 2025").out(),
        both(containsString("2025-03-07  Fri  bridge    Bridge after Founders' Day"))
            .and(containsString("2025-04-18  Fri  holiday   Good Friday")));
  }

  @Test
  void unknownRegionIsBadInput() {
    Result result =
        run(
            "backtest --gtfs ~gtfs.zip --history ~festival.csv --calendar Denmark --from 2025-03-26 --to 2025-03-26");
    assertThat(result.status(), is(2));
    assertThat(result.err(), containsString("DK (Denmark)"));
  }
}
