package org.otparrivals.live;

import java.time.Duration;
import java.util.Optional;
import org.otparrivals.input.Durations;

/** Measures time that is never set back, and notices when the wall clock is set. Thread-safe. */
final class ClockStepDetector {
  /** A smaller step costs at most a report or two. */
  private static final Duration LEAST_STEP = Duration.ofSeconds(30);

  /** A clock step is over at once, so the problem stays in the status for this long. */
  private static final Duration SHOWN_FOR = Duration.ofMinutes(15);

  private final ServiceClock clock;
  private long lastWall;
  private long lastMonotonic;
  private long elapsed;
  private long steps;
  private long stepMillis;
  private long steppedAt;

  ClockStepDetector(ServiceClock clock) {
    this.clock = clock;
    lastWall = clock.millis();
    lastMonotonic = clock.monotonicMillis();
  }

  /** Since this watch was made. */
  synchronized long elapsedMillis() {
    long monotonic = clock.monotonicMillis();
    long wall = clock.millis();
    long passed = Math.max(0, monotonic - lastMonotonic);
    long step = wall - lastWall - passed;
    // A clock without a monotonic time of its own can move between the two readings.
    if (clock.monotonicMillis() - monotonic > LEAST_STEP.toMillis() / 2) {
      return elapsed + passed;
    }
    elapsed += passed;
    lastWall = wall;
    lastMonotonic = monotonic;
    if (Math.abs(step) > LEAST_STEP.toMillis()) {
      steps++;
      stepMillis = step;
      steppedAt = elapsed;
    }
    return elapsed;
  }

  synchronized long countSteps() {
    var _ = elapsedMillis();
    return steps;
  }

  synchronized Optional<String> findRecentStep() {
    if (elapsedMillis() - steppedAt > SHOWN_FOR.toMillis() || steps == 0) {
      return Optional.empty();
    }
    return Optional.of(
        "this machine's clock was set %s by %s"
            .formatted(
                stepMillis < 0 ? "back" : "forward",
                Durations.format(Math.abs(stepMillis) / 1000.0)));
  }
}
