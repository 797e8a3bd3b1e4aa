package org.otparrivals.day;

import java.time.DayOfWeek;
import java.time.format.TextStyle;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * What kind of day a service day is.
 *
 * @param kind {@link #NORMAL}, {@link #HOLIDAY} or any other word, such as "vacation" or "eve"
 * @param label the day's own name; a normal day is named for its weekday
 */
public record DayType(DayOfWeek dayOfWeek, String kind, String label) {
  public static final String NORMAL = "normal";
  public static final String HOLIDAY = "holiday";

  private static final List<DayType> NORMAL_DAYS =
      Stream.of(DayOfWeek.values())
          .map(day -> new DayType(day, NORMAL, day.getDisplayName(TextStyle.FULL, Locale.ENGLISH)))
          .toList();

  public static DayType normal(DayOfWeek day) {
    return NORMAL_DAYS.get(day.ordinal());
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
