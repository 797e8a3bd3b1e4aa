package org.otparrivals.history;

import java.time.LocalDate;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.otparrivals.input.CsvFile;
import org.otparrivals.input.CsvRow;
import org.otparrivals.observation.TripReference;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.Trip;

/** Says which GTFS trip a row of TIDES means, with the help of any {@code trips_performed}. */
final class PerformedTrips {
  private record Key(@Nullable LocalDate serviceDate, String performedId) {}

  private record Performed(
      @Nullable String scheduledId,
      @Nullable String routeId,
      int directionId,
      String vehicleId,
      double start) {}

  private static final Performed UNLISTED =
      new Performed(null, null, TripReference.NO_DIRECTION, "", Double.NaN);

  private final Timetable timetable;
  private final Map<Key, Performed> performed = new HashMap<>();

  PerformedTrips(Timetable timetable) {
    this.timetable = timetable;
  }

  void read(CsvFile table) {
    table.forEachRow(
        row -> {
          String id = row.getText("trip_id_performed");
          Trip scheduled = findTrip(row.findId("trip_id_scheduled"));
          boolean repeats = scheduled != null && !scheduled.headways().isEmpty();
          var trip =
              new Performed(
                  intern(row.findId("trip_id_scheduled")),
                  intern(row.findText("route_id")),
                  readDirection(row, TripReference.NO_DIRECTION),
                  Objects.requireNonNullElse(row.findId("vehicle_id"), "").intern(),
                  repeats ? row.findTime("schedule_trip_start", timetable.zone()) : Double.NaN);
          performed.put(new Key(row.findDate("service_date"), id), trip);
          // A row without a date can use the id as long as it means the same on every day.
          performed.merge(
              new Key(null, id),
              new Performed(trip.scheduledId(), trip.routeId(), trip.directionId(), "", Double.NaN),
              (earlier, later) -> earlier.equals(later) ? earlier : UNLISTED);
        });
  }

  TripReference identify(CsvRow row) {
    LocalDate date = row.findDate("service_date");
    String performedId = row.findId("trip_id_performed");
    Performed listed = find(date, performedId);
    String id = row.findId("trip_id_scheduled");
    if (id == null) {
      // A listed trip without a scheduled one is known only by its route.
      boolean routeOnly = listed.scheduledId() == null && listed.routeId() != null;
      id = listed.scheduledId() != null ? listed.scheduledId() : performedId;
      id = routeOnly && findTrip(id) == null ? null : id;
    }
    String routeId = listed.routeId() != null ? listed.routeId() : row.findText("route_id");
    int direction = readDirection(row, listed.directionId());
    int start = row.findInteger(TidesTable.TRIP_START, TripReference.NO_START);
    Trip trip = findTrip(id);
    if (trip != null && start == TripReference.NO_START) {
      if (trip.headways().isEmpty()) {
        // The start of a fixed trip orders it among the reports of one second.
        start = trip.startSeconds();
      } else if (date != null && !Double.isNaN(listed.start())) {
        start = (int) (listed.start() - timetable.dayStart(date));
      }
    }
    return new TripReference(trip == null ? id : trip.id(), routeId, date, start, direction);
  }

  /** Empty if neither the row nor its trip names one. */
  String vehicleOf(CsvRow row) {
    String id = row.findId("vehicle_id");
    return id != null
        ? id
        : find(row.findDate("service_date"), row.findId("trip_id_performed")).vehicleId();
  }

  /** Data frames turn a column of numeric ids with gaps into 1234.0. */
  @Nullable Trip findTrip(@Nullable String id) {
    Trip trip = id == null ? null : timetable.findTrip(id).orElse(null);
    return trip == null && id != null && id.endsWith(".0")
        ? timetable.findTrip(id.substring(0, id.length() - 2)).orElse(null)
        : trip;
  }

  private Performed find(@Nullable LocalDate date, @Nullable String performedId) {
    return performedId == null || performed.isEmpty()
        ? UNLISTED
        : performed.getOrDefault(new Key(date, performedId), UNLISTED);
  }

  /** Exports also write words such as Inbound, which say nothing of GTFS's numbers. */
  private static int readDirection(CsvRow row, int otherwise) {
    return switch (row.literal("direction_id")) {
      case "0", "0.0" -> 0;
      case "1", "1.0" -> 1;
      default -> otherwise;
    };
  }

  private static @Nullable String intern(@Nullable String text) {
    return text == null ? null : text.intern();
  }
}
