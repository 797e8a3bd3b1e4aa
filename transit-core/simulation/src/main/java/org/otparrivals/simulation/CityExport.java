package org.otparrivals.simulation;

import com.google.transit.realtime.GtfsRealtime.FeedHeader;
import com.google.transit.realtime.GtfsRealtime.FeedMessage;
import com.google.transit.realtime.GtfsRealtime.VehiclePosition;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Objects;
import org.otparrivals.input.CsvOutput;
import org.otparrivals.observation.ObservationSource;
import org.otparrivals.observation.PositionReport;

/** The simulated positions in the formats that agencies publish. */
final class CityExport {
  private static final List<String> LOCATION_COLUMNS =
      List.of(
          "location_ping_id",
          "service_date",
          "event_timestamp",
          "trip_id_performed",
          "trip_id_scheduled",
          "vehicle_id",
          "latitude",
          "longitude",
          "heading");

  private CityExport() {}

  static byte[] vehiclePositions(long time, List<PositionReport> reports) {
    FeedMessage.Builder feed = FeedMessage.newBuilder();
    feed.getHeaderBuilder()
        .setGtfsRealtimeVersion("2.0")
        .setIncrementality(FeedHeader.Incrementality.FULL_DATASET)
        .setTimestamp(time);
    for (PositionReport report : reports) {
      VehiclePosition.Builder vehicle = VehiclePosition.newBuilder().setTimestamp(report.time());
      vehicle.getVehicleBuilder().setId(report.vehicleId());
      vehicle
          .getTripBuilder()
          .setTripId(tripId(report))
          .setRouteId(Objects.requireNonNull(report.trip().routeId()))
          .setStartDate(serviceDate(report).format(DateTimeFormatter.BASIC_ISO_DATE));
      vehicle
          .getPositionBuilder()
          .setLatitude((float) report.latitude())
          .setLongitude((float) report.longitude())
          .setBearing((float) report.headingDegrees());
      feed.addEntityBuilder().setId(report.vehicleId()).setVehicle(vehicle);
    }
    return feed.build().toByteArray();
  }

  static void writeVehicleLocations(Path csv, ObservationSource positions) {
    try (CsvOutput output = new CsvOutput(csv, LOCATION_COLUMNS)) {
      positions.read(report -> output.write(locationRow((PositionReport) report)), _ -> {});
      output.finish();
    }
  }

  private static List<String> locationRow(PositionReport report) {
    return List.of(
        report.vehicleId() + "@" + report.time(),
        serviceDate(report).toString(),
        Instant.ofEpochSecond(report.time()).toString(),
        tripId(report),
        tripId(report),
        report.vehicleId(),
        Double.toString(report.latitude()),
        Double.toString(report.longitude()),
        Long.toString(Math.round(report.headingDegrees())));
  }

  private static String tripId(PositionReport report) {
    return Objects.requireNonNull(report.trip().tripId());
  }

  private static LocalDate serviceDate(PositionReport report) {
    return Objects.requireNonNull(report.trip().serviceDate());
  }
}
