package org.otparrivals.timetable;

import java.util.List;
import java.util.Set;

/**
 * A place where vehicles call.
 *
 * @param stationStopIds the ids of its parent station and of all that station's platforms, served
 *     or not; empty if it has no station
 */
public record Stop(
    String id, String name, double latitude, double longitude, Set<String> stationStopIds) {
  public Stop {
    stationStopIds = Set.copyOf(stationStopIds);
  }

  public Stop(String id, String name, double latitude, double longitude) {
    this(id, name, latitude, longitude, Set.of());
  }

  /** In a straight line. */
  public double metersTo(Stop other) {
    return Shape.through(List.of(this, other)).meters(1);
  }
}
