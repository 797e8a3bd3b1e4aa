package org.otparrivals.live;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Files;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.otparrivals.history.HistoryStore;
import org.otparrivals.retraining.Attempt;
import org.otparrivals.retraining.Retrainer;

/** Once a night, in the background: prunes the history, frees memory, then retrains. */
final class NightShift implements AutoCloseable {
  /** Many planners are restarted each night with a new graph, about when this work is due. */
  private static final int CATCH_UP_SECONDS = 3 * 3600;

  private final FeedSetup setup;
  private final ZoneId zone;
  private final Problems problems;
  private final @Nullable Retrainer retrainer;
  private long dueAt;
  private CompletableFuture<Boolean> running = CompletableFuture.completedFuture(true);
  private volatile @Nullable Attempt last;

  NightShift(FeedSetup setup, ZoneId zone, Problems problems) {
    this.setup = setup;
    this.zone = zone;
    this.problems = problems;
    retrainer =
        setup
            .library()
            .findTrainerClass()
            .filter(_ -> setup.config().retraining().enabled())
            .map(main -> new Retrainer(setup.directory(), setup.config(), setup.feed(), main))
            .orElse(null);
    dueAt = firstAfter(setup.clock().seconds() - CATCH_UP_SECONDS);
  }

  void tick(long now, Predicate<LocalDate> isRare) {
    if (now < dueAt || !running.isDone() || !setup.config().history().enabled()) {
      return;
    }
    dueAt = firstAfter(now);
    if (Files.exists(setup.config().historyFile(setup.feed()))) {
      running = Background.supply("night", () -> work(now, isRare));
    }
  }

  void describe(ObjectNode status) {
    status.put("enabled", retrainer != null).put("running", !running.isDone());
    status.put("next", Instant.ofEpochSecond(dueAt).toString());
    Attempt attempt = last;
    if (attempt != null) {
      status
          .putObject("last")
          .put("name", attempt.name())
          .put("result", attempt.result().toString())
          .put("reason", attempt.reason());
    }
  }

  @Override
  public void close() {
    if (retrainer != null) {
      retrainer.close();
    }
  }

  private boolean work(long now, Predicate<LocalDate> isRare) {
    LocalDate today = LocalDate.ofInstant(Instant.ofEpochSecond(now), zone);
    try (HistoryStore history = HistoryStore.open(setup.config().historyFile(setup.feed()))) {
      history.prune(setup.config().history().toRetention(), today, zone, isRare);
      problems.clear("retention");
    } catch (RuntimeException | LinkageError e) {
      problems.raise("retention", Background.explain(e));
    }
    NativeMemory.trim();
    if (retrainer == null) {
      return true;
    }
    try {
      Attempt attempt = retrainer.run(today);
      last = attempt;
      problems.set(
          "retraining",
          Optional.of(attempt.reason()).filter(_ -> attempt.result() == Attempt.Result.FAILED));
    } catch (RuntimeException e) {
      problems.raise("retraining", Background.explain(e));
    }
    return true;
  }

  private long firstAfter(long time) {
    LocalDate date = LocalDate.ofInstant(Instant.ofEpochSecond(time), zone);
    LocalTime at = setup.config().retraining().at();
    long today = date.atTime(at).atZone(zone).toEpochSecond();
    return today > time ? today : date.plusDays(1).atTime(at).atZone(zone).toEpochSecond();
  }
}
