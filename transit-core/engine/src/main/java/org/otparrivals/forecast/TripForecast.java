package org.otparrivals.forecast;

import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.otparrivals.timetable.TripRun;

/**
 * One run's times: what happened so far, and quantiles of what lies ahead. A {@link Forecast} holds
 * a copy that cannot be changed.
 *
 * @param vehicle null if no vehicle has been placed on the trip
 * @param past seconds from {@code issuedAt} of each event before the first ahead; NaN if not seen
 * @param skipped the stops that the agency says are left out
 * @param measuredAt when the vehicle that the times rest on was last measured; 0 if there is none
 * @param quantile the quantile of each event that is published as its time
 * @param unheld what lies ahead if the trip waits for no connection; null if it need not wait
 */
public record TripForecast(
    TripRun run,
    long issuedAt,
    @Nullable Vehicle vehicle,
    float[] past,
    QuantileTable ahead,
    BitSet skipped,
    long measuredAt,
    double quantile,
    @Nullable QuantileTable unheld) {
  public static final double MEDIAN = 0.5;

  public TripForecast(
      TripRun run,
      long issuedAt,
      @Nullable Vehicle vehicle,
      float[] past,
      QuantileTable ahead,
      BitSet skipped) {
    this(
        run,
        issuedAt,
        vehicle,
        past,
        ahead,
        skipped,
        vehicle == null ? 0 : vehicle.placedAt(),
        MEDIAN,
        null);
  }

  /** Where the vehicle was last placed on its shape. The id is empty if the feed gives none. */
  public record Vehicle(String id, long placedAt, double meters, double delaySeconds) {}

  @Override
  public float[] past() {
    return ahead.frozen() ? past.clone() : past;
  }

  @Override
  public BitSet skipped() {
    return ahead.frozen() ? (BitSet) skipped.clone() : skipped;
  }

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

  /** The same trip if it waits for no connection, which is what holding advice starts from. */
  public TripForecast withoutHolds() {
    return unheld == null
        ? this
        : new TripForecast(
            run, issuedAt, vehicle, past, unheld, skipped, measuredAt, quantile, null);
  }

  /** One event's entry in {@link #times}. */
  public long time(int event) {
    return event >= past.length && quantile == MEDIAN ? publishedAhead(event) : times()[event];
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
   * the published quantile ahead, and behind it what was seen, or else the schedule with the next
   * known delay.
   */
  public long[] times() {
    long[] times = new long[2 * run.stopCount()];
    for (int event = past.length; event < times.length; event++) {
      times[event] =
          Math.max(publishedAhead(event), event == past.length ? issuedAt : times[event - 1]);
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

  TripForecast freeze() {
    return new TripForecast(
        run,
        issuedAt,
        vehicle,
        past.clone(),
        ahead.freeze(),
        (BitSet) skipped.clone(),
        measuredAt,
        quantile,
        unheld == null ? null : unheld.freeze());
  }

  private long publishedAhead(int event) {
    return quantile == MEDIAN
        ? issuedAt + Math.round(ahead.median(event))
        : Math.round(distribution(event).quantile(quantile));
  }
}
