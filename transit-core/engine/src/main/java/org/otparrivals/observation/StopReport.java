package org.otparrivals.observation;

/**
 * The agency's word that a vehicle reached or left a stop at {@code time}. A visit with both times
 * is two reports, so that its departure is not known early.
 */
public record StopReport(
    long time, TripReference trip, String vehicleId, StopReference stop, Event event)
    implements Observation {
  /** What the report tells of. */
  public enum Event {
    ARRIVAL,
    DEPARTURE,
    /** The only time that the source has for this visit is its arrival. */
    ARRIVAL_ONLY
  }
}
