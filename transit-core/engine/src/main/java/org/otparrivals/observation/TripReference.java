package org.otparrivals.observation;

import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/**
 * How a feed names a trip; any part may be missing.
 *
 * @param startSeconds the first departure of a headway trip, or {@link #NO_START}
 */
public record TripReference(
    @Nullable String tripId,
    @Nullable String routeId,
    @Nullable LocalDate serviceDate,
    int startSeconds) {
  public static final int NO_START = -1;

  public static TripReference of(String tripId, @Nullable LocalDate serviceDate) {
    return new TripReference(tripId, null, serviceDate, NO_START);
  }
}
