package org.otparrivals.history;

import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.SortedSet;
import java.util.function.ToLongFunction;

/**
 * Decides which days of a history are old enough to delete. It does not trust the clock alone,
 * which can be years ahead.
 */
final class Expiry {
  /** Of visits and of reports, each time the history is pruned. */
  static final int MOST_DAYS_DELETED = 7;

  private static final int LONGEST_USUAL_GAP_DAYS = 7;
  private static final int DAYS_TO_CONFIRM_A_GAP = 3;

  private Expiry() {}

  /**
   * The date from which ages are counted: the clock's, but at most the day after the newest
   * recorded one. Days after a long gap may have been stamped by a wrong clock, so they count only
   * once several have been recorded.
   */
  static LocalDate findToday(LocalDate byClock, SortedSet<LocalDate> recorded) {
    List<LocalDate> past = List.copyOf(recorded.headSet(byClock.plusDays(1)));
    if (past.isEmpty()) {
      return byClock;
    }
    int newest = past.size() - 1;
    for (int i = newest; i > 0 && newest - i + 1 < DAYS_TO_CONFIRM_A_GAP; i--) {
      if (ChronoUnit.DAYS.between(past.get(i - 1), past.get(i)) > LONGEST_USUAL_GAP_DAYS) {
        newest = i - 1;
      }
    }
    return past.get(newest).isBefore(byClock) ? past.get(newest).plusDays(1) : byClock;
  }

  /** The oldest of the days, given in order, that have been kept for long enough. */
  static List<LocalDate> select(
      List<LocalDate> days, LocalDate today, ToLongFunction<LocalDate> keptDays) {
    return days.stream()
        .filter(day -> ChronoUnit.DAYS.between(day, today) > keptDays.applyAsLong(day))
        .limit(MOST_DAYS_DELETED)
        .toList();
  }
}
