package org.otparrivals.links;

/**
 * How usual times are read from the link averages. Networks take the usual times as input, so a
 * bundle brings the rules that it was trained under.
 *
 * @param waitsOnlyWherePlanned whether early vehicles are expected to wait only at timepoints and
 *     at stops with a minute's dwell, whatever was seen elsewhere, as for bundles of format 1
 */
public record UsualTimeRules(DayFactors dayFactors, boolean waitsOnlyWherePlanned) {
  /** Without a bundle. */
  public static final UsualTimeRules DEFAULT = new UsualTimeRules(DayFactors.NONE, false);
}
