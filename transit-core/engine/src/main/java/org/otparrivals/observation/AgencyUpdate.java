package org.otparrivals.observation;

import java.util.List;

/**
 * A GTFS-Realtime TripUpdate.
 *
 * @param time when the feed carried it
 * @param measuredAt when the agency last knew where the vehicle was; earlier times are
 *     observations, and the rest its predictions
 */
public record AgencyUpdate(
    long time,
    TripReference trip,
    String vehicleId,
    boolean cancelled,
    List<Call> calls,
    long measuredAt)
    implements Observation {
  public AgencyUpdate(
      long time, TripReference trip, String vehicleId, boolean cancelled, List<Call> calls) {
    this(time, trip, vehicleId, cancelled, calls, time);
  }

  /** One {@code StopTimeUpdate}. */
  public record Call(StopReference stop, boolean skipped, EventTime arrival, EventTime departure) {
    /** Its first absolute time, or NaN. */
    public double time() {
      return Double.isNaN(arrival.time()) ? departure.time() : arrival.time();
    }
  }

  /** An absolute time, a delay, both or neither. */
  public record EventTime(double time, double delaySeconds) {
    public static final EventTime ABSENT = new EventTime(Double.NaN, Double.NaN);

    /** The time meant, or NaN. */
    public double resolve(long scheduled) {
      return Double.isNaN(time) ? scheduled + delaySeconds : time;
    }
  }
}
