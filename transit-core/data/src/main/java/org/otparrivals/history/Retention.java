package org.otparrivals.history;

import java.time.LocalDate;
import java.util.function.Predicate;
import org.otparrivals.config.HistoryConfig;

/**
 * How many days of history are kept.
 *
 * @param visitDays stop visits, which the links learn from
 * @param rareVisitDays the visits and reports of holidays and other rare days, of which a year has
 *     one example
 * @param reportDays raw reports, which the networks train on
 */
public record Retention(long visitDays, long rareVisitDays, long reportDays) {
  public static Retention of(HistoryConfig config) {
    return new Retention(
        config.retention().toDays(),
        config.rareDayRetention().toDays(),
        config.reportRetention().toDays());
  }

  /** A long vacation keeps the reports of its first two weeks: the others are much the same. */
  long reportDaysOf(LocalDate day, Predicate<LocalDate> isRare) {
    boolean repeated = isRare.test(day.minusWeeks(1)) && isRare.test(day.minusWeeks(2));
    return isRare.test(day) && !repeated ? Math.max(rareVisitDays, reportDays) : reportDays;
  }
}
