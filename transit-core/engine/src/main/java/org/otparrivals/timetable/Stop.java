package org.otparrivals.timetable;

import java.util.List;

/** A place where vehicles call. */
public record Stop(String id, String name, double latitude, double longitude) {
  /** In a straight line. */
  public double metersTo(Stop other) {
    return Shape.through(List.of(this, other)).meters(1);
  }
}
