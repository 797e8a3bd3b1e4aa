package org.otparrivals.history;

import java.time.LocalDate;
import java.util.Comparator;
import java.util.Objects;
import org.otparrivals.observation.AgencyUpdate;
import org.otparrivals.observation.Observation;
import org.otparrivals.observation.PositionReport;
import org.otparrivals.observation.StopReport;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.observation.TripReference;

/**
 * Time order, with ties settled by content, so that the order of a file's rows changes nothing.
 * Ties matter: agencies report whole minutes, in which a vehicle passes several stops.
 */
public final class TimeOrder {
  private static final Comparator<TripReference> TRIPS =
      Comparator.comparingLong(TimeOrder::startOf)
          .thenComparing(trip -> Objects.requireNonNullElse(trip.tripId(), ""));
  private static final Comparator<PositionReport> POSITIONS =
      Comparator.comparing(PositionReport::vehicleId)
          .thenComparing(PositionReport::trip, TRIPS)
          .thenComparingDouble(PositionReport::latitude)
          .thenComparingDouble(PositionReport::longitude);
  private static final Comparator<StopReport> STOP_REPORTS =
      Comparator.comparing(StopReport::trip, TRIPS)
          .thenComparingInt(report -> report.stop().sequence())
          .thenComparing(StopReport::event)
          .thenComparing(StopReport::vehicleId);
  private static final Comparator<AgencyUpdate> UPDATES =
      Comparator.comparing(AgencyUpdate::withdrawn)
          .thenComparing(AgencyUpdate::trip, TRIPS)
          .thenComparing(AgencyUpdate::vehicleId)
          .thenComparing(AgencyUpdate::relationship);
  private static final Comparator<StopVisit> VISITS =
      Comparator.comparing((StopVisit visit) -> visit.journey().vehicleId())
          .thenComparing(visit -> visit.journey().tripId())
          .thenComparingInt(StopVisit::stopSequence);

  private TimeOrder() {}

  public static int compare(Observation first, Observation second) {
    if (first.time() != second.time()) {
      return Long.compare(first.time(), second.time());
    }
    if (rank(first) != rank(second)) {
      return rank(first) - rank(second);
    }
    return switch (first) {
      case PositionReport report -> POSITIONS.compare(report, (PositionReport) second);
      case StopReport report -> STOP_REPORTS.compare(report, (StopReport) second);
      case AgencyUpdate update -> UPDATES.compare(update, (AgencyUpdate) second);
      case StopVisit visit -> VISITS.compare(visit, (StopVisit) second);
    };
  }

  private static int rank(Observation observation) {
    return switch (observation) {
      case PositionReport _ -> 0;
      case StopReport _ -> 1;
      case AgencyUpdate _ -> 2;
      case StopVisit _ -> 3;
    };
  }

  private static long startOf(TripReference trip) {
    LocalDate date = trip.serviceDate();
    return (date == null ? 0 : 86_400 * date.toEpochDay()) + trip.startSeconds();
  }
}
