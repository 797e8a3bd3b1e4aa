package org.otparrivals.history;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.otparrivals.input.CsvFile;
import org.otparrivals.input.CsvRow;

/** The tables of TIDES 1.0 that we read, told apart by their columns. */
enum TidesTable {
  TRIPS_PERFORMED,
  VEHICLE_LOCATIONS,
  STOP_VISITS;

  static final String REPEATED_HOUR = "time without a zone in the hour that comes twice";

  /** Our own column: the feed's {@code start_time}, in seconds of the service day. */
  static final String TRIP_START = "trip_start_seconds";

  private static final List<String> TELLING_COLUMNS =
      List.of(
          "event_timestamp",
          "actual_arrival_time",
          "actual_departure_time",
          "service_date",
          "trip_id_performed",
          "trip_id_scheduled",
          "vehicle_id");

  /** The names that GTFS and GTFS-Realtime give the same things. */
  private static final Map<String, String> ALIASES =
      Map.of(
          "trip_id", "trip_id_scheduled",
          "stop_sequence", "scheduled_stop_sequence",
          "lat", "latitude",
          "lon", "longitude",
          "bearing", "heading");

  /** Our own column of {@code stop_visits}. */
  static boolean isInferred(CsvRow visit) {
    String flag = visit.literal("inferred");
    return flag.equalsIgnoreCase("true") || flag.equals("1");
  }

  static CsvFile open(Path file) {
    return CsvFile.open(file, TELLING_COLUMNS, ALIASES);
  }

  static Optional<TidesTable> identify(CsvFile file) {
    if (file.has("event_timestamp")) {
      // Other tables of events, such as fare transactions, have no place.
      return file.has("latitude") || file.has("longitude") || file.has("current_status")
          ? Optional.of(VEHICLE_LOCATIONS)
          : Optional.empty();
    }
    if (file.has("actual_arrival_time") || file.has("actual_departure_time")) {
      return Optional.of(STOP_VISITS);
    }
    boolean mapsTrips =
        file.has("trip_id_performed") && (file.has("trip_id_scheduled") || file.has("route_id"));
    return mapsTrips && !file.has("stop_id") && !file.has("latitude")
        ? Optional.of(TRIPS_PERFORMED)
        : Optional.empty();
  }
}
