package org.otparrivals.history;

import java.time.LocalDate;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.otparrivals.day.ServiceDay;
import org.otparrivals.observation.Observation;
import org.otparrivals.observation.TripReference;
import org.otparrivals.timetable.Timetable;

/**
 * Reads a history database day by day: the raw reports where they are whole and still match the
 * timetable, and else the finished visits. Never both, or each link would be learned twice.
 */
final class StoredDays {
  private static final double LEAST_MATCHING_SHARE = 0.9;

  private StoredDays() {}

  static void read(HistoryStore store, Timetable timetable, Consumer<Observation> observations) {
    List<HistoryStore.Period> periods =
        Stream.of(
                store.findVisitPeriod(0, Long.MAX_VALUE), store.findReportPeriod(0, Long.MAX_VALUE))
            .flatMap(Optional::stream)
            .toList();
    long first = periods.stream().mapToLong(HistoryStore.Period::from).min().orElse(0);
    long last = periods.stream().mapToLong(HistoryStore.Period::until).max().orElse(0);
    for (LocalDate day = timetable.dateAt(first).minusDays(1);
        ServiceDay.startOf(day, timetable.zone()) <= last;
        day = day.plusDays(1)) {
      long from = ServiceDay.startOf(day, timetable.zone());
      long until = ServiceDay.startOf(day.plusDays(1), timetable.zone()) - 1;
      if (canReplay(store, timetable, from, until)) {
        store.readReports(from, until, observations);
      } else {
        store.readVisits(from, until, observations);
      }
    }
  }

  private static boolean canReplay(HistoryStore store, Timetable timetable, long from, long until) {
    var visits = store.findVisitPeriod(from, until);
    if (visits.isEmpty()) {
      return true;
    }
    var reports = store.findReportPeriod(from, until);
    if (reports.isEmpty() || reports.get().from() > visits.get().from()) {
      return false;
    }
    List<TripReference> trips = store.listTrips(from, until);
    return trips.stream().filter(trip -> isPlanned(trip, timetable)).count()
        >= LEAST_MATCHING_SHARE * trips.size();
  }

  private static boolean isPlanned(TripReference trip, Timetable timetable) {
    return timetable
        .findTrip(Objects.requireNonNull(trip.tripId()))
        .filter(found -> timetable.runsOn(found, Objects.requireNonNull(trip.serviceDate())))
        .isPresent();
  }
}
