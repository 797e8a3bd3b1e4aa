package org.otparrivals.maintenance;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.config.FeedConfig;
import org.otparrivals.history.HistoryStore;
import org.otparrivals.history.Retention;
import org.otparrivals.retraining.Attempt;
import org.otparrivals.retraining.Retrainer;
import org.otparrivals.status.ProblemKind;
import org.otparrivals.status.ProblemLog;
import org.otparrivals.status.RetrainingStatus;

/** Once a night, in the background: prunes the history, frees memory, then retrains. */
public final class NightlyMaintenance implements AutoCloseable {
  /** Many planners are restarted each night with a new graph, about when this work is due. */
  private static final int CATCH_UP_SECONDS = 3 * 3600;

  private final ArrivalsConfig config;
  private final Path historyFile;
  private final ZoneId zone;
  private final ProblemLog problems;
  private final @Nullable Retrainer retrainer;
  private long dueAt;
  private CompletableFuture<Boolean> running = CompletableFuture.completedFuture(true);
  private volatile @Nullable Attempt last;

  /** Without a retrainer it only prunes. */
  public NightlyMaintenance(
      ArrivalsConfig config,
      FeedConfig feed,
      @Nullable Retrainer retrainer,
      ZoneId zone,
      long now,
      ProblemLog problems) {
    this.config = config;
    historyFile = config.historyFile(feed);
    this.retrainer = retrainer;
    this.zone = zone;
    this.problems = problems;
    dueAt = firstAfter(now - CATCH_UP_SECONDS);
  }

  /** Starts the work if it is due. Rare days are kept in the history for longer. */
  public void tick(long now, Predicate<LocalDate> isRare) {
    // The clock may have been ahead when the next night was worked out.
    dueAt = Math.min(dueAt, firstAfter(now));
    if (now < dueAt || !running.isDone() || !config.history().enabled()) {
      return;
    }
    dueAt = firstAfter(now);
    if (Files.exists(historyFile)) {
      running = BackgroundTasks.supply("night", () -> work(now, isRare));
    }
  }

  public RetrainingStatus status() {
    return new RetrainingStatus(
        retrainer != null, !running.isDone(), Instant.ofEpochSecond(dueAt), last);
  }

  @Override
  public void close() {
    if (retrainer != null) {
      retrainer.close();
    }
  }

  private boolean work(long now, Predicate<LocalDate> isRare) {
    LocalDate today = LocalDate.ofInstant(Instant.ofEpochSecond(now), zone);
    LocalDate trusted = today;
    try (HistoryStore history = HistoryStore.open(historyFile)) {
      trusted = history.findTrustedDate(today, zone);
      history.prune(Retention.of(config.history()), trusted, zone, isRare);
      problems.clear(ProblemKind.RETENTION);
    } catch (RuntimeException | LinkageError e) {
      problems.raise(ProblemKind.RETENTION, ProblemLog.explain(e));
    }
    NativeMemory.trim();
    // Without recent records there is nothing new to learn, and the date may be wrong.
    if (retrainer == null || trusted.isBefore(today.minusWeeks(1))) {
      return true;
    }
    try {
      Attempt attempt = retrainer.run(today);
      last = attempt;
      problems.set(
          ProblemKind.RETRAINING,
          Optional.of(attempt.reason()).filter(_ -> attempt.result() == Attempt.Result.FAILED));
    } catch (RuntimeException e) {
      problems.raise(ProblemKind.RETRAINING, ProblemLog.explain(e));
    }
    return true;
  }

  private long firstAfter(long time) {
    LocalDate date = LocalDate.ofInstant(Instant.ofEpochSecond(time), zone);
    LocalTime at = config.retraining().at();
    long today = date.atTime(at).atZone(zone).toEpochSecond();
    return today > time ? today : date.plusDays(1).atTime(at).atZone(zone).toEpochSecond();
  }
}
