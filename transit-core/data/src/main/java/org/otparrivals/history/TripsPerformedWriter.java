package org.otparrivals.history;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.otparrivals.input.CsvOutput;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.timetable.Timetable;

/** Writes TIDES {@code trips_performed}. */
final class TripsPerformedWriter implements AutoCloseable {
  private static final List<String> COLUMNS =
      List.of(
          "service_date",
          "trip_id_performed",
          "vehicle_id",
          "trip_id_scheduled",
          "route_id",
          "schedule_trip_start");

  private final Timetable timetable;
  private final CsvOutput output;

  TripsPerformedWriter(Path file, Timetable timetable) {
    this.timetable = timetable;
    output = new CsvOutput(file, COLUMNS);
  }

  void finish() {
    output.finish();
  }

  @Override
  public void close() {
    output.close();
  }

  void write(StopVisit.Journey journey, String id) {
    long start = timetable.dayStart(journey.serviceDate()) + journey.startSeconds();
    output.write(
        List.of(
            journey.serviceDate().toString(),
            id,
            journey.vehicleId(),
            journey.tripId(),
            journey.routeId(),
            Instant.ofEpochSecond(start).toString()));
  }
}
