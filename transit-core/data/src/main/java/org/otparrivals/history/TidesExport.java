package org.otparrivals.history;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.function.Consumer;
import org.otparrivals.day.ServiceDay;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.timetable.Timetable;

/** Writes a period of a history database as the TIDES tables that {@link RecordedHistory} reads. */
public final class TidesExport {
  private static final int SERVICE_DAY_REACH_DAYS = 3;

  private final HistoryStore store;
  private final Timetable timetable;
  private final LocalDate from;
  private final LocalDate to;

  /** Both dates are service dates, and included. */
  public TidesExport(HistoryStore store, Timetable timetable, LocalDate from, LocalDate to) {
    this.store = store;
    this.timetable = timetable;
    this.from = from;
    this.to = to;
  }

  /** Writes {@code stop_visits} and {@code trips_performed}; returns the number of visits. */
  public long writeVisits(Path visitsFile, Path tripsFile, Consumer<StopVisit> listener) {
    try (var trips = new TripsPerformedWriter(tripsFile, timetable);
        var visits = new StopVisitsWriter(visitsFile, trips::write)) {
      store.readVisits(
          startOf(from.minusDays(1)),
          startOf(to.plusDays(SERVICE_DAY_REACH_DAYS)),
          visit -> {
            LocalDate date = visit.journey().serviceDate();
            if (!date.isBefore(from) && !date.isAfter(to)) {
              visits.write(visit);
              listener.accept(visit);
            }
          });
      trips.finish();
      return visits.finish();
    }
  }

  /** Writes {@code vehicle_locations}; returns the number of its rows. */
  public long writeLocations(Path file) {
    try (var locations = new VehicleLocationsWriter(file)) {
      store.readReports(startOf(from), startOf(to.plusDays(1)) - 1, locations::write);
      return locations.finish();
    }
  }

  private long startOf(LocalDate date) {
    return ServiceDay.startOf(date, timetable.zone());
  }
}
