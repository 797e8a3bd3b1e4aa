package org.otparrivals.engine;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.otparrivals.forecast.Distribution;
import org.otparrivals.forecast.Events;
import org.otparrivals.forecast.QuantileTable;
import org.otparrivals.forecast.TripForecast;
import org.otparrivals.timetable.TripRun;
import org.otparrivals.tracking.AgencyView;

/**
 * Forecasts that no model has touched: the agency's times or the timetable's, with a wide spread.
 */
final class PlainForecasts {
  /** A right-skewed error in units of its mean absolute size. */
  private static final double[] SHAPE = {-1.8, -1.35, -0.7, 0, 0.8, 1.7, 2.4};

  private PlainForecasts() {}

  /**
   * A time for every event, never decreasing; null if the agency gives none. The stops before its
   * first are taken to have that delay, and those without data to be on time.
   */
  static double @Nullable [] findAgencyTimes(TripRun run, AgencyView view) {
    double[] times = view.propagatedTimes(run);
    int first = 0;
    while (first < times.length && Double.isNaN(times[first])) {
      first++;
    }
    if (first == times.length) {
      return null;
    }
    double firstDelay = times[first] - Events.scheduled(run, first);
    for (int event = 0; event < times.length; event++) {
      if (Double.isNaN(times[event])) {
        times[event] = Events.scheduled(run, event) + (event < first ? firstDelay : 0);
      }
      times[event] = event == 0 ? times[event] : Math.max(times[event], times[event - 1]);
    }
    return times;
  }

  static TripForecast ofAgency(TripRun run, AgencyView view, long now) {
    return of(
        run,
        Objects.requireNonNull(findAgencyTimes(run, view)),
        view.skipped(),
        now,
        view.measuredAt());
  }

  /** For a trip that nobody has seen leave a stop, and that is therefore taken to wait there. */
  static TripForecast ofTimetable(
      TripRun run, int waitingStop, BitSet skipped, long now, long measuredAt) {
    double[] times = new double[2 * run.stopCount()];
    long overdue = Math.max(0, now - run.scheduledDeparture(waitingStop));
    int departure = Events.departureFrom(waitingStop);
    Arrays.setAll(
        times, event -> (double) Events.scheduled(run, event) + (event >= departure ? overdue : 0));
    return of(run, times, skipped, now, measuredAt);
  }

  private static TripForecast of(
      TripRun run, double[] times, BitSet skipped, long now, long measuredAt) {
    int first = 0;
    while (first < times.length - 1 && times[Math.max(1, first)] < now) {
      first++;
    }
    float[] past = new float[first];
    for (int event = 0; event < first; event++) {
      past[event] = (float) (times[event] - now);
    }
    QuantileTable ahead = QuantileTable.empty(first, run.stopCount());
    for (int event = first; event < times.length; event++) {
      double seconds = Math.max(0, times[event] - now);
      for (int level = 0; level < Distribution.LEVELS; level++) {
        ahead.set(event, level, seconds + SHAPE[level] * (40 + 1.5 * Math.sqrt(seconds)));
      }
    }
    ahead.putInOrder();
    return new TripForecast(
        run, now, null, past, ahead, skipped, measuredAt, TripForecast.MEDIAN, null);
  }
}
