package org.otparrivals.history;

import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.otparrivals.input.CsvFile;
import org.otparrivals.input.CsvRow;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.DropReason;
import org.otparrivals.observation.Observation;
import org.otparrivals.observation.PositionReport;
import org.otparrivals.observation.StopReference;
import org.otparrivals.observation.StopReport;

/** Reads TIDES {@code vehicle_locations}. */
final class VehicleLocationsReader {
  private final ZoneId zone;
  private final PerformedTrips trips;
  private final DropCounts drops;
  private final Consumer<Observation> reports;

  VehicleLocationsReader(
      ZoneId zone, PerformedTrips trips, DropCounts drops, Consumer<Observation> reports) {
    this.zone = zone;
    this.trips = trips;
    this.drops = drops;
    this.reports = reports;
  }

  void read(CsvFile table, ZoneCheck zones) {
    if (!table.has("current_status")) {
      table.require(List.of("latitude", "longitude"));
    }
    if (Stream.of("trip_id_scheduled", "trip_id_performed", "route_id", "vehicle_id")
        .noneMatch(table::has)) {
      throw table.headerProblem(
          "no column trip_id_scheduled, trip_id_performed, route_id or vehicle_id");
    }
    table.forEachRow(
        row -> {
          readRow(row);
          zones.add(row, "event_timestamp");
        });
  }

  private void readRow(CsvRow row) {
    double time = row.findTime("event_timestamp", zone);
    double latitude = row.findNumber("latitude");
    double longitude = row.findNumber("longitude");
    StopReport.Event status = findStatus(row);
    boolean located =
        !Double.isNaN(latitude + longitude) && !(status != null && latitude == 0 && longitude == 0);
    if (Double.isNaN(time)) {
      drops.add("position without a time", row.place());
    } else if (row.isTimeAmbiguous("event_timestamp", zone)) {
      drops.add(TidesTable.REPEATED_HOUR, row.place());
    } else if (located) {
      double heading = row.findNumber("heading");
      reports.accept(
          new PositionReport(
              (long) time,
              trips.identify(row),
              trips.vehicleOf(row),
              latitude,
              longitude,
              heading >= 0 ? heading : Double.NaN));
    } else if (status != null) {
      var stop =
          new StopReference(
              row.findInteger("scheduled_stop_sequence", StopReference.NO_SEQUENCE),
              row.findText("stop_id"));
      reports.accept(
          new StopReport((long) time, trips.identify(row), trips.vehicleOf(row), stop, status));
    } else {
      drops.add(DropReason.NO_COORDINATES, row.place());
    }
  }

  /** Null unless the row has both a status and a stop. */
  private static StopReport.@Nullable Event findStatus(CsvRow row) {
    if (row.findText("stop_id") == null && row.findText("scheduled_stop_sequence") == null) {
      return null;
    }
    return switch (row.literal("current_status")
        .replace('_', ' ')
        .replace('\u00a0', ' ')
        .toLowerCase(Locale.ROOT)) {
      case "stopped at" -> StopReport.Event.STOPPED_AT;
      case "in transit to", "incoming at" -> StopReport.Event.IN_TRANSIT_TO;
      default -> null;
    };
  }
}
