package org.otparrivals.observation;

import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/** Counts data that could not be used, by reason, with the latest example. Thread-safe. */
public final class DropCounts {
  private static final int EXAMPLE_LENGTH = 200;

  /** How often one reason applied. */
  public record Count(long count, String example) {}

  private final Map<String, Count> counts = new ConcurrentHashMap<>();
  private final AtomicLong reports = new AtomicLong();

  public void add(DropReason reason, String example) {
    add(reason.text(), example);
  }

  /** The reason must come from a fixed set; whatever the feed said belongs in the example. */
  public void add(String reason, String example) {
    reports.incrementAndGet();
    count(reason, example);
  }

  /**
   * Counts a part of a report, such as one of its stops, that was left out of an otherwise used
   * one.
   */
  public void addPart(DropReason reason, String example) {
    count(reason.text(), example);
  }

  /** How many whole reports were dropped, for any reason. */
  public long countReports() {
    return reports.get();
  }

  private void count(String reason, String example) {
    String shortened = example.substring(0, Math.min(example.length(), EXAMPLE_LENGTH));
    counts.merge(
        reason, new Count(1, shortened), (old, _) -> new Count(old.count() + 1, shortened));
  }

  public void clear() {
    counts.clear();
    reports.set(0);
  }

  public Map<String, Count> byReason() {
    return new TreeMap<>(counts);
  }
}
