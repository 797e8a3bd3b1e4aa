package org.otparrivals.day;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;

/**
 * Where one service day ends and the next begins, for whatever names no trip. The night belongs to
 * the day before. A trip's own service date always comes from the timetable.
 */
public final class ServiceDay {
  /** Few vehicles are out then, and it is after the hour in which clocks change. */
  public static final LocalTime START = LocalTime.of(4, 0);

  private ServiceDay() {}

  public static LocalDate of(LocalDateTime time) {
    return time.minusSeconds(START.toSecondOfDay()).toLocalDate();
  }

  /** In epoch seconds. */
  public static long startOf(LocalDate date, ZoneId zone) {
    return date.atTime(START).atZone(zone).toEpochSecond();
  }
}
