package org.otparrivals.tracking;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.otparrivals.timetable.Pattern;
import org.otparrivals.timetable.Shape;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.Trip;

/** Where a timetable's patterns lie. The grid is built when a feed first needs it. */
final class NetworkMap {
  /** Room for depots and detours: 22 km north and south. */
  private static final double MARGIN_DEGREES = 0.2;

  private static final double CELL_DEGREES = 0.01;
  private static final double SAMPLE_METERS = 200;

  private record Cell(int north, int east) {
    /** Cells are twice as many degrees wide as high, since meridians close in towards the poles. */
    static Cell at(double latitude, double longitude) {
      return new Cell(
          (int) Math.floor(latitude / CELL_DEGREES),
          (int) Math.floor(longitude / (2 * CELL_DEGREES)));
    }
  }

  private final Timetable timetable;
  private final transient Map<Cell, List<Pattern>> patternsByCell = new HashMap<>();
  private final transient Map<Pattern, List<Trip>> tripsByPattern = new HashMap<>();
  private double south = Double.POSITIVE_INFINITY;
  private double north = Double.NEGATIVE_INFINITY;
  private double west = Double.POSITIVE_INFINITY;
  private double east = Double.NEGATIVE_INFINITY;

  NetworkMap(Timetable timetable) {
    this.timetable = timetable;
    for (Pattern pattern : timetable.listPatterns()) {
      Shape shape = pattern.shape();
      for (int point = 0; point < shape.pointCount(); point++) {
        south = Math.min(south, shape.latitude(point) - MARGIN_DEGREES);
        north = Math.max(north, shape.latitude(point) + MARGIN_DEGREES);
        west = Math.min(west, shape.longitude(point) - MARGIN_DEGREES);
        east = Math.max(east, shape.longitude(point) + MARGIN_DEGREES);
      }
    }
  }

  /** Whether a place lies in the box around all routes; anywhere does if there are none. */
  boolean covers(double latitude, double longitude) {
    return south > north
        || (latitude >= south && latitude <= north && longitude >= west && longitude <= east);
  }

  /** At least the patterns that pass within a few hundred metres. */
  Set<Pattern> listPatternsNear(double latitude, double longitude) {
    index();
    Cell centre = Cell.at(latitude, longitude);
    Set<Pattern> near = new LinkedHashSet<>();
    for (int up = -1; up <= 1; up++) {
      for (int right = -1; right <= 1; right++) {
        near.addAll(
            patternsByCell.getOrDefault(
                new Cell(centre.north() + up, centre.east() + right), List.of()));
      }
    }
    return near;
  }

  List<Trip> listTrips(Pattern pattern) {
    index();
    return tripsByPattern.getOrDefault(pattern, List.of());
  }

  private void index() {
    if (!tripsByPattern.isEmpty()) {
      return;
    }
    for (Trip trip : timetable.listTrips()) {
      tripsByPattern.computeIfAbsent(trip.pattern(), _ -> new ArrayList<>()).add(trip);
    }
    for (Pattern pattern : timetable.listPatterns()) {
      Shape shape = pattern.shape();
      for (double at = 0; at < shape.lengthMeters() + SAMPLE_METERS; at += SAMPLE_METERS) {
        List<Pattern> here =
            patternsByCell.computeIfAbsent(
                Cell.at(shape.latitudeAt(at), shape.longitudeAt(at)), _ -> new ArrayList<>(2));
        if (here.isEmpty() || !here.getLast().equals(pattern)) {
          here.add(pattern);
        }
      }
    }
  }
}
