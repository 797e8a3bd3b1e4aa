package org.otparrivals.observation;

/**
 * The agency's word on a vehicle and a stop at {@code time}. A visit with both times is two
 * reports, so that its departure is not known early.
 *
 * @param inferred whether the time is an estimate, as in {@link StopVisit#inferred}
 */
public record StopReport(
    long time,
    TripReference trip,
    String vehicleId,
    StopReference stop,
    Event event,
    boolean inferred)
    implements Observation {
  public StopReport(
      long time, TripReference trip, String vehicleId, StopReference stop, Event event) {
    this(time, trip, vehicleId, stop, event, false);
  }

  /** What the report tells of. The history stores these by their order. */
  public enum Event {
    ARRIVAL,
    DEPARTURE,
    /** The only time that the source has for this visit is its arrival. */
    ARRIVAL_ONLY,
    /** A vehicle without coordinates stands at the stop, and may have done so for a while. */
    STOPPED_AT,
    /** A vehicle without coordinates has left the stop before and not yet reached this one. */
    IN_TRANSIT_TO;

    /** Whether it tells where the vehicle is, rather than when it came or went. */
    public boolean isStatus() {
      return this == STOPPED_AT || this == IN_TRANSIT_TO;
    }
  }
}
