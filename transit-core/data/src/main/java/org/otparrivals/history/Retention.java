package org.otparrivals.history;

import org.otparrivals.config.HistoryConfig;

/**
 * How many days of history are kept.
 *
 * @param visitDays stop visits, which the links learn from
 * @param rareVisitDays the visits of holidays and other rare days, of which a year has one example
 * @param reportDays raw reports, which the networks train on
 */
public record Retention(long visitDays, long rareVisitDays, long reportDays) {
  public static Retention of(HistoryConfig config) {
    return new Retention(
        config.retention().toDays(),
        config.rareDayRetention().toDays(),
        config.reportRetention().toDays());
  }
}
