package org.otparrivals.benchmarks.transfers;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.otparrivals.bundle.Bundle;
import org.otparrivals.calendar.ServiceCalendar;
import org.otparrivals.cli.Progress;
import org.otparrivals.day.DayTypes;
import org.otparrivals.engine.Engine;
import org.otparrivals.engine.EngineSettings;
import org.otparrivals.evaluation.Backtest;
import org.otparrivals.history.RecordedHistory;
import org.otparrivals.input.BadInputException;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.pipeline.LoadedModels;
import org.otparrivals.replay.Polls;
import org.otparrivals.replay.Replay;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.transfer.DelayHistory;
import org.otparrivals.transfer.DelayTable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The recorded days that a transfer benchmark replays, learning from those before them. */
final class RecordedDays {
  private static final int FIRST_HOUR = 7;
  private static final int LAST_HOUR = 21;

  /** Hears what a server would have known at one moment. */
  interface Listener {
    void at(long now, Engine engine, DelayTable delays);
  }

  @Parameters(
      paramLabel = "DIR",
      description = "Holds gtfs.zip, and vehicle_locations.csv.gz or stop_visits.csv.gz.")
  private Path directory = Path.of("");

  @Option(
      names = "--models",
      paramLabel = "DIR",
      description = "A bundle written by arrivals train.")
  private @Nullable Path models;

  @Option(
      names = "--from",
      required = true,
      paramLabel = "DATE",
      description = "The first day to score.")
  private LocalDate from = LocalDate.EPOCH;

  @Option(
      names = "--to",
      required = true,
      paramLabel = "DATE",
      description = "The last day to score.")
  private LocalDate to = LocalDate.EPOCH;

  Path gtfs() {
    return directory.resolve("gtfs.zip").toAbsolutePath();
  }

  /** Moments so many seconds apart through the daytime of each day. */
  List<Long> listMoments(Timetable timetable, int everySeconds) {
    if (to.isBefore(from)) {
      throw new BadInputException("--to " + to + " is before --from " + from);
    }
    return from.datesUntil(to.plusDays(1))
        .flatMap(
            date ->
                IntStream.iterate(
                        FIRST_HOUR * 3600,
                        time -> time < LAST_HOUR * 3600,
                        time -> time + everySeconds)
                    .mapToObj(time -> timetable.dayStart(date) + time))
        .toList();
  }

  private List<Path> listHistory() {
    List<Path> files =
        Stream.of("vehicle_locations.csv.gz", "stop_visits.csv.gz")
            .map(directory::resolve)
            .filter(Files::exists)
            .toList();
    if (files.isEmpty()) {
      throw new BadInputException(
          directory + ": has neither vehicle_locations.csv.gz nor stop_visits.csv.gz");
    }
    return files;
  }

  /** Stops at each moment, and returns what the vehicles went on to do. */
  ActualTimes replay(Timetable timetable, List<Long> moments, Listener listener) {
    Bundle bundle = models == null ? null : Bundle.open(models);
    DayTypes dayTypes =
        bundle == null ? DayTypes.WEEKDAYS : new ServiceCalendar(bundle.surroundings().calendar());
    DropCounts drops = new DropCounts();
    Engine engine = new Engine(timetable, dayTypes, EngineSettings.DEFAULT, drops);
    ActualTimes actual = new ActualTimes(from);
    DelayHistory delays = new DelayHistory(timetable, dayTypes);
    engine.onVisit(delays::learn);
    engine.onVisit(actual::add);
    Replay replay = new Replay(engine);
    Polls.scoreFrom(timetable.dayStart(from) - Backtest.RUN_UP_SECONDS, replay, engine);
    moments.forEach(moment -> replay.at(moment, now -> listener.at(now, engine, delays.table())));
    try (LoadedModels loaded = bundle == null ? LoadedModels.none() : LoadedModels.load(bundle);
        RecordedHistory history = RecordedHistory.open(listHistory(), timetable, drops);
        Progress progress = new Progress("Replaying")) {
      engine.use(loaded.models());
      replay.run(history, timetable.dayStart(to.plusDays(1)), progress);
    }
    return actual;
  }
}
