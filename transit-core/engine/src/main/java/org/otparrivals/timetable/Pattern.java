package org.otparrivals.timetable;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The stops and shape that trips of a route share. Stops are counted from 0, and link {@code i}
 * leads to stop {@code i}, so there is no link 0.
 */
public final class Pattern {
  private final Route route;
  private final List<Stop> stops;
  private final Shape shape;
  private final double surveyedFrom;
  private final double surveyedTo;
  private final double[] stopMeters;

  /** Without a shape, or with one that misses the stops, the pattern runs in straight lines. */
  public Pattern(Route route, List<Stop> stops, @Nullable Shape shape) {
    this.route = route;
    this.stops = List.copyOf(stops);
    StopPlacement.Placed placed =
        shape == null ? null : StopPlacement.place(stops, shape).orElse(null);
    surveyedFrom = placed == null ? Double.NaN : placed.surveyedFrom();
    surveyedTo = placed == null ? Double.NaN : placed.surveyedTo();
    this.shape = placed == null ? Shape.through(stops) : placed.shape();
    stopMeters =
        placed != null
            ? placed.stopMeters()
            : IntStream.range(0, stops.size()).mapToDouble(this.shape::meters).toArray();
  }

  public Route route() {
    return route;
  }

  public List<Stop> stops() {
    return stops;
  }

  public int stopCount() {
    return stopMeters.length;
  }

  public Shape shape() {
    return shape;
  }

  /** Whether the shape follows the street, rather than straight lines between stops. */
  public boolean hasSurveyedShape() {
    return !Double.isNaN(surveyedFrom);
  }

  /**
   * The same for one point of it, since a shape that stops short is continued in straight lines.
   */
  public boolean isSurveyedAt(double meters) {
    return meters >= surveyedFrom && meters <= surveyedTo;
  }

  public double stopMeters(int stop) {
    return stopMeters[stop];
  }

  public Link linkTo(int stop) {
    return new Link(stops.get(stop - 1).id(), stops.get(stop).id());
  }

  public double linkMeters(int stop) {
    return stopMeters[stop] - stopMeters[stop - 1];
  }

  /** The stop whose link holds a point of the shape, from 1 to the last stop. */
  public int stopAfter(double meters) {
    int found = Arrays.binarySearch(stopMeters, meters);
    return Math.clamp(found >= 0 ? found + 1 : -found - 1, 1, stopMeters.length - 1);
  }
}
