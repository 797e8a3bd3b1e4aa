package org.otparrivals.observation;

import java.util.List;

/** A GTFS-Realtime TripUpdate: past times are observations, the rest the agency's predictions. */
public record AgencyUpdate(
    long time, TripReference trip, String vehicleId, boolean cancelled, List<Call> calls)
    implements Observation {

  /** One {@code StopTimeUpdate}. */
  public record Call(StopReference stop, boolean skipped, EventTime arrival, EventTime departure) {}

  /** An absolute time, a delay, both or neither. */
  public record EventTime(double time, double delaySeconds) {
    public static final EventTime ABSENT = new EventTime(Double.NaN, Double.NaN);

    /** The time meant, or NaN. */
    public double resolve(long scheduled) {
      return Double.isNaN(time) ? scheduled + delaySeconds : time;
    }
  }
}
