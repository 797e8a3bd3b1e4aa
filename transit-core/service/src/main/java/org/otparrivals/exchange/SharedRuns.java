package org.otparrivals.exchange;

import java.time.LocalDate;
import java.util.Optional;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.timetable.Stop;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.Trip;
import org.otparrivals.timetable.TripRun;

/** How one process finds the run that another names, though their timetables may differ. */
public final class SharedRuns {
  private SharedRuns() {}

  /** As {@code List.hashCode} of the trip's stop ids. */
  public static int hashStops(Trip trip) {
    int hash = 1;
    for (Stop stop : trip.pattern().stops()) {
      hash = 31 * hash + stop.id().hashCode();
    }
    return hash;
  }

  /** A trip that the timetable lacks, or has with other stops or times, is counted as dropped. */
  public static Optional<TripRun> find(
      Timetable timetable,
      String tripId,
      int stopsHash,
      LocalDate date,
      int startSeconds,
      DropCounts drops) {
    Optional<Trip> trip =
        timetable
            .findTrip(tripId)
            .filter(found -> hashStops(found) == stopsHash)
            .filter(found -> found.startSeconds() == startSeconds || !found.headways().isEmpty());
    if (trip.isEmpty()) {
      drops.add("trip that the server's GTFS has otherwise", "trip " + tripId);
    }
    return trip.map(found -> timetable.run(found, date, startSeconds));
  }
}
