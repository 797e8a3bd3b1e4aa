package org.otparrivals.observation;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A GTFS-Realtime TripUpdate.
 *
 * @param time when the feed carried it
 * @param measuredAt when the agency last knew where the vehicle was; earlier times are
 *     observations, and the rest its predictions
 * @param withdrawn whether the feed has stopped saying what it said under this trip, vehicle and
 *     relationship; such an update is no report of the feed's own, and has no calls
 */
public record AgencyUpdate(
    long time,
    TripReference trip,
    String vehicleId,
    TripRelationship relationship,
    List<Call> calls,
    long measuredAt,
    boolean withdrawn)
    implements Observation {
  public AgencyUpdate(
      long time,
      TripReference trip,
      String vehicleId,
      boolean cancelled,
      List<Call> calls,
      long measuredAt) {
    this(
        time,
        trip,
        vehicleId,
        cancelled ? TripRelationship.CANCELED : TripRelationship.SCHEDULED,
        calls,
        measuredAt,
        false);
  }

  public AgencyUpdate(
      long time, TripReference trip, String vehicleId, boolean cancelled, List<Call> calls) {
    this(time, trip, vehicleId, cancelled, calls, time);
  }

  public boolean cancelled() {
    return relationship.isCancelled();
  }

  /** Whether it says more than times: that the trip or one of its stops is not as planned. */
  public boolean hasFacts() {
    return relationship != TripRelationship.SCHEDULED || calls.stream().anyMatch(Call::isFact);
  }

  /** The update that takes this one back. */
  public AgencyUpdate withdrawnAt(long when) {
    return new AgencyUpdate(when, trip, vehicleId, relationship, List.of(), when, true);
  }

  /**
   * One {@code StopTimeUpdate}.
   *
   * @param noData whether the delay of the stops before ends here
   * @param assignedStopId the platform that takes the place of the planned one
   */
  public record Call(
      StopReference stop,
      boolean skipped,
      EventTime arrival,
      EventTime departure,
      boolean noData,
      @Nullable String assignedStopId) {
    public Call(StopReference stop, boolean skipped, EventTime arrival, EventTime departure) {
      this(stop, skipped, arrival, departure, false, null);
    }

    public boolean isFact() {
      return skipped || assignedStopId != null;
    }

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
