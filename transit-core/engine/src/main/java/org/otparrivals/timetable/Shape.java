package org.otparrivals.timetable;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/** The line that a vehicle drives, measured in metres from its start. */
public final class Shape {
  private static final double METERS_PER_DEGREE = 111_195;

  private final double[] latitudes;
  private final double[] longitudes;
  private final double[] meters;
  private final double[] metersPerDegreeEast;

  /** The point of one segment that is nearest to some position. */
  public record Snap(double meters, double offsetMeters, double headingDegrees) {}

  public Shape(double[] latitudes, double[] longitudes) {
    this.latitudes = latitudes;
    this.longitudes = longitudes;
    meters = new double[latitudes.length];
    metersPerDegreeEast = new double[latitudes.length];
    for (int i = 0; i + 1 < latitudes.length; i++) {
      metersPerDegreeEast[i] = METERS_PER_DEGREE * Math.cos(Math.toRadians(latitudes[i]));
      meters[i + 1] =
          meters[i] + Math.hypot(east(i, longitudes[i + 1]), north(i, latitudes[i + 1]));
    }
  }

  /** Straight lines from stop to stop. */
  public static Shape through(List<Stop> stops) {
    return new Shape(
        stops.stream().mapToDouble(Stop::latitude).toArray(),
        stops.stream().mapToDouble(Stop::longitude).toArray());
  }

  /** This line with straight ones through some stops before its start and after its end. */
  Shape extended(List<Stop> before, List<Stop> after) {
    return new Shape(
        join(before, latitudes, after, Stop::latitude),
        join(before, longitudes, after, Stop::longitude));
  }

  public int pointCount() {
    return meters.length;
  }

  public double latitude(int point) {
    return latitudes[point];
  }

  public double longitude(int point) {
    return longitudes[point];
  }

  public double meters(int point) {
    return meters[point];
  }

  public double lengthMeters() {
    return meters[meters.length - 1];
  }

  public double latitudeAt(double alongMeters) {
    return interpolate(latitudes, alongMeters);
  }

  public double longitudeAt(double alongMeters) {
    return interpolate(longitudes, alongMeters);
  }

  /** Each place between two marks where the line passes closest to a position, in order. */
  public List<Snap> listPasses(
      double latitude, double longitude, double fromMeters, double toMeters, double withinMeters) {
    List<Snap> passes = new ArrayList<>(2);
    double previousOffset = Double.POSITIVE_INFINITY;
    boolean previousKept = false;
    for (int i = segmentAt(fromMeters); i + 1 < meters.length && meters[i] <= toMeters; i++) {
      double length = meters[i + 1] - meters[i];
      if (length == 0) {
        continue;
      }
      double east = east(i, longitudes[i + 1]) / length;
      double north = north(i, latitudes[i + 1]) / length;
      double x = east(i, longitude);
      double y = north(i, latitude);
      double lowest = Math.clamp(fromMeters - meters[i], 0, length);
      double highest = Math.clamp(toMeters - meters[i], lowest, length);
      double along = Math.clamp(x * east + y * north, lowest, highest);
      double offset = Math.sqrt(Math.pow(x - along * east, 2) + Math.pow(y - along * north, 2));
      // A segment that is nearest at its very start only continues the pass before it.
      boolean nearer = along > 0 || previousOffset == Double.POSITIVE_INFINITY;
      if (nearer && offset <= withinMeters) {
        if (previousKept) {
          passes.removeLast();
        }
        passes.add(new Snap(meters[i] + along, offset, Math.toDegrees(Math.atan2(east, north))));
      }
      previousKept = nearer && offset <= withinMeters && along == length;
      previousOffset = offset;
    }
    return passes;
  }

  private static double[] join(
      List<Stop> before, double[] degrees, List<Stop> after, ToDoubleFunction<Stop> ofStop) {
    return DoubleStream.concat(
            DoubleStream.concat(before.stream().mapToDouble(ofStop), Arrays.stream(degrees)),
            after.stream().mapToDouble(ofStop))
        .toArray();
  }

  private double interpolate(double[] values, double alongMeters) {
    int i = segmentAt(alongMeters);
    double length = meters[i + 1] - meters[i];
    double share = length == 0 ? 0 : Math.clamp((alongMeters - meters[i]) / length, 0, 1);
    return values[i] + share * (values[i + 1] - values[i]);
  }

  private int segmentAt(double alongMeters) {
    int found = Arrays.binarySearch(meters, alongMeters);
    return Math.clamp(found >= 0 ? found : -found - 2, 0, meters.length - 2);
  }

  private double east(int point, double longitude) {
    double degrees = longitude - longitudes[point];
    return (degrees - 360 * Math.rint(degrees / 360)) * metersPerDegreeEast[point];
  }

  private double north(int point, double latitude) {
    return (latitude - latitudes[point]) * METERS_PER_DEGREE;
  }
}
