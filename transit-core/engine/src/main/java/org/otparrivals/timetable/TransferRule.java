package org.otparrivals.timetable;

import org.jspecify.annotations.Nullable;

/** A row of {@code transfers.txt}. A null id matches any. */
public record TransferRule(
    @Nullable String fromStopId,
    @Nullable String toStopId,
    @Nullable String fromRouteId,
    @Nullable String toRouteId,
    @Nullable String fromTripId,
    @Nullable String toTripId,
    int type,
    int minimumSeconds) {
  public static final int TIMED = 1;
}
