package org.otparrivals.config;

import java.time.LocalTime;

/** A span of the day that includes its start and not its end, and may cross midnight. */
public record HourRange(LocalTime from, LocalTime until) {
  public boolean contains(LocalTime time) {
    return from.isBefore(until)
        ? !time.isBefore(from) && time.isBefore(until)
        : !time.isBefore(from) || time.isBefore(until);
  }
}
