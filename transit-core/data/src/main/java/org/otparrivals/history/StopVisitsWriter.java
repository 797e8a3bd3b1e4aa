package org.otparrivals.history;

import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.otparrivals.input.CsvOutput;
import org.otparrivals.observation.StopVisit;

/**
 * Writes visits as a TIDES {@code stop_visits} table, whose key is the service date, the performed
 * trip and its count of stops. The last three columns are our own, and let the file be read alone.
 */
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
          "dwell",
          "trip_id_scheduled",
          "route_id",
          "inferred");

  /** Visits come roughly in time order, so only the latest few dates are remembered. */
  private static final int OPEN_DAYS = 10;

  private record Day(Map<StopVisit.Journey, String> ids, Map<String, Integer> visitsById) {}

  private final CsvOutput output;
  private final BiConsumer<StopVisit.Journey, String> performedTrips;
  private final LinkedHashMap<LocalDate, Day> days = new LinkedHashMap<>(OPEN_DAYS, 1, true);
  private long count;

  public StopVisitsWriter(Path file) {
    this(file, (_, _) -> {});
  }

  /** {@code performedTrips} hears of each new journey, with the id that it is given. */
  StopVisitsWriter(Path file, BiConsumer<StopVisit.Journey, String> performedTrips) {
    this.performedTrips = performedTrips;
    output = new CsvOutput(file, COLUMNS);
  }

  public void write(StopVisit visit) {
    StopVisit.Journey journey = visit.journey();
    Day day =
        days.computeIfAbsent(journey.serviceDate(), _ -> new Day(new HashMap<>(), new HashMap<>()));
    if (days.size() > OPEN_DAYS) {
      days.pollFirstEntry();
    }
    String id = day.ids().computeIfAbsent(journey, _ -> name(journey, day));
    count++;
    double dwell = (double) Math.rint(visit.departure()) - Math.rint(visit.arrival());
    output.write(
        List.of(
            journey.serviceDate().toString(),
            id,
            day.visitsById().merge(id, 1, Integer::sum).toString(),
            Integer.toString(visit.stopSequence()),
            journey.vehicleId(),
            visit.stopId(),
            iso(visit.scheduledArrival()),
            iso(visit.scheduledDeparture()),
            iso(visit.arrival()),
            iso(visit.departure()),
            Double.isNaN(dwell) ? "" : Long.toString((long) dwell),
            journey.tripId(),
            journey.routeId(),
            Boolean.toString(visit.inferred())));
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

  /** The GTFS trip id, with ~2, ~3... for further runs and vehicles of the trip on that day. */
  private String name(StopVisit.Journey journey, Day day) {
    String id = journey.tripId();
    for (int number = 2; day.visitsById().containsKey(id); number++) {
      id = journey.tripId() + "~" + number;
    }
    performedTrips.accept(journey, id);
    return id;
  }

  private static String iso(double time) {
    return Double.isNaN(time) ? "" : Instant.ofEpochSecond((long) Math.rint(time)).toString();
  }
}
