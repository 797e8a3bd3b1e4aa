package org.otparrivals.forecast;

import org.otparrivals.timetable.TripRun;

/** Numbers a trip's events in their order: arrival at stop 0, departure from it, arrival at 1... */
public final class Events {
  private Events() {}

  public static int arrivalAt(int stop) {
    return 2 * stop;
  }

  public static int departureFrom(int stop) {
    return 2 * stop + 1;
  }

  public static int stopOf(int event) {
    return event / 2;
  }

  public static boolean isArrival(int event) {
    return event % 2 == 0;
  }

  public static long scheduled(TripRun run, int event) {
    return isArrival(event)
        ? run.scheduledArrival(stopOf(event))
        : run.scheduledDeparture(stopOf(event));
  }
}
