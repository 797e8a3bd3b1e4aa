package org.otparrivals.maintenance;

import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import org.otparrivals.engine.Engine;
import org.otparrivals.history.HistoryStore;
import org.otparrivals.observation.Observation;
import org.otparrivals.timetable.Timetable;

/**
 * Brings a new engine to where the last one was. Older visits teach it the links; the last hours'
 * reports are replayed for the trips under way, the members' weights and the calibration. Both
 * reach back less far for a large fleet, so that a start stays short.
 */
public final class HistoryRestorer {
  private static final int HOUR = 3600;
  private static final int MOST_VISITS = 4_000_000;
  private static final int MOST_REPORTS = 700_000;
  private static final int LATE_REPORT_SECONDS = 60;
  private static final int SAMPLE_SECONDS = 600;
  private static final int SHORTEST_REPLAY_SECONDS = 600;
  private static final int LONGEST_REPLAY_SECONDS = 12 * 3600;

  private final HistoryStore history;
  private final Engine engine;
  private final Consumer<Observation> observer;

  private HistoryRestorer(HistoryStore history, Engine engine, Consumer<Observation> observer) {
    this.history = history;
    this.engine = engine;
    this.observer = observer;
  }

  /** The observer passes each stored observation on to the engine. */
  public static void restore(Path file, Engine engine, Consumer<Observation> observer, long now) {
    if (file.toFile().length() > 0) {
      // Opened for writing, so that SQLite can recover the log that a killed process left.
      try (HistoryStore history = HistoryStore.open(file)) {
        new HistoryRestorer(history, engine, observer).restore(now);
      }
    }
  }

  /** Only the visits, for a worker that rebuilds its trips from Kafka's log. */
  public static void restoreVisits(Path file, Consumer<Observation> observer, long now) {
    if (file.toFile().length() > 0) {
      try (HistoryStore history = HistoryStore.open(file)) {
        history
            .findVisitPeriod(0, now)
            .ifPresent(visits -> history.readVisits(firstMoment(history, visits), now, observer));
      }
    }
  }

  /** Whether the reports since a state was saved are few enough to replay. */
  public static boolean canCatchUp(Path file, long savedAt, long now) {
    try (HistoryStore history = HistoryStore.open(file)) {
      return history.countReports(savedAt + 1, now) <= MOST_REPORTS;
    }
  }

  /** Replays what came after a state was saved. The tracker drops the few that it has had. */
  public static void catchUp(Path file, long savedAt, Consumer<Observation> observer, long now) {
    try (HistoryStore history = HistoryStore.open(file)) {
      if (history
          .findReportPeriod(savedAt + 1, now)
          .filter(all -> all.until() > savedAt)
          .isPresent()) {
        history.readReports(savedAt - LATE_REPORT_SECONDS, now, observer);
      }
    }
  }

  private void restore(long now) {
    Optional<HistoryStore.Period> reports = history.findReportPeriod(0, now).map(this::lastHours);
    long replayFrom = reports.map(HistoryStore.Period::from).orElse(now + 1);
    long replayUntil = reports.map(HistoryStore.Period::until).orElse(now);
    history
        .findVisitPeriod(0, now)
        .ifPresent(
            visits -> history.readVisits(firstMoment(history, visits), replayFrom - 1, observer));
    // Reports of a timetable since replaced match nothing, but their visits still hold.
    Timetable timetable = engine.timetable();
    history.readVisits(
        replayFrom,
        replayUntil,
        visit -> {
          if (timetable.findTrip(visit.journey().tripId()).isEmpty()) {
            observer.accept(visit);
          }
        });
    int round = engine.settings().scoringSeconds();
    long[] nextRound = {Math.ceilDiv(replayFrom, round) * round};
    history.readReports(
        replayFrom,
        replayUntil,
        report -> {
          if (report.time() > nextRound[0]) {
            engine.score(nextRound[0]);
            nextRound[0] = Math.ceilDiv(report.time(), round) * round;
          }
          observer.accept(report);
        });
    if (nextRound[0] == replayUntil) {
      engine.score(replayUntil);
    }
    history.readVisits(replayUntil + 1, now, observer);
  }

  private HistoryStore.Period lastHours(HistoryStore.Period all) {
    long from = all.until() - SHORTEST_REPLAY_SECONDS;
    long count = history.countReports(from, all.until());
    while (from > Math.max(all.from(), all.until() - LONGEST_REPLAY_SECONDS)) {
      count += history.countReports(from - SAMPLE_SECONDS, from - 1);
      if (count > MOST_REPORTS) {
        break;
      }
      from -= SAMPLE_SECONDS;
    }
    return new HistoryStore.Period(Math.max(from, all.from()), all.until());
  }

  private static long firstMoment(HistoryStore history, HistoryStore.Period all) {
    long from = all.until() + 1;
    for (long count = 0; from > all.from() && count < MOST_VISITS; from -= HOUR) {
      count += history.countVisits(from - HOUR, from - 1);
    }
    return from;
  }
}
