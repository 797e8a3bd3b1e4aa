package org.otparrivals.live;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.lessThan;

import java.time.Duration;
import java.util.function.LongConsumer;

/** Lets a source run through simulated time without waiting, as far as the test allows. */
final class SteppedClock implements ServiceClock {
  private final LongConsumer beforeWaking;
  private volatile long now;
  private volatile long errorMillis;
  private long limit;
  private long parkedUntil = Long.MIN_VALUE;

  SteppedClock(long seconds, LongConsumer beforeWaking) {
    now = seconds * 1000;
    limit = now;
    this.beforeWaking = beforeWaking;
  }

  @Override
  public long millis() {
    return now + errorMillis;
  }

  @Override
  public long monotonicMillis() {
    return now;
  }

  /** Sets the wall clock off the true time, which the feed keeps. */
  void setWrongBy(long seconds) {
    errorMillis = seconds * 1000;
  }

  @Override
  public synchronized void sleepUntil(long wallMillis) throws InterruptedException {
    long millis = wallMillis - errorMillis;
    while (millis > limit) {
      parkedUntil = millis;
      notifyAll();
      wait();
    }
    now = Math.max(now, millis);
    beforeWaking.accept(now / 1000);
  }

  /** Returns once the source has run every cycle up to then. */
  synchronized void runFor(long seconds) throws InterruptedException {
    limit += seconds * 1000;
    notifyAll();
    long deadline = System.nanoTime() + Duration.ofMinutes(2).toNanos();
    while (parkedUntil <= limit) {
      assertThat("the source is stuck", System.nanoTime(), lessThan(deadline));
      wait(100);
    }
  }

  /** Time passes, but the source's thread stays where it is. */
  void jump(long seconds) {
    now += seconds * 1000;
  }
}
