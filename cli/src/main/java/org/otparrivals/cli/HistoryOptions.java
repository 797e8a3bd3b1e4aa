package org.otparrivals.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.otparrivals.engine.EngineSettings;
import org.otparrivals.gtfs.GtfsLoader;
import org.otparrivals.history.RecordedHistory;
import org.otparrivals.hours.PlainLinkTimes;
import org.otparrivals.input.BadInputException;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.tracking.Tracker;
import org.otparrivals.tracking.TrackerSettings;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The timetable and recorded history that several commands read. */
final class HistoryOptions {
  @Mixin private PlannerFolder planner = new PlannerFolder();

  @Option(names = "--gtfs", paramLabel = "G", description = "The GTFS zip or folder.")
  private @Nullable Path gtfs;

  @Option(
      names = "--history",
      arity = "1..*",
      paramLabel = "H",
      description =
          "TIDES vehicle_locations or stop_visits CSV, a folder of recorded GTFS-Realtime files, a history database, or for train plain link times.")
  private List<Path> paths = new ArrayList<>();

  @Option(
      names = "--stop-radius",
      paramLabel = "METERS",
      description =
          "Arrival is passing this far before a stop, departure this far after it (default: ${DEFAULT-VALUE}).")
  private double stopRadiusMeters = TrackerSettings.DEFAULT.stopRadiusMeters();

  private final DropCounts drops = new DropCounts();

  Path gtfs() {
    return gtfs == null ? planner.getTimetable() : gtfs;
  }

  List<Path> paths() {
    return paths.isEmpty() ? List.of(planner.getHistory()) : paths;
  }

  DropCounts drops() {
    return drops;
  }

  Timetable loadTimetable() {
    return GtfsLoader.load(gtfs());
  }

  RecordedHistory open(Timetable timetable) {
    return RecordedHistory.open(paths(), timetable, drops);
  }

  /** The files of plain link times, which no engine can replay. */
  List<Path> listLinkTimes() {
    return paths().stream().filter(PlainLinkTimes::isSuchFile).toList();
  }

  RecordedHistory openWithout(List<Path> linkTimes, Timetable timetable) {
    return RecordedHistory.open(
        paths().stream().filter(path -> !linkTimes.contains(path)).toList(), timetable, drops);
  }

  EngineSettings engineSettings() {
    if (!(stopRadiusMeters >= 0 && stopRadiusMeters <= 500)) {
      throw new BadInputException(
          "--stop-radius must be from 0 to 500 metres, not " + stopRadiusMeters);
    }
    TrackerSettings usual = TrackerSettings.DEFAULT;
    return EngineSettings.DEFAULT.withTracker(
        new TrackerSettings(stopRadiusMeters, usual.offRouteMeters(), usual.silenceSeconds()));
  }

  void printDrops(PrintWriter err) {
    drops
        .byReason()
        .forEach(
            (reason, count) ->
                err.printf("Dropped %d: %s, e.g. %s%n", count.count(), reason, count.example()));
    err.flush();
  }

  /**
   * Says what was left out and, if that was most of it, the likely cause. Fails if it was
   * everything.
   */
  void reportDrops(Tracker tracker, PrintWriter err) {
    printDrops(err);
    tracker.quality().findProblem().ifPresent(problem -> err.println("Warning: " + problem));
    err.flush();
    if (tracker.matches().reports() > 0
        && tracker.matches().matched() == 0
        && tracker.usage().used() == 0) {
      throw new BadInputException(paths().getFirst() + ": no report matches a trip of " + gtfs());
    }
  }
}
