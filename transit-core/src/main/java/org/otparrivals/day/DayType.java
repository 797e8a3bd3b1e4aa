package org.otparrivals.day;

import java.time.DayOfWeek;
import java.util.Locale;

/**
 * What kind of day a service day is.
 *
 * @param kind {@link #NORMAL}, {@link #HOLIDAY} or any other word, such as "vacation" or "eve"
 * @param label the day's own name; a normal day is named for its weekday
 */
public record DayType(DayOfWeek dayOfWeek, String kind, String label) {
  public static final String NORMAL = "normal";
  public static final String HOLIDAY = "holiday";

  public static DayType normal(DayOfWeek day) {
    return new DayType(
        day, NORMAL, day.getDisplayName(java.time.format.TextStyle.FULL, Locale.ENGLISH));
  }

  public boolean isRare() {
    return !kind.equals(NORMAL);
  }

  public boolean isWeekend() {
    return dayOfWeek == DayOfWeek.SATURDAY || dayOfWeek == DayOfWeek.SUNDAY;
  }

  /** A weekend day or a public holiday. */
  public boolean isRestDay() {
    return isWeekend() || kind.equals(HOLIDAY);
  }
}
