package org.otparrivals.history;

import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.otparrivals.input.CsvOutput;
import org.otparrivals.observation.StopVisit;

/** Writes visits as a TIDES {@code stop_visits} table. */
public final class StopVisitsWriter implements AutoCloseable {
  private static final List<String> COLUMNS =
      List.of(
          "service_date",
          "trip_id_performed",
          "trip_stop_sequence",
          "scheduled_stop_sequence",
          "vehicle_id",
          "stop_id",
          "schedule_arrival_time",
          "schedule_departure_time",
          "actual_arrival_time",
          "actual_departure_time",
          "dwell");

  private final CsvOutput output;
  private final Map<StopVisit.Journey, Integer> visited = new HashMap<>();
  private long count;

  public StopVisitsWriter(Path file) {
    output = new CsvOutput(file, COLUMNS);
  }

  public void write(StopVisit visit) {
    StopVisit.Journey journey = visit.journey();
    if (++count % 100_000 == 0) {
      visited
          .keySet()
          .removeIf(old -> old.serviceDate().isBefore(journey.serviceDate().minusDays(2)));
    }
    double dwell = (double) Math.rint(visit.departure()) - Math.rint(visit.arrival());
    output.write(
        List.of(
            journey.serviceDate().toString(),
            journey.tripId(),
            visited.merge(journey, 1, Integer::sum).toString(),
            Integer.toString(visit.stopSequence()),
            journey.vehicleId(),
            visit.stopId(),
            iso(visit.scheduledArrival()),
            iso(visit.scheduledDeparture()),
            iso(visit.arrival()),
            iso(visit.departure()),
            Double.isNaN(dwell) ? "" : Long.toString((long) dwell)));
  }

  /** Puts the file in place and returns how many visits it holds. */
  public long finish() {
    output.finish();
    return count;
  }

  @Override
  public void close() {
    output.close();
  }

  private static String iso(double time) {
    return Double.isNaN(time) ? "" : Instant.ofEpochSecond((long) Math.rint(time)).toString();
  }
}
