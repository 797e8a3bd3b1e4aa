package org.otparrivals.calendar;

import java.time.LocalDate;
import java.util.function.Function;
import org.otparrivals.input.BadInputException;

/** A labelled run of service days, both ends included. */
public record CalendarEntry(LocalDate first, LocalDate last, String label, String kind) {
  /**
   * The longest period. A longer one is a mistyped year, and would leave no normal day to learn
   * from.
   */
  private static final int LONGEST_DAYS = 366;

  static void checkLength(
      LocalDate first, LocalDate last, Function<String, BadInputException> problem) {
    if (last.isAfter(first.plusDays(LONGEST_DAYS))) {
      throw problem.apply("the period from " + first + " to " + last + " is longer than a year");
    }
  }

  boolean covers(LocalDate date) {
    return !date.isBefore(first) && !date.isAfter(last);
  }

  long dayCount() {
    return last.toEpochDay() - first.toEpochDay() + 1;
  }
}
