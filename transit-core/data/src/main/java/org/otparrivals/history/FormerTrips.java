package org.otparrivals.history;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.otparrivals.input.CsvRow;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.Observation;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.observation.TripReference;
import org.otparrivals.timetable.Link;
import org.otparrivals.timetable.Pattern;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.Trip;

/**
 * Visits of trips that the present timetable no longer has. The tracker cannot follow them, but
 * they can still teach the links that remain, so they are joined up here by their stop ids.
 */
final class FormerTrips implements AutoCloseable {
  /** Stands for a scheduled time that the file does not give. */
  private static final long UNSCHEDULED = 0;

  private static final int LONGEST_LINK_SECONDS = 3 * 3600;

  private final Timetable timetable;
  private final Set<String> stopIds = new HashSet<>();
  private final Map<Link, Integer> scheduledSeconds = new HashMap<>();
  private final SortedSpool unjoined = new SortedSpool();

  FormerTrips(Timetable timetable) {
    this.timetable = timetable;
  }

  /** Takes the visit if its stop is still served and its place in its trip is known. */
  boolean offer(
      CsvRow row, TripReference trip, String vehicleId, double arrival, double departure) {
    if (stopIds.isEmpty()) {
      indexLinks();
    }
    String stopId = row.findText("stop_id");
    String performedId = row.findText("trip_id_performed");
    String tripId = performedId != null ? performedId : trip.tripId();
    int sequence =
        row.findInteger("scheduled_stop_sequence", row.findInteger("trip_stop_sequence", -1));
    if (stopId == null || !stopIds.contains(stopId) || tripId == null || sequence < 0) {
      return false;
    }
    long time = (long) (Double.isNaN(departure) ? arrival : departure);
    long due = scheduled(row, "schedule_arrival_time", "schedule_departure_time");
    long dueOut = scheduled(row, "schedule_departure_time", "schedule_arrival_time");
    var journey =
        new StopVisit.Journey(
            Objects.requireNonNullElseGet(trip.serviceDate(), () -> timetable.dateAt(time)),
            tripId,
            TripReference.NO_START,
            Objects.requireNonNullElse(trip.routeId(), ""),
            vehicleId);
    unjoined.add(
        new StopVisit(
            time,
            journey,
            sequence,
            stopId,
            due,
            dueOut,
            arrival,
            departure,
            null,
            TidesTable.isInferred(row)));
    return true;
  }

  /** Hands over each visit that ends a link of the timetable, with the visit that began it. */
  void join(Consumer<Observation> visits, DropCounts drops) {
    var latest = new LinkedHashMap<StopVisit.Journey, StopVisit>();
    unjoined.read(
        observation -> {
          StopVisit visit = (StopVisit) observation;
          StopVisit before = latest.remove(visit.journey());
          latest.put(visit.journey(), visit);
          while (latest.firstEntry().getValue().time() < visit.time() - LONGEST_LINK_SECONDS) {
            latest.pollFirstEntry();
          }
          Integer planned =
              before == null
                  ? null
                  : scheduledSeconds.get(new Link(before.stopId(), visit.stopId()));
          if (before != null && planned != null && before.stopSequence() < visit.stopSequence()) {
            visits.accept(join(before, visit, planned));
          } else {
            drops.add(
                "visit of a trip not in the GTFS that ends none of its links",
                "stop " + visit.stopId() + " of trip " + visit.journey().tripId());
          }
        },
        _ -> {});
  }

  @Override
  public void close() {
    unjoined.close();
  }

  /** Without its own schedule, a trip is taken to have left on time and to be planned as today. */
  private static StopVisit join(StopVisit before, StopVisit visit, int plannedSeconds) {
    boolean scheduled =
        before.scheduledDeparture() != UNSCHEDULED && visit.scheduledArrival() != UNSCHEDULED;
    long dueOut = scheduled ? before.scheduledDeparture() : Math.round(before.left());
    return new StopVisit(
        visit.time(),
        visit.journey(),
        visit.stopSequence(),
        visit.stopId(),
        scheduled ? visit.scheduledArrival() : dueOut + plannedSeconds,
        scheduled ? visit.scheduledDeparture() : dueOut + plannedSeconds,
        visit.arrival(),
        visit.departure(),
        new StopVisit.Approach(before.stopId(), dueOut, before.left()),
        visit.inferred());
  }

  private long scheduled(CsvRow row, String column, String otherwise) {
    double time = row.findTime(row.findText(column) != null ? column : otherwise, timetable.zone());
    return Double.isNaN(time) ? UNSCHEDULED : (long) time;
  }

  private void indexLinks() {
    Set<Pattern> seen = new HashSet<>();
    for (Trip trip : timetable.listTrips()) {
      Pattern pattern = trip.pattern();
      if (seen.add(pattern)) {
        pattern.stops().forEach(stop -> stopIds.add(stop.id()));
        for (int stop = 1; stop < pattern.stopCount(); stop++) {
          scheduledSeconds.putIfAbsent(
              pattern.linkTo(stop),
              trip.times().arrivals()[stop] - trip.times().departures()[stop - 1]);
        }
      }
    }
  }
}
