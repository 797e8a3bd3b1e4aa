package org.otparrivals.history;

import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.otparrivals.input.CsvFile;
import org.otparrivals.input.CsvRow;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.Observation;
import org.otparrivals.observation.StopReference;
import org.otparrivals.observation.StopReport;
import org.otparrivals.observation.StopReport.Event;
import org.otparrivals.observation.TripReference;
import org.otparrivals.timetable.Stop;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.Trip;

/**
 * Reads TIDES {@code stop_visits}. A visit of a trip in the timetable becomes a report of its
 * arrival and another of its departure; those of an earlier timetable go to {@link FormerTrips}.
 */
final class StopVisitsReader {
  private final Timetable timetable;
  private final PerformedTrips trips;
  private final FormerTrips formerTrips;
  private final DropCounts drops;
  private final Consumer<Observation> reports;

  StopVisitsReader(
      Timetable timetable,
      PerformedTrips trips,
      FormerTrips formerTrips,
      DropCounts drops,
      Consumer<Observation> reports) {
    this.timetable = timetable;
    this.trips = trips;
    this.formerTrips = formerTrips;
    this.drops = drops;
    this.reports = reports;
  }

  void read(CsvFile table, ZoneCheck zones) {
    if (!table.has("trip_id_scheduled")) {
      table.require(List.of("trip_id_performed"));
    }
    if (Stream.of("scheduled_stop_sequence", "stop_id", "trip_stop_sequence")
        .noneMatch(table::has)) {
      throw table.headerProblem("no column scheduled_stop_sequence or stop_id");
    }
    table.forEachRow(
        row -> {
          readRow(row);
          boolean arrives = row.findText("actual_arrival_time") != null;
          zones.add(row, arrives ? "actual_arrival_time" : "actual_departure_time");
        });
  }

  private void readRow(CsvRow row) {
    ZoneId zone = timetable.zone();
    double arrival = row.findTime("actual_arrival_time", zone);
    double departure = row.findTime("actual_departure_time", zone);
    if (row.literal("schedule_relationship").equalsIgnoreCase("skipped")) {
      drops.add("visit marked as skipped", row.place());
    } else if (Double.isNaN(arrival) && Double.isNaN(departure)) {
      drops.add("visit without a time", row.place());
    } else if (departure < arrival) {
      drops.add("departure before its arrival", row.place());
    } else if (row.isTimeAmbiguous("actual_arrival_time", zone)
        || row.isTimeAmbiguous("actual_departure_time", zone)) {
      drops.add(TidesTable.REPEATED_HOUR, row.place());
    } else {
      readVisit(row, arrival, departure);
    }
  }

  private void readVisit(CsvRow row, double arrival, double departure) {
    TripReference reference = trips.identify(row);
    Trip trip = trips.findTrip(reference.tripId());
    String vehicleId = trips.vehicleOf(row);
    long time = (long) (Double.isNaN(departure) ? arrival : departure);
    if ((trip == null || !runsAround(trip, reference.serviceDate(), time))
        && formerTrips.offer(row, reference, vehicleId, arrival, departure)) {
      return;
    }
    boolean inferred = TidesTable.isInferred(row);
    StopReference stop = stopOf(row, trip);
    if (trip != null && reference.startSeconds() == TripReference.NO_START) {
      reference = withStart(reference, trip, stop, row);
    }
    if (!Double.isNaN(arrival)) {
      Event event = Double.isNaN(departure) ? Event.ARRIVAL_ONLY : Event.ARRIVAL;
      reports.accept(new StopReport((long) arrival, reference, vehicleId, stop, event, inferred));
    }
    if (!Double.isNaN(departure)) {
      reports.accept(
          new StopReport((long) departure, reference, vehicleId, stop, Event.DEPARTURE, inferred));
    }
  }

  /** Files date a trip after midnight by its service day or by the calendar. */
  private boolean runsAround(Trip trip, @Nullable LocalDate stated, long time) {
    LocalDate date = stated != null ? stated : timetable.dateAt(time);
    return timetable.runsOn(trip, date) || timetable.runsOn(trip, date.minusDays(1));
  }

  /** Always with a sequence where one can be told: it orders the stops passed in one minute. */
  private static StopReference stopOf(CsvRow row, @Nullable Trip trip) {
    int sequence = row.findInteger("scheduled_stop_sequence", StopReference.NO_SEQUENCE);
    String stopId = row.findText("stop_id");
    if (sequence != StopReference.NO_SEQUENCE || trip == null) {
      return new StopReference(sequence, stopId);
    }
    List<Stop> stops = trip.pattern().stops();
    int visited = row.findInteger("trip_stop_sequence", 0) - 1;
    int[] places =
        IntStream.range(0, stops.size())
            .filter(i -> stopId == null ? i == visited : stops.get(i).id().equals(stopId))
            .toArray();
    // The tracker tells the calls of a loop apart, by order and time.
    return new StopReference(
        places.length == 1 ? trip.times().sequences()[places[0]] : sequence, stopId);
  }

  /** The scheduled time of a visit tells which run of a headway trip it belongs to. */
  private TripReference withStart(
      TripReference reference, Trip trip, StopReference stop, CsvRow row) {
    double scheduled = row.findTime("schedule_departure_time", timetable.zone());
    int index = trip.indexOfSequence(stop.sequence());
    LocalDate date = reference.serviceDate();
    if (Double.isNaN(scheduled) || index < 0 || date == null) {
      return reference;
    }
    long start = (long) scheduled - timetable.run(trip, date, 0).scheduledDeparture(index);
    return new TripReference(trip.id(), null, date, (int) start);
  }
}
