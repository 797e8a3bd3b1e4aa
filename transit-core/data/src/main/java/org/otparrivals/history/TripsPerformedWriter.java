package org.otparrivals.history;

import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.otparrivals.input.CsvOutput;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.timetable.Timetable;

/** Writes TIDES {@code trips_performed}, giving each journey an id that is unique on its day. */
final class TripsPerformedWriter implements AutoCloseable {
  private static final List<String> COLUMNS =
      List.of(
          "service_date",
          "trip_id_performed",
          "vehicle_id",
          "trip_id_scheduled",
          "route_id",
          "schedule_trip_start");

  private record Day(Map<StopVisit.Journey, String> ids, Map<String, Integer> journeysByTrip) {}

  private final Timetable timetable;
  private final CsvOutput output;
  private final NavigableMap<LocalDate, Day> days = new TreeMap<>();

  TripsPerformedWriter(Path file, Timetable timetable) {
    this.timetable = timetable;
    output = new CsvOutput(file, COLUMNS);
  }

  /** The GTFS trip id, with ~2, ~3... for further runs and vehicles of the same trip. */
  String identify(StopVisit.Journey journey) {
    days.headMap(journey.serviceDate().minusDays(3)).clear();
    Day day =
        days.computeIfAbsent(journey.serviceDate(), _ -> new Day(new HashMap<>(), new HashMap<>()));
    return day.ids()
        .computeIfAbsent(
            journey,
            _ -> write(journey, day.journeysByTrip().merge(journey.tripId(), 1, Integer::sum)));
  }

  void finish() {
    output.finish();
  }

  @Override
  public void close() {
    output.close();
  }

  private String write(StopVisit.Journey journey, int number) {
    String id = number == 1 ? journey.tripId() : journey.tripId() + "~" + number;
    long start = timetable.dayStart(journey.serviceDate()) + journey.startSeconds();
    output.write(
        List.of(
            journey.serviceDate().toString(),
            id,
            journey.vehicleId(),
            journey.tripId(),
            journey.routeId(),
            Instant.ofEpochSecond(start).toString()));
    return id;
  }
}
