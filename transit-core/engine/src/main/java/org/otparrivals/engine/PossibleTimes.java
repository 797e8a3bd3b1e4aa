package org.otparrivals.engine;

import org.otparrivals.forecast.Distribution;
import org.otparrivals.forecast.Events;
import org.otparrivals.forecast.QuantileTable;
import org.otparrivals.prediction.Outlook;
import org.otparrivals.timetable.TripRun;

/** Keeps a forecast to times that a vehicle can drive. */
final class PossibleTimes {
  /** No vehicle is expected to beat both its timetable and the usual time by more than this. */
  static final double LEAST_SHARE = 0.6;

  /** In metres a second. */
  private static final double TOP_SPEED = 35;

  private static final double TOP_RAIL_SPEED = 100;

  /** Timetables in whole minutes give neighbouring stops the same time. */
  private static final int ROUNDING_SECONDS = 60;

  private PossibleTimes() {}

  /** Delays events in place until every link takes its least time, at each quantile. */
  static void enforce(Outlook trip, QuantileTable ahead) {
    double share = leastShare(trip, ahead);
    for (int event = ahead.firstEvent() + 1; event < ahead.endEvent(); event++) {
      int stop = Events.stopOf(event);
      double least = 0;
      if (Events.isArrival(event)) {
        double usual = Math.min(trip.usualRunSeconds(stop), trip.run().scheduledRunSeconds(stop));
        least = Math.ceil(Math.max(atTopSpeed(trip.run(), stop), share * usual));
      }
      for (int level = 0; level < Distribution.LEVELS; level++) {
        ahead.set(
            event, level, Math.max(ahead.get(event, level), ahead.get(event - 1, level) + least));
      }
    }
  }

  /**
   * The share of its usual time that a link needs, once overdue stops have piled up at the present.
   */
  private static double leastShare(Outlook trip, QuantileTable ahead) {
    if (!trip.state().hasStarted()) {
      // It has all its running still to do.
      return trip.usual().departure(0) < trip.now() && ahead.median(Events.departureFrom(0)) <= 0
          ? 1
          : 0;
    }
    // A vehicle that has not been heard of may have done some of it.
    int second = Events.arrivalAt(trip.nextStop() + 1);
    return second < ahead.endEvent() && ahead.median(second) <= 0 ? LEAST_SHARE : 0;
  }

  /** The timetable bounds it, since a misplaced stop makes a link look far too long. */
  static double atTopSpeed(TripRun run, int stop) {
    double speed = run.pattern().route().isRailway() ? TOP_RAIL_SPEED : TOP_SPEED;
    int scheduled = run.scheduledRunSeconds(stop);
    return Math.min(
        run.pattern().linkMeters(stop) / speed, scheduled == 0 ? ROUNDING_SECONDS : scheduled);
  }
}
