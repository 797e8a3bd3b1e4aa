package org.otparrivals.cli;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.both;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.otparrivals.history.HistoryStore;
import org.otparrivals.input.CsvFile;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.Observation;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.simulation.CityPlan;
import org.otparrivals.simulation.SimulatedCity;
import org.otparrivals.tracking.Tracker;
import org.otparrivals.tracking.TrackerSettings;

class ExportCommandTest {
  private static final SimulatedCity CITY = CityPlan.tiny().build();
  private static final LocalDate MONDAY = LocalDate.of(2025, 3, 3);

  @TempDir static Path folder;
  private final StringWriter said = new StringWriter();

  @BeforeAll
  static void recordAWeek() {
    CITY.writeGtfs(folder.resolve("gtfs.zip"));
    List<Observation> reports = new ArrayList<>();
    List<StopVisit> visits = new ArrayList<>();
    CITY.positions(MONDAY, MONDAY.plusDays(4)).read(reports::add, _ -> {});
    reports.forEach(
        new Tracker(CITY.timetable(), TrackerSettings.DEFAULT, new DropCounts(), visits::add)
            ::observe);
    try (HistoryStore store = HistoryStore.open(folder.resolve("history.db"))) {
      store.record(reports, visits);
    }
  }

  @Test
  void exportedPositionsAndVisitsEachGiveTheVisitsOfTheDatabaseAgain() {
    assertThat(export("all"), is(0));
    Map<String, Long> recorded = observe("history.db");
    assertThat(recorded.size(), greaterThan(1000));
    assertThat(observe("all/tides/stop_visits.csv", "all/tides/trips_performed.csv"), is(recorded));
    Map<String, Long> again = observe("all/tides/vehicle_locations.csv");
    assertThat(again.keySet(), is(recorded.keySet()));
    again.forEach((visit, time) -> assertThat((double) time, closeTo(recorded.get(visit), 1)));
    assertThat(
        said.toString(),
        both(containsString(" typical delays")).and(not(containsString("\n0 typical"))));
  }

  @Test
  void periodLimitsTheServiceDates() {
    assertThat(export("day", "--from", "2025-03-04", "--to", "2025-03-04", "--gzip"), is(0));
    for (String table : List.of("stop_visits", "trips_performed", "vehicle_locations")) {
      Set<String> dates = new HashSet<>();
      CsvFile.read(
          folder.resolve("day/tides/" + table + ".csv.gz"),
          List.of(),
          row -> dates.add(row.literal("service_date")));
      assertThat(dates, contains("2025-03-04"));
    }
  }

  @Test
  void periodWithoutVisitsIsRefusedAndWritesNothing() {
    assertThat(export("none", "--from", "2026-01-01"), is(2));
    assertThat(said.toString(), containsString("it holds 2025-03-03 to 2025-03-07"));
    assertThat(Files.exists(folder.resolve("none")), is(false));
  }

  private int export(String out, String... more) {
    List<String> arguments = new ArrayList<>(List.of(more));
    arguments.addAll(List.of("--history", place("history.db"), "--out", place(out)));
    return run("export", arguments);
  }

  private Map<String, Long> observe(String... history) {
    List<String> arguments = new ArrayList<>(List.of("--out", place("observed.csv"), "--history"));
    Stream.of(history).map(ExportCommandTest::place).forEach(arguments::add);
    assertThat(run("observe", arguments), is(0));
    Map<String, Long> times = new HashMap<>();
    CsvFile.read(
        folder.resolve("observed.csv"),
        List.of(),
        row ->
            times.put(
                row.getText("service_date")
                    + row.getText("trip_id_performed")
                    + row.getText("stop_id"),
                row.getTime(
                    row.findText("actual_arrival_time") == null
                        ? "actual_departure_time"
                        : "actual_arrival_time",
                    CITY.timetable().zone())));
    return times;
  }

  private int run(String command, List<String> options) {
    String[] arguments =
        Stream.concat(Stream.of(command, "--gtfs", place("gtfs.zip")), options.stream())
            .toArray(String[]::new);
    return ArrivalsCommand.commandLine()
        .setOut(new PrintWriter(said))
        .setErr(new PrintWriter(said))
        .execute(arguments);
  }

  private static String place(String name) {
    return folder.resolve(name).toString();
  }
}
