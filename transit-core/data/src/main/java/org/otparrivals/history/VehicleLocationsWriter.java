package org.otparrivals.history;

import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.otparrivals.input.CsvOutput;
import org.otparrivals.observation.Observation;
import org.otparrivals.observation.PositionReport;
import org.otparrivals.observation.StopReport;
import org.otparrivals.observation.TripReference;

/**
 * Writes vehicles' reports, given in time order, as a TIDES {@code vehicle_locations} table. The
 * last three columns are our own: a feed may name a trip by nothing else.
 */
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
          "heading",
          "current_status",
          "scheduled_stop_sequence",
          "stop_id",
          "route_id",
          "direction_id",
          TidesTable.TRIP_START);

  private final CsvOutput output;
  private @Nullable Observation previous;
  private long count;

  VehicleLocationsWriter(Path file) {
    output = new CsvOutput(file, COLUMNS);
  }

  /**
   * A feed repeats a report until the vehicle sends the next; it is written once. TIDES has no
   * table for trip updates.
   */
  void write(Observation report) {
    if (report.equals(previous)) {
      return;
    }
    previous = report;
    if (report instanceof PositionReport position) {
      List<String> place =
          List.of(
              decimal(position.latitude()),
              decimal(position.longitude()),
              decimal(position.headingDegrees()),
              "",
              "",
              "");
      write(report.time(), position.trip(), position.vehicleId(), place);
    } else if (report instanceof StopReport status
        && (status.event().isStatus() || status.event() == StopReport.Event.ARRIVAL_ONLY)) {
      List<String> place =
          List.of(
              "",
              "",
              "",
              status.event() == StopReport.Event.IN_TRANSIT_TO ? "In transit to" : "Stopped at",
              whole(status.stop().sequence()),
              Objects.toString(status.stop().stopId(), ""));
      write(report.time(), status.trip(), status.vehicleId(), place);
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

  private void write(long time, TripReference trip, String vehicleId, List<String> place) {
    List<String> row = new ArrayList<>(COLUMNS.size());
    row.add(Long.toString(++count));
    row.add(Objects.toString(trip.serviceDate(), ""));
    row.add(Instant.ofEpochSecond(time).toString());
    row.add(Objects.toString(trip.tripId(), ""));
    row.add(vehicleId);
    row.addAll(place);
    row.add(Objects.toString(trip.routeId(), ""));
    row.add(whole(trip.directionId()));
    row.add(whole(trip.startSeconds()));
    output.write(row);
  }

  private static String decimal(double degrees) {
    return Double.isFinite(degrees) ? Double.toString(degrees) : "";
  }

  /** A negative number stands for one that was not given. */
  private static String whole(int number) {
    return number < 0 ? "" : Integer.toString(number);
  }
}
