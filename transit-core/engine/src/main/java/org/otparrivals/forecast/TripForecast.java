package org.otparrivals.forecast;

import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.otparrivals.timetable.TripRun;

/**
 * One run's times: what happened so far, and quantiles of what lies ahead. Never changed once
 * published.
 *
 * @param vehicle null if no vehicle has been placed on the trip
 * @param past seconds from {@code issuedAt} of each event before the first ahead; NaN if not seen
 * @param skipped the stops that the agency says are left out
 */
public record TripForecast(
    TripRun run,
    long issuedAt,
    @Nullable Vehicle vehicle,
    float[] past,
    QuantileTable ahead,
    BitSet skipped) {

  /** Where the vehicle was last placed on its shape. The id is empty if the feed gives none. */
  public record Vehicle(String id, long placedAt, double meters, double delaySeconds) {}

  public boolean hasStarted() {
    return past.length > 0;
  }

  /** The first stop that the vehicle has not left. */
  public int nextStop() {
    return Events.stopOf(past.length);
  }

  /** When an event was seen to happen, or NaN. */
  public double observed(int event) {
    return event < past.length ? issuedAt + (double) past[event] : Double.NaN;
  }

  public Distribution arrival(int stop) {
    return distribution(Events.arrivalAt(stop));
  }

  public Distribution departure(int stop) {
    return distribution(Events.departureFrom(stop));
  }

  /** A past event is certain. */
  public Distribution distribution(int event) {
    if (event < past.length) {
      return Distribution.certain(times()[event]);
    }
    double[] quantiles = new double[Distribution.LEVELS];
    Arrays.setAll(quantiles, level -> issuedAt + (double) ahead.get(event, level));
    return new Distribution(quantiles);
  }

  /**
   * One time in epoch seconds for every event, numbered as in {@link Events} and never decreasing:
   * the median ahead, and behind it what was seen, or else the schedule with the next known delay.
   */
  public long[] times() {
    long[] times = new long[2 * run.stopCount()];
    for (int event = past.length; event < times.length; event++) {
      times[event] = issuedAt + Math.round(ahead.median(event));
    }
    long later = issuedAt;
    double delay = vehicle == null ? 0 : vehicle.delaySeconds();
    for (int event = past.length - 1; event >= 0; event--) {
      long scheduled = Events.scheduled(run, event);
      delay = Float.isNaN(past[event]) ? delay : observed(event) - scheduled;
      later = Math.min(later, Math.round(scheduled + delay));
      times[event] = later;
    }
    return times;
  }
}
