package org.otparrivals.benchmarks;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.otparrivals.bundle.Bundle;
import org.otparrivals.calendar.ServiceCalendar;
import org.otparrivals.engine.Engine;
import org.otparrivals.engine.EngineSettings;
import org.otparrivals.gtfs.GtfsLoader;
import org.otparrivals.history.RecordedHistory;
import org.otparrivals.input.BadInputException;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.timetable.Timetable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A folder with a timetable and its recorded history, and the days to test on. */
final class RecordedCity {
  @Parameters(
      paramLabel = "DIR",
      description =
          "Holds gtfs.zip, and TIDES vehicle_locations or stop_visits as .csv or .csv.gz.")
  private Path directory = Path.of("");

  @Option(
      names = "--from",
      paramLabel = "DATE",
      description = "The first test day (default: the day before the last).")
  private @Nullable LocalDate from;

  @Option(
      names = "--to",
      paramLabel = "DATE",
      description = "The last test day (default: the timetable's last).")
  private @Nullable LocalDate to;

  Timetable loadTimetable() {
    return GtfsLoader.load(directory.resolve("gtfs.zip"));
  }

  RecordedHistory open(Timetable timetable) {
    List<Path> files =
        Stream.of("vehicle_locations", "stop_visits")
            .flatMap(table -> Stream.of(table + ".csv", table + ".csv.gz"))
            .map(directory::resolve)
            .filter(Files::exists)
            .toList();
    if (files.isEmpty()) {
      throw new BadInputException(directory + ": has neither vehicle_locations nor stop_visits");
    }
    return RecordedHistory.open(files, timetable, new DropCounts());
  }

  /** An engine that labels days as the bundle's training did. */
  static Engine newEngine(Timetable timetable, Bundle bundle) {
    return new Engine(
        timetable,
        new ServiceCalendar(bundle.surroundings().calendar()),
        EngineSettings.DEFAULT,
        new DropCounts());
  }

  LocalDate from(Timetable timetable) {
    return from == null ? to(timetable).minusDays(1) : from;
  }

  LocalDate to(Timetable timetable) {
    return to == null ? timetable.listServiceDates().getLast() : to;
  }

  long lastMoment(Timetable timetable) {
    return timetable.dayStart(to(timetable).plusDays(1)) - 1;
  }
}
