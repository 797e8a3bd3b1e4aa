package org.otparrivals.benchmarks.soak;

import java.time.Duration;
import java.util.concurrent.Semaphore;
import org.otparrivals.live.ServiceClock;

/**
 * Simulated time. The source runs a cycle when the benchmark asks for one, and no time passes in
 * it. The source's wall clock can be set wrong, while the city keeps the true time.
 */
final class SoakClock implements ServiceClock {
  private final Semaphore wake = new Semaphore(0);
  private final Semaphore asleep = new Semaphore(0);
  private volatile long seconds;
  private volatile long errorSeconds;
  private boolean started;

  SoakClock(long seconds) {
    this.seconds = seconds;
  }

  @Override
  public long millis() {
    return 1000 * (seconds + errorSeconds);
  }

  @Override
  public long monotonicMillis() {
    return 1000 * seconds;
  }

  long trueSeconds() {
    return seconds;
  }

  /** Closing the result sets the clock right again. */
  AutoCloseable setWrongBy(Duration error) {
    errorSeconds = error.toSeconds();
    return () -> errorSeconds = 0;
  }

  @Override
  public void sleepUntil(long millis) throws InterruptedException {
    asleep.release();
    wake.acquire();
  }

  /** Returns when the source has finished a cycle at that time. */
  void cycleAt(long time) throws InterruptedException {
    if (!started) {
      started = true;
      asleep.acquire();
    }
    seconds = time;
    wake.release();
    asleep.acquire();
  }
}
