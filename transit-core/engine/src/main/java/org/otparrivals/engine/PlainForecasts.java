package org.otparrivals.engine;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.otparrivals.blend.ErrorScale;
import org.otparrivals.forecast.Events;
import org.otparrivals.forecast.QuantileTable;
import org.otparrivals.forecast.TripForecast;
import org.otparrivals.timetable.TripRun;
import org.otparrivals.tracking.AgencyView;

/**
 * Forecasts that no model has touched: the agency's times or the timetable's, with a wide spread.
 */
final class PlainForecasts {
  /** Nothing tells where the vehicle is, so even its next event is this uncertain. */
  private static final int FIRST_ERROR_SECONDS = 40;

  private PlainForecasts() {}

  /**
   * A time for every event, never decreasing; null if the agency gives none. Stops without data
   * keep to the timetable as far as the vehicle can. Those before the first with a time do too,
   * unless the trip was under way, for a feed drops the stops that are passed.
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
    double delayBefore = view.time() < run.scheduledStart() ? Math.min(0, firstDelay) : firstDelay;
    for (int event = 0; event < times.length; event++) {
      if (Double.isNaN(times[event])) {
        times[event] = Events.scheduled(run, event) + (event < first ? delayBefore : 0);
        if (event > first && Events.isArrival(event)) {
          double least = PossibleTimes.LEAST_SHARE * run.scheduledRunSeconds(Events.stopOf(event));
          times[event] = Math.max(times[event], times[event - 1] + least);
        }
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
    return ofLeaving(
        run,
        waitingStop,
        Math.max(now, run.scheduledDeparture(waitingStop)),
        skipped,
        now,
        measuredAt);
  }

  /** The timetable, delayed from a stop on by leaving it at a given time. */
  static TripForecast ofLeaving(
      TripRun run, int stop, long leftAt, BitSet skipped, long now, long measuredAt) {
    double[] times = new double[2 * run.stopCount()];
    long delay = leftAt - run.scheduledDeparture(stop);
    Arrays.setAll(
        times,
        event ->
            (double) Events.scheduled(run, event)
                + (event >= Events.departureFrom(stop) ? delay : 0));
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
      ErrorScale.spread(ahead, event, seconds, ErrorScale.after(FIRST_ERROR_SECONDS, seconds));
    }
    ahead.putInOrder();
    return new TripForecast(
        run, now, null, past, ahead, skipped, measuredAt, TripForecast.MEDIAN, null);
  }
}
