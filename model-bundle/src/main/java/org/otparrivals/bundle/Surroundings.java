package org.otparrivals.bundle;

import org.otparrivals.calendar.CalendarSources;
import org.otparrivals.embedding.DayVectors;
import org.otparrivals.signals.TrafficSignals;

/** What a bundle knows of days and streets, beside its models. */
public record Surroundings(
    CalendarSources calendar, DayVectors dayVectors, TrafficSignals signals) {
  public static final Surroundings NONE =
      new Surroundings(CalendarSources.NONE, DayVectors.NONE, TrafficSignals.NONE);

  public Surroundings withDayVectors(DayVectors learned) {
    return new Surroundings(calendar, learned, signals);
  }
}
