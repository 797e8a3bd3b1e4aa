package org.otparrivals.observation;

import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/**
 * How a feed names a trip; any part may be missing.
 *
 * @param startSeconds the trip's first departure, or {@link #NO_START}
 * @param directionId GTFS's 0 or 1, or {@link #NO_DIRECTION}
 */
public record TripReference(
    @Nullable String tripId,
    @Nullable String routeId,
    @Nullable LocalDate serviceDate,
    int startSeconds,
    int directionId) {
  public static final int NO_START = -1;
  public static final int NO_DIRECTION = -1;

  public TripReference(
      @Nullable String tripId,
      @Nullable String routeId,
      @Nullable LocalDate serviceDate,
      int startSeconds) {
    this(tripId, routeId, serviceDate, startSeconds, NO_DIRECTION);
  }

  public static TripReference of(String tripId, @Nullable LocalDate serviceDate) {
    return new TripReference(tripId, null, serviceDate, NO_START);
  }

  /** Whether it has neither trip nor route, as with raw GPS or a vehicle in the depot. */
  public boolean isBlank() {
    return tripId == null && routeId == null;
  }
}
