package org.otparrivals.serving;

import java.time.Duration;
import java.util.function.LongSupplier;

/**
 * Stops calling a failing server, so that cycles do not wait for it. After a few failures, one
 * request is tried in each pause.
 */
final class CircuitBreaker {
  static final int FAILURES_TO_OPEN = 3;
  static final Duration PAUSE = Duration.ofSeconds(30);

  private final LongSupplier nanoTime;
  private int failuresInARow;
  private long pausedAt;

  CircuitBreaker(LongSupplier nanoTime) {
    this.nanoTime = nanoTime;
  }

  synchronized boolean admits() {
    if (!isOpen()) {
      return true;
    }
    if (nanoTime.getAsLong() - pausedAt < PAUSE.toNanos()) {
      return false;
    }
    pausedAt = nanoTime.getAsLong();
    return true;
  }

  synchronized void succeeded() {
    failuresInARow = 0;
  }

  synchronized void failed() {
    failuresInARow = Math.min(failuresInARow + 1, FAILURES_TO_OPEN);
    pausedAt = nanoTime.getAsLong();
  }

  synchronized boolean isOpen() {
    return failuresInARow >= FAILURES_TO_OPEN;
  }
}
