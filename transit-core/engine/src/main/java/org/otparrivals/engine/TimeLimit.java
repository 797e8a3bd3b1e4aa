package org.otparrivals.engine;

import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.otparrivals.prediction.Outlook;

/**
 * Runs one trained model against a deadline. A model that misses it loses its access to the live
 * state, and is left out until it returns, so that no work queues behind it.
 */
final class TimeLimit {
  private final String name;
  private final Health health;
  private final AtomicBoolean busy = new AtomicBoolean();

  TimeLimit(String name, Health health) {
    this.name = name;
    this.health = health;
  }

  /** The work reads its trips through the function that it is given. Empty if it is too slow. */
  <T> Optional<T> run(long deadlineNanos, Function<Function<Outlook, Outlook>, T> work) {
    long leftNanos = deadlineNanos - System.nanoTime();
    if (health.read().lastSeconds() * 1e9 < leftNanos && busy.compareAndSet(false, true)) {
      AtomicBoolean expired = new AtomicBoolean();
      CompletableFuture<T> answer = new CompletableFuture<>();
      Thread.ofPlatform()
          .daemon()
          .name("arrivals-" + name)
          .start(
              () -> {
                try {
                  T result = work.apply(trip -> trip.until(expired::get));
                  busy.set(false);
                  answer.complete(result);
                } catch (RuntimeException | Error e) {
                  busy.set(false);
                  answer.completeExceptionally(e);
                }
              });
      try {
        return Optional.of(answer.get(leftNanos, TimeUnit.NANOSECONDS));
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      } catch (ExecutionException e) {
        health.failed(Objects.requireNonNullElse(e.getCause(), e));
        return Optional.empty();
      } catch (TimeoutException e) {
        health.overran(leftNanos / 1e9);
      } finally {
        expired.set(true);
      }
    }
    health.shed();
    return Optional.empty();
  }
}
