package org.otparrivals.observation;

import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;

/** Counts data that could not be used, by reason, with the latest example. Thread-safe. */
public final class DropCounts {
  private static final int EXAMPLE_LENGTH = 200;

  /** How often one reason applied. */
  public record Count(long count, String example) {}

  private final Map<String, Count> counts = new ConcurrentHashMap<>();

  /** The reason must come from a fixed set; whatever the feed said belongs in the example. */
  public void add(String reason, String example) {
    String shortened = example.substring(0, Math.min(example.length(), EXAMPLE_LENGTH));
    counts.merge(
        reason, new Count(1, shortened), (old, _) -> new Count(old.count() + 1, shortened));
  }

  public void clear() {
    counts.clear();
  }

  public Map<String, Count> byReason() {
    return new TreeMap<>(counts);
  }
}
