package org.otparrivals.timetable;

/** The way from one stop to the next. Routes share links, and links outlive timetables. */
public record Link(String fromStopId, String toStopId) {
  @Override
  public String toString() {
    return fromStopId + ":" + toStopId;
  }
}
