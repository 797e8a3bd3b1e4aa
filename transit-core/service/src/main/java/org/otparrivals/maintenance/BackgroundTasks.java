package org.otparrivals.maintenance;

import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** Runs our work on daemon threads, which never keep the planner's process alive. */
public final class BackgroundTasks {
  private BackgroundTasks() {}

  public static Thread start(String name, Runnable work) {
    return Thread.ofPlatform().daemon().name("arrivals-" + name).start(work);
  }

  public static <T> CompletableFuture<T> supply(String name, Supplier<T> work) {
    return CompletableFuture.supplyAsync(work, task -> start(name, task));
  }
}
