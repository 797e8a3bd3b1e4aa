package org.otparrivals.observation;

/** Something that became known at a moment. Times are epoch seconds; NaN marks one not known. */
public sealed interface Observation permits PositionReport, StopReport, AgencyUpdate, StopVisit {
  /** When it became known. No forecast made earlier may depend on it. */
  long time();
}
