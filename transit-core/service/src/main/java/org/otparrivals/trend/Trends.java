package org.otparrivals.trend;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.otparrivals.evaluation.Baseline;
import org.otparrivals.evaluation.PairedErrors;
import org.otparrivals.evaluation.Verdict;

/** The sums of each measure by slot. Times are epoch seconds. Thread-safe. */
public final class Trends {
  public static final int SLOT_SECONDS = 900;
  public static final int DAYS = 30;

  private static final int KEPT_SLOTS = (DAYS + 1) * 86_400 / SLOT_SECONDS;

  /** So many samples and their total. */
  public record Sum(long count, double total) {
    static final Sum NONE = new Sum(0, 0);

    /** NaN without a sample. */
    public double mean() {
      return total / count;
    }

    Sum plus(Sum other) {
      return new Sum(count + other.count, total + other.total);
    }
  }

  record Entry(Measure measure, long slot, Sum sum) {}

  private final Map<Measure, NavigableMap<Long, Sum>> sums = new EnumMap<>(Measure.class);

  /** Over the slots that begin from one moment to before another. */
  public synchronized Sum sum(Measure measure, long from, long until) {
    return slotsOf(measure).subMap(from, until).values().stream().reduce(Sum.NONE, Sum::plus);
  }

  /** One for each baseline that has predicted anything since a moment. */
  public synchronized List<Verdict> listVerdicts(long from) {
    List<Verdict> verdicts = new ArrayList<>();
    for (Baseline baseline : Baseline.values()) {
      Map<Long, PairedErrors> byHour = new TreeMap<>();
      Map<Long, Sum> ours = slotsOf(Measure.errorBeside(baseline));
      slotsOf(Measure.errorOf(baseline))
          .tailMap(from)
          .forEach(
              (slot, theirs) ->
                  byHour.merge(
                      slot / 3600,
                      new PairedErrors(
                          theirs.count, ours.getOrDefault(slot, Sum.NONE).total, theirs.total),
                      PairedErrors::plus));
      Verdict.of(baseline, byHour.values()).ifPresent(verdicts::add);
    }
    return verdicts;
  }

  synchronized void add(Measure measure, long time, Sum sum) {
    slotsOf(measure).merge(time - Math.floorMod(time, SLOT_SECONDS), sum, Sum::plus);
  }

  synchronized List<Entry> listEntries() {
    List<Entry> entries = new ArrayList<>();
    sums.forEach(
        (measure, slots) ->
            slots.forEach((slot, sum) -> entries.add(new Entry(measure, slot, sum))));
    return entries;
  }

  /**
   * Keeps a month's worth of the latest slots, and returns the first one kept. It counts slots and
   * not their age, so that a clock that is wrongly set ahead deletes nothing.
   */
  synchronized long prune() {
    NavigableSet<Long> used = new TreeSet<>();
    sums.values().forEach(slots -> used.addAll(slots.keySet()));
    long first = Iterables.get(used.descendingSet(), KEPT_SLOTS - 1, Long.MIN_VALUE);
    sums.values().forEach(slots -> slots.headMap(first).clear());
    return first;
  }

  private NavigableMap<Long, Sum> slotsOf(Measure measure) {
    return sums.computeIfAbsent(measure, _ -> new TreeMap<>());
  }
}
