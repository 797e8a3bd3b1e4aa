package org.otparrivals.plugin;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.micrometer.core.instrument.Metrics;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.otparrivals.status.Problem;
import org.otparrivals.status.ProblemLog;

/** Catches our exceptions before they reach a rider, and counts them in a {@link ProblemLog}. */
@Singleton
public final class Faults {
  private final ProblemLog log =
      new ProblemLog("Planning goes on without otp-arrivals", () -> Instant.now().getEpochSecond());

  /** The result of some work, or the fallback if it throws. */
  public <T extends @Nullable Object> T orElse(String place, Supplier<T> work, T fallback) {
    try {
      return work.get();
    } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
      log.count(place, e);
      Metrics.counter("arrivals.planner.faults", "place", place).increment();
      return fallback;
    }
  }

  public void guard(String place, Runnable work) {
    orElse(
        place,
        () -> {
          work.run();
          return true;
        },
        false);
  }

  public ObjectNode status() {
    ObjectNode status = JsonNodeFactory.instance.objectNode();
    for (Problem fault : log.list()) {
      status.putObject(fault.name()).put("count", fault.count()).put("last", fault.message());
    }
    return status;
  }
}
