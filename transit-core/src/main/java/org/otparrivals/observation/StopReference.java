package org.otparrivals.observation;

import org.jspecify.annotations.Nullable;

/**
 * How a feed names a stop of a trip: by GTFS sequence (or {@link #NO_SEQUENCE}), by id, or both.
 */
public record StopReference(int sequence, @Nullable String stopId) {
  public static final int NO_SEQUENCE = -1;
}
