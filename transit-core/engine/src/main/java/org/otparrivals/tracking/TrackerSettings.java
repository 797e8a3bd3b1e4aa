package org.otparrivals.tracking;

/**
 * How vehicles are followed.
 *
 * @param stopRadiusMeters arrival is passing this far before a stop, departure this far after it
 * @param offRouteMeters a position further from the shape is a detour or a GPS fault
 * @param silenceSeconds a vehicle not heard of for this long has its forecast withdrawn
 */
public record TrackerSettings(double stopRadiusMeters, double offRouteMeters, int silenceSeconds) {
  public static final TrackerSettings DEFAULT = new TrackerSettings(25, 120, 300);
}
