package org.otparrivals.history;

import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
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
  private final Function<StopVisit.Journey, String> performedIds;
  private final Map<StopVisit.Journey, Integer> visited = new HashMap<>();
  private long count;

  /** Names each performed trip by its GTFS id. */
  public StopVisitsWriter(Path file) {
    this(file, StopVisit.Journey::tripId);
  }

  StopVisitsWriter(Path file, Function<StopVisit.Journey, String> performedIds) {
    this.performedIds = performedIds;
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
            performedIds.apply(journey),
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
