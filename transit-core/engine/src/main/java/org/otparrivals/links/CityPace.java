package org.otparrivals.links;

import java.util.Arrays;

/** How fast the whole network runs: as a rule at each hour, and right now against that rule. */
public final class CityPace {
  private static final int SLOTS = 48;
  private static final double PRIOR_SECONDS = 3000;
  private static final double FULL_SECONDS = 3e6;

  private final double[][] actual = new double[DayClass.values().length][SLOTS];
  private final double[][] allDay = new double[DayClass.values().length][SLOTS];
  private final double[][] pace = new double[DayClass.values().length][SLOTS];
  private final FadingRatio lately = new FadingRatio(1200, 1500);
  private final FadingRatio today = new FadingRatio(3 * 3600, 5000);

  CityPace() {
    Arrays.stream(pace).forEach(row -> Arrays.fill(row, 1));
  }

  /** Link times at this time of day over their all-day means. */
  public double usualPace(DayClass day, double secondsOfDay) {
    double position = secondsOfDay / 86_400 * SLOTS - 0.5;
    int slot = (int) Math.floor(position);
    double[] row = pace[day.ordinal()];
    return row[Math.floorMod(slot, SLOTS)] * (slot + 1 - position)
        + row[Math.floorMod(slot + 1, SLOTS)] * (position - slot);
  }

  /** Link times of about the last half hour over what is usual; above 1 on a snowy day. */
  public double recentPace(long now) {
    return lately.at(now);
  }

  /** The same over the last few hours. */
  public double dayPace(long now) {
    return today.at(now);
  }

  void learn(
      DayClass day,
      double secondsOfDay,
      long now,
      double seconds,
      double allDaySeconds,
      double usualSeconds) {
    lately.add(now, seconds, usualSeconds);
    today.add(now, seconds, usualSeconds);
    int slot = Math.floorMod((int) Math.floor(secondsOfDay / 86_400 * SLOTS), SLOTS);
    int row = day.ordinal();
    double kept = Math.min(1, FULL_SECONDS / (allDay[row][slot] + allDaySeconds));
    actual[row][slot] = (actual[row][slot] + seconds) * kept;
    allDay[row][slot] = (allDay[row][slot] + allDaySeconds) * kept;
    double weekday = shrunk(DayClass.WEEKDAY, slot, 1);
    // Days of rest have the nights of a weekday but not its rush hours.
    double restDay = Math.min(weekday, 1);
    for (DayClass each : DayClass.values()) {
      double prior =
          each.standIn() == DayClass.WEEKDAY ? weekday : shrunk(each.standIn(), slot, restDay);
      pace[each.ordinal()][slot] =
          Math.clamp(each == DayClass.WEEKDAY ? weekday : shrunk(each, slot, prior), 0.3, 3);
    }
  }

  private double shrunk(DayClass day, int slot, double prior) {
    return (actual[day.ordinal()][slot] + PRIOR_SECONDS * prior)
        / (allDay[day.ordinal()][slot] + PRIOR_SECONDS);
  }
}
