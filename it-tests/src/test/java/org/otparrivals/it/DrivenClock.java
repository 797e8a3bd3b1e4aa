package org.otparrivals.it;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.lessThan;

import java.time.Duration;
import org.otparrivals.live.ServiceClock;

/**
 * The clock of an embedded planner. Its sources run one cycle each time that the test wakes them.
 */
final class DrivenClock implements ServiceClock {
  private volatile long millis;
  private long round;
  private int waiting;

  DrivenClock(long seconds) {
    set(seconds);
  }

  /** Moves the time, but wakes nobody. */
  void set(long seconds) {
    millis = 1000 * seconds;
  }

  /** Returns once each of so many sources has run a cycle. */
  synchronized void runCycle(int sources) throws InterruptedException {
    awaitSleeping(sources);
    waiting = 0;
    round++;
    notifyAll();
    awaitSleeping(sources);
  }

  synchronized void awaitSleeping(int sources) throws InterruptedException {
    long deadline = System.nanoTime() + Duration.ofMinutes(2).toNanos();
    while (waiting < sources) {
      assertThat("a source is stuck", System.nanoTime(), lessThan(deadline));
      wait(100);
    }
  }

  @Override
  public long millis() {
    return millis;
  }

  @Override
  public synchronized void sleepUntil(long ignored) throws InterruptedException {
    long own = round;
    waiting++;
    notifyAll();
    while (round == own) {
      wait();
    }
  }
}
