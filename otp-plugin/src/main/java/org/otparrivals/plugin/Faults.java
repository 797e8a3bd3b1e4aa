package org.otparrivals.plugin;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.micrometer.core.instrument.Metrics;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps our failures from reaching a rider: counts them, logs them and lets the planner go on. */
@Singleton
public final class Faults {
  private static final Logger LOG = LoggerFactory.getLogger(Faults.class);
  private static final Duration LOG_PAUSE = Duration.ofMinutes(1);

  private record Tally(long count, String kind, Instant loggedAt) {}

  private final Map<String, Tally> byPlace = new TreeMap<>();

  /** The result of some work, or the fallback if it throws. */
  public <T extends @Nullable Object> T orElse(String place, Supplier<T> work, T fallback) {
    try {
      return work.get();
    } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
      record(place, e);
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

  public synchronized ObjectNode status() {
    ObjectNode status = JsonNodeFactory.instance.objectNode();
    byPlace.forEach(
        (place, tally) ->
            status.putObject(place).put("count", tally.count()).put("last", tally.kind()));
    return status;
  }

  private synchronized void record(String place, Throwable fault) {
    Tally before = byPlace.getOrDefault(place, new Tally(0, "", Instant.EPOCH));
    Instant loggedAt = before.loggedAt();
    if (loggedAt.plus(LOG_PAUSE).isBefore(Instant.now())) {
      LOG.error("otp-arrivals failed in {}; planning goes on without it", place, fault);
      loggedAt = Instant.now();
    }
    byPlace.put(place, new Tally(before.count() + 1, fault.getClass().getName(), loggedAt));
    Metrics.counter("arrivals.planner.faults", "place", place).increment();
  }
}
