package org.otparrivals.live;

import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.otparrivals.history.HistoryException;
import org.otparrivals.input.BadInputException;

/** Runs our work on daemon threads, which never keep the planner's process alive. */
final class Background {
  private Background() {}

  static Thread start(String name, Runnable work) {
    return Thread.ofPlatform().daemon().name("arrivals-" + name).start(work);
  }

  static <T> CompletableFuture<T> supply(String name, Supplier<T> work) {
    return CompletableFuture.supplyAsync(work, task -> start(name, task));
  }

  /** Our own complaints about input stand as they are; anything else is named by its class. */
  static String explain(Throwable failure) {
    return failure instanceof BadInputException || failure instanceof HistoryException
        ? String.valueOf(failure.getMessage())
        : failure.toString();
  }
}
