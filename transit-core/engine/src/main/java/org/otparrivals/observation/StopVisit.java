package org.otparrivals.observation;

import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/**
 * A finished call at a stop, with the link that led to it. It carries its scheduled times and names
 * stops by id, so it can be learned from under any later timetable.
 *
 * @param arrival NaN if only the departure is known
 * @param departure NaN if only the arrival is known
 * @param approach null at a trip's first stop
 * @param inferred whether a time was not observed, but is the agency's last prediction before the
 *     stop left its feed, or lies between two reports that name only a stop
 */
public record StopVisit(
    long time,
    Journey journey,
    int stopSequence,
    String stopId,
    long scheduledArrival,
    long scheduledDeparture,
    double arrival,
    double departure,
    @Nullable Approach approach,
    boolean inferred)
    implements Observation {
  public StopVisit(
      long time,
      Journey journey,
      int stopSequence,
      String stopId,
      long scheduledArrival,
      long scheduledDeparture,
      double arrival,
      double departure,
      @Nullable Approach approach) {
    this(
        time,
        journey,
        stopSequence,
        stopId,
        scheduledArrival,
        scheduledDeparture,
        arrival,
        departure,
        approach,
        false);
  }

  /** One vehicle on one run of a trip. */
  public record Journey(
      LocalDate serviceDate, String tripId, int startSeconds, String routeId, String vehicleId) {}

  /** The stop before; {@code departure} is NaN if the vehicle was not seen there. */
  public record Approach(String stopId, long scheduledDeparture, double departure) {}

  public double reached() {
    return Double.isNaN(arrival) ? departure : arrival;
  }

  public double left() {
    return Double.isNaN(departure) ? arrival : departure;
  }

  public double delaySeconds() {
    return Double.isNaN(departure) ? arrival - scheduledArrival : departure - scheduledDeparture;
  }

  /** From leaving the stop before to reaching this one; NaN if that departure was not seen. */
  public double runSeconds() {
    return approach == null ? Double.NaN : reached() - approach.departure();
  }

  public double dwellSeconds() {
    return left() - reached();
  }
}
