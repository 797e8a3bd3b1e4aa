package org.otparrivals.transfer;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.otparrivals.day.DayType;
import org.otparrivals.day.DayTypes;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.timetable.Timetable;

/** Keeps a sample of recent delays from an engine's stop visits. Use it from one thread. */
public final class DelayHistory {
  private static final int SAMPLE_SIZE = 40;

  /**
   * Once a sample is full, only one visit in this many enters it, so that it spans days rather than
   * one bad hour.
   */
  private static final int THINNING = 4;

  private static final int HOLIDAY_LOOKAHEAD_DAYS = 120;
  private static final short[] NO_VISITS = {};

  private final Timetable timetable;
  private final DayTypes dayTypes;
  private final Map<DelayTable.Call, short[][]> delays = new HashMap<>();
  private LocalDate latest = LocalDate.EPOCH;
  private @Nullable DelayTable table = DelayTable.EMPTY;

  /** Only the time zone of the timetable matters: the history outlives a change of it. */
  public DelayHistory(Timetable timetable, DayTypes dayTypes) {
    this.timetable = timetable;
    this.dayTypes = dayTypes;
  }

  public void learn(StopVisit visit) {
    StopVisit.Journey journey = visit.journey();
    LocalDate date = journey.serviceDate();
    int slot =
        DelayTable.slotOf(
            dayTypes.of(date).isRestDay(), visit.scheduledArrival() - timetable.dayStart(date));
    StopVisit.Approach approach = visit.approach();
    var call =
        new DelayTable.Call(
            journey.routeId(), approach == null ? "" : approach.stopId(), visit.stopId());
    short[][] slots = delays.get(call);
    short[] sample = slots == null ? NO_VISITS : slots[slot];
    int place = sample.length / 2;
    if (place == SAMPLE_SIZE) {
      // The random choice is seeded by the visit, so that the same history always gives the same
      // table.
      place = new SplittableRandom(Math.round(visit.reached())).nextInt(THINNING * SAMPLE_SIZE);
      if (place >= SAMPLE_SIZE) {
        return;
      }
    }
    // Published tables share these arrays, so a change goes into a copy.
    short[] changed = Arrays.copyOf(sample, Math.max(sample.length, 2 * place + 2));
    double departureDelay = visit.delaySeconds();
    changed[2 * place] =
        toShort(
            Double.isNaN(visit.arrival())
                ? departureDelay
                : visit.arrival() - visit.scheduledArrival());
    changed[2 * place + 1] = toShort(departureDelay);
    short[][] copy = new short[DelayTable.SLOTS][];
    Arrays.setAll(copy, i -> i == slot ? changed : slots == null ? NO_VISITS : slots[i]);
    delays.put(call, copy);
    latest = date.isAfter(latest) ? date : latest;
    table = null;
  }

  /** What has been learned so far. It copies an index, so ask once in a few minutes. */
  public DelayTable table() {
    if (table == null) {
      Set<LocalDate> holidays =
          latest
              .minusDays(1)
              .datesUntil(latest.plusDays(HOLIDAY_LOOKAHEAD_DAYS))
              .filter(date -> dayTypes.of(date).kind().equals(DayType.HOLIDAY))
              .collect(Collectors.toSet());
      table = new DelayTable(new HashMap<>(delays), holidays);
    }
    return table;
  }

  private static short toShort(double seconds) {
    return (short) Math.clamp(Math.round(seconds), Short.MIN_VALUE, Short.MAX_VALUE);
  }
}
