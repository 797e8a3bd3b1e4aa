package org.otparrivals.observation;

/** How a run relates to the timetable, by the agency's word. Stored by ordinal: add at the end. */
public enum TripRelationship {
  /** It runs the timetable's stops, though it may skip some or change platforms. */
  SCHEDULED,
  CANCELED,
  /** It does not run, and riders are not to be shown it at all. */
  DELETED,
  /** It runs with stops of its own, as a REPLACEMENT trip. */
  REPLACED,
  /** A TripModifications entity changes its stops. That stands beside the run's own update. */
  MODIFIED;

  public boolean isCancelled() {
    return this == CANCELED || this == DELETED;
  }
}
