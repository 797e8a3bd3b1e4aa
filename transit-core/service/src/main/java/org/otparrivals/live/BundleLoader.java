package org.otparrivals.live;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.otparrivals.input.BadInputException;
import org.otparrivals.maintenance.BackgroundTasks;
import org.otparrivals.maintenance.FileStamp;
import org.otparrivals.maintenance.NativeMemory;
import org.otparrivals.retraining.BundleShelf;
import org.otparrivals.status.ProblemKind;
import org.otparrivals.status.ProblemLog;
import org.otparrivals.timetable.Timetable;

/** Keeps an engine on the bundle that should be in use, loading each new one in the background. */
final class BundleLoader implements AutoCloseable {
  private static final int RETRY_SECONDS = 600;

  private record Loaded(FileStamp stamp, LoadedBundle bundle) {
    Path path() {
      return stamp.path();
    }
  }

  private final FeedSetup setup;
  private final BundleShelf shelf;
  private final Problems problems;
  private Optional<FileStamp> tried = Optional.empty();
  private boolean shelfIsSound;
  private long retryAt = Long.MAX_VALUE;
  private @Nullable CompletableFuture<Loaded> loading;
  private @Nullable Loaded inUse;

  BundleLoader(FeedSetup setup, Problems problems) {
    this.setup = setup;
    this.problems = problems;
    shelf = BundleShelf.of(setup.config(), setup.feed());
  }

  /** Starts loading if another bundle is wanted, and swaps it in if it is ready within the wait. */
  void update(FeedEngine engine, long now, Duration wait) throws InterruptedException {
    if (loading == null) {
      startLoading(engine, now);
    }
    if (loading == null) {
      return;
    }
    try {
      swap(engine, loading.get(wait.toMillis(), TimeUnit.MILLISECONDS));
      loading = null;
    } catch (ExecutionException e) {
      loading = null;
      retryAt = now + RETRY_SECONDS;
      String fallback = inUse == null ? "the simple predictors" : inUse.path().toString();
      problems.raise(
          ProblemKind.BUNDLE,
          ProblemLog.explain(Objects.requireNonNullElse(e.getCause(), e))
              + "; going on with "
              + fallback);
    } catch (TimeoutException e) {
      // A later cycle picks it up.
    }
  }

  /** Whether the wanted bundle, if any, is the one in use. */
  boolean isSettled() {
    return loading == null && retryAt == Long.MAX_VALUE && shelfIsSound;
  }

  /** A bundle is loaded for one timetable, so a new timetable needs it loaded again. */
  void startAfresh() {
    close();
    tried = Optional.empty();
  }

  /** Differs for any other bundle, and once this one's files are replaced. */
  String identifyBundle() {
    return inUse == null ? "" : inUse.stamp().toString();
  }

  /** Null while only the simple predictors run. */
  @Nullable ObjectNode describeBundle() {
    if (inUse == null) {
      return null;
    }
    ObjectNode description = JsonNodeFactory.instance.objectNode();
    inUse.bundle().describe(description.put("name", String.valueOf(inUse.path().getFileName())));
    return description;
  }

  @Override
  public void close() {
    if (loading != null) {
      var _ = loading.thenAccept(BundleLoader::discard);
    }
    discard(inUse);
    loading = null;
    inUse = null;
  }

  private void startLoading(FeedEngine engine, long now) {
    Optional<FileStamp> wanted;
    try {
      wanted = shelf.findBundleInUse().map(FileStamp::of);
      shelfIsSound = true;
      problems.clear(ProblemKind.SHELF);
    } catch (BadInputException e) {
      shelfIsSound = false;
      problems.raise(ProblemKind.SHELF, ProblemLog.explain(e));
      return;
    }
    if (wanted.equals(tried) && now < retryAt) {
      return;
    }
    tried = wanted;
    retryAt = Long.MAX_VALUE;
    if (wanted.isEmpty()) {
      swap(engine, null);
    } else {
      FileStamp stamp = wanted.get();
      Timetable timetable = engine.engine().timetable();
      loading =
          BackgroundTasks.supply(
              "bundle",
              () -> new Loaded(stamp, setup.library().load(setup, stamp.path(), timetable)));
    }
  }

  private void swap(FeedEngine engine, @Nullable Loaded next) {
    engine.use(next == null ? null : next.bundle());
    discard(inUse);
    inUse = next;
    problems.clear(ProblemKind.BUNDLE);
  }

  /** Closing waits for a model that is still running, which a cycle must not do. */
  private static void discard(@Nullable Loaded old) {
    if (old != null) {
      BackgroundTasks.start(
          "bundle",
          () -> {
            old.bundle().close();
            NativeMemory.trim();
          });
    }
  }
}
