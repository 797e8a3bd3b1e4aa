package org.otparrivals.history;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.otparrivals.input.CsvOutput;
import org.otparrivals.observation.PositionReport;

/** Writes positions, given in time order, as a TIDES {@code vehicle_locations} table. */
final class VehicleLocationsWriter implements AutoCloseable {
  private static final List<String> COLUMNS =
      List.of(
          "location_ping_id",
          "service_date",
          "event_timestamp",
          "trip_id_scheduled",
          "vehicle_id",
          "latitude",
          "longitude",
          "heading");

  private final CsvOutput output;
  private @Nullable PositionReport previous;
  private long count;

  VehicleLocationsWriter(Path file) {
    output = new CsvOutput(file, COLUMNS);
  }

  /** A feed repeats a report until the vehicle sends the next; it is written once. */
  void write(PositionReport report) {
    if (!report.equals(previous)) {
      previous = report;
      output.write(
          List.of(
              Long.toString(++count),
              Objects.toString(report.trip().serviceDate(), ""),
              Instant.ofEpochSecond(report.time()).toString(),
              Objects.toString(report.trip().tripId(), ""),
              report.vehicleId(),
              decimal(report.latitude()),
              decimal(report.longitude()),
              decimal(report.headingDegrees())));
    }
  }

  long finish() {
    output.finish();
    return count;
  }

  @Override
  public void close() {
    output.close();
  }

  /** To a centimetre, which is finer than GTFS-Realtime's floats. */
  private static String decimal(double degrees) {
    return Double.isFinite(degrees) ? Double.toString(Math.rint(degrees * 1e7) / 1e7) : "";
  }
}
