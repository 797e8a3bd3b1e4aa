package org.otparrivals.timetable;

/** A line as riders know it; {@code type} is GTFS's {@code route_type}. */
public record Route(String id, String name, int type) {
  /** Heavy rail, in GTFS's own types or the extended ones. Subways and trams are not. */
  public boolean isRailway() {
    return type == 2 || (type >= 100 && type < 200);
  }

  /** A railway or a subway. */
  public boolean isTrain() {
    return isRailway() || type == 1 || (type >= 400 && type < 500);
  }
}
