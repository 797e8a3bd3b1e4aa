package org.otparrivals.observation;

import org.jspecify.annotations.Nullable;

/**
 * How a feed names a stop of a trip: by GTFS sequence (or {@link #NO_SEQUENCE}), by id, or both.
 */
public record StopReference(int sequence, @Nullable String stopId) {
  public static final int NO_SEQUENCE = -1;

  /** Whichever stop the vehicle leaves next, for a delay that is given for the whole trip. */
  public static final StopReference NEXT = new StopReference(-2, null);
}
