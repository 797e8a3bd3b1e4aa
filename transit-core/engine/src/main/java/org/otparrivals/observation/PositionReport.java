package org.otparrivals.observation;

/** Where a vehicle was. The vehicle id is empty and the heading NaN where the feed gives none. */
public record PositionReport(
    long time,
    TripReference trip,
    String vehicleId,
    double latitude,
    double longitude,
    double headingDegrees)
    implements Observation {}
