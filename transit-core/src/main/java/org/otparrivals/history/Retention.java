package org.otparrivals.history;

/**
 * How long history is kept. Visits of rare days, such as holidays, are kept for good: a year's
 * history holds only one example of each.
 *
 * @param visitDays service days of stop visits, which the links learn from
 * @param reportDays days of raw reports, which the networks train on
 */
public record Retention(int visitDays, int reportDays) {
  public static final Retention DEFAULT = new Retention(400, 28);
}
