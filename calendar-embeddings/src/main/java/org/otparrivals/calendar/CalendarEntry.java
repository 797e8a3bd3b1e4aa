package org.otparrivals.calendar;

import java.time.LocalDate;

/** A labelled run of service days, both ends included. */
public record CalendarEntry(LocalDate first, LocalDate last, String label, String kind) {
  boolean covers(LocalDate date) {
    return !date.isBefore(first) && !date.isAfter(last);
  }

  long dayCount() {
    return last.toEpochDay() - first.toEpochDay() + 1;
  }
}
