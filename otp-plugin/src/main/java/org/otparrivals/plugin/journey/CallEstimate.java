package org.otparrivals.plugin.journey;

import org.jspecify.annotations.Nullable;
import org.otparrivals.forecast.Distribution;
import org.otparrivals.forecast.TripForecast;
import org.otparrivals.transfer.SharedConditions;

/**
 * When a leg will leave or arrive.
 *
 * @param trip the live forecast that it comes from, if any; {@code stop} counts in that trip
 */
public record CallEstimate(
    Distribution time, Basis basis, boolean hasHappened, @Nullable TripForecast trip, int stop) {
  static CallEstimate of(Distribution time, Basis basis, boolean hasHappened) {
    return new CallEstimate(time, basis, hasHappened, null, 0);
  }

  double correlationWith(CallEstimate connection) {
    return trip == null || connection.trip == null
        ? SharedConditions.SAME_CITY
        : SharedConditions.correlation(trip, stop, connection.trip, connection.stop);
  }
}
