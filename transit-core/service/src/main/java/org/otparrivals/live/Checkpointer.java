package org.otparrivals.live;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.maintenance.BackgroundTasks;
import org.otparrivals.maintenance.HistoryRestorer;
import org.otparrivals.restart.SavedState;
import org.otparrivals.status.ProblemKind;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Saves a live engine's state now and then, and starts the next engine from it. */
final class Checkpointer {
  private static final Logger LOG = LoggerFactory.getLogger(Checkpointer.class);
  private static final Duration PERIOD = Duration.ofMinutes(5);

  /** A large fleet saves less often, so that saving takes a hundredth of the time at most. */
  private static final int PERIOD_PER_SAVING = 100;

  private final FeedSetup setup;
  private final Path historyFile;
  private final Path file;
  private final Problems problems;
  private long dueNanos = System.nanoTime() + PERIOD.toNanos();
  private boolean restored;

  Checkpointer(FeedSetup setup, Problems problems) {
    this.setup = setup;
    this.problems = problems;
    historyFile = setup.config().historyFile(setup.feed());
    file = historyFile.resolveSibling("state.bin");
  }

  /** Reads in the background, so that the bundle can be loaded meanwhile. */
  CompletableFuture<Optional<SavedState>> startReading(FeedEngine next) {
    restored = false;
    SavedState.Roots roots = next.listStateRoots();
    return BackgroundTasks.supply(
        "state",
        () -> {
          try {
            // Whoever moves the history away means to start afresh.
            return Files.exists(file) && historyFile.toFile().length() > 0
                ? Optional.of(
                    SavedState.read(file, roots, next.engine().timetable(), describeSettings()))
                : Optional.empty();
          } catch (IOException | LinkageError e) {
            passOver(String.valueOf(e.getMessage()));
            return Optional.empty();
          }
        });
  }

  /** From the saved state and the reports since, if it can be used; else from the history alone. */
  void restore(FeedEngine next, Optional<SavedState> saved, String bundle, long now) {
    SavedState state = saved.orElse(null);
    if (state != null && isUsable(state.label(), bundle, now) && tryToRestore(state)) {
      next.noteFreshAt(state.label().freshAt());
      HistoryRestorer.catchUp(historyFile, state.label().savedAt(), next::observe, now);
    } else {
      HistoryRestorer.restore(historyFile, next.engine(), next::observe, now);
    }
    restored = true;
  }

  boolean isDue() {
    return System.nanoTime() - dueNanos >= 0;
  }

  /**
   * Saves the engine's state, unless it could not read the history: the next start must then try
   * the history again.
   */
  void save(FeedEngine feed, String bundle, long now) {
    long start = System.nanoTime();
    try {
      if (restored && Files.exists(historyFile)) {
        SavedState.write(
            file,
            new SavedState.Label(now, feed.freshAt(), bundle),
            feed.listStateRoots(),
            feed.engine().timetable(),
            describeSettings());
      }
      problems.clear(ProblemKind.STATE);
    } catch (IOException | LinkageError e) {
      problems.raise(ProblemKind.STATE, file + ": " + e.getMessage());
    }
    long end = System.nanoTime();
    dueNanos = end + Math.max(PERIOD.toNanos(), PERIOD_PER_SAVING * (end - start));
  }

  private boolean tryToRestore(SavedState state) {
    try {
      state.restore();
      return true;
    } catch (IOException e) {
      passOver(String.valueOf(e.getMessage()));
      return false;
    }
  }

  private boolean isUsable(SavedState.Label label, String bundle, long now) {
    if (!label.bundle().equals(bundle)) {
      passOver("it is from another bundle");
    } else if (label.savedAt() > now) {
      passOver("it is from a later time");
    } else if (!HistoryRestorer.canCatchUp(historyFile, label.savedAt(), now)) {
      passOver("it is far older than the history");
    } else {
      return true;
    }
    return false;
  }

  private void passOver(String reason) {
    LOG.info("{} is not used, since {}; learning from the history instead", file, reason);
  }

  private String describeSettings() {
    ArrivalsConfig config = setup.config();
    return List.of(
            config.forecast(),
            config.models(),
            config.calendarsOf(setup.feed()),
            setup.feed().routes())
        .toString();
  }
}
