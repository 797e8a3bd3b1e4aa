package org.otparrivals.history;

import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.function.Consumer;
import org.otparrivals.input.CsvFile;
import org.otparrivals.input.CsvRow;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.Trip;
import org.otparrivals.timetable.TripRun;

/**
 * Notices a table whose times are in UTC but lack the Z. They are read as local times, and would
 * pass for delays of whole hours.
 */
final class ZoneCheck {
  private static final int MARGIN_SECONDS = 600;
  private static final int ROWS_READ_IN_FULL = 1000;
  private static final int LATER_STRIDE = 97;
  private static final double LEAST_FIT_AS_UTC = 0.7;
  private static final double LEAST_GAIN_AS_UTC = 0.2;

  private final Timetable timetable;
  private final PerformedTrips trips;
  private long rows;
  private int judged;
  private int fitAsLocal;
  private int fitAsUtc;

  ZoneCheck(Timetable timetable, PerformedTrips trips) {
    this.trips = trips;
    this.timetable = timetable;
  }

  /** Tries a sample of the rows both ways against the hours of their trips. */
  void add(CsvRow row, String column) {
    if ((++rows > ROWS_READ_IN_FULL && rows % LATER_STRIDE != 0) || row.findText(column) == null) {
      return;
    }
    Trip trip = trips.findTrip(trips.identify(row).tripId());
    if (trip == null || !trip.headways().isEmpty()) {
      return;
    }
    judged++;
    fitAsLocal += isDuring(trip, row.getTime(column, timetable.zone())) ? 1 : 0;
    fitAsUtc += isDuring(trip, row.getTime(column, ZoneOffset.UTC)) ? 1 : 0;
  }

  void report(CsvFile table, Consumer<String> warnings) {
    if (judged > 0
        && fitAsUtc >= LEAST_FIT_AS_UTC * judged
        && fitAsUtc - fitAsLocal >= LEAST_GAIN_AS_UTC * judged) {
      warnings.accept(
          ("%s: times without a zone are read in %s, where %d%% fall within their trip's hours;"
                  + " as UTC %d%% would. If they are in UTC, end each with Z")
              .formatted(
                  table.name(),
                  timetable.zone(),
                  100L * fitAsLocal / judged,
                  100L * fitAsUtc / judged));
    }
  }

  private boolean isDuring(Trip trip, long time) {
    LocalDate date = timetable.dateAt(time);
    for (int days = -1; days <= 1; days++) {
      TripRun run = timetable.run(trip, date.plusDays(days));
      if (time >= run.scheduledStart() - MARGIN_SECONDS
          && time <= run.scheduledEnd() + MARGIN_SECONDS) {
        return true;
      }
    }
    return false;
  }
}
