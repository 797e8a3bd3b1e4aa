package org.otparrivals.links;

import org.otparrivals.day.DayType;

/** The kinds of day whose link times are averaged apart. */
public enum DayClass {
  WEEKDAY,
  SATURDAY,
  SUNDAY,
  /** A holiday, or any rare day on a weekend. */
  RARE_REST_DAY,
  /** A vacation, bridge day or the like from Monday to Friday. */
  RARE_WEEKDAY;

  public static DayClass of(DayType day) {
    if (day.isRare()) {
      return day.isRestDay() ? RARE_REST_DAY : RARE_WEEKDAY;
    }
    return switch (day.dayOfWeek()) {
      case SATURDAY -> SATURDAY;
      case SUNDAY -> SUNDAY;
      default -> WEEKDAY;
    };
  }

  boolean isRare() {
    return this == RARE_REST_DAY || this == RARE_WEEKDAY;
  }

  /** The normal class that stands in while this one has little data. */
  DayClass standIn() {
    return switch (this) {
      case WEEKDAY, RARE_WEEKDAY -> WEEKDAY;
      case SATURDAY, RARE_REST_DAY -> SUNDAY;
      case SUNDAY -> SATURDAY;
    };
  }
}
