package org.otparrivals.plugin.otp29;

import com.google.transit.realtime.GtfsRealtime.FeedHeader.Incrementality;
import com.google.transit.realtime.GtfsRealtime.FeedMessage;
import com.google.transit.realtime.GtfsRealtime.TripDescriptor;
import com.google.transit.realtime.GtfsRealtime.TripDescriptor.ScheduleRelationship;
import com.google.transit.realtime.GtfsRealtime.TripUpdate;
import com.google.transit.realtime.GtfsRealtime.TripUpdate.StopTimeUpdate;
import java.time.Instant;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import org.opentripplanner.core.model.id.FeedScopedId;
import org.opentripplanner.transit.model.network.TripPattern;
import org.opentripplanner.transit.model.timetable.TripTimes;
import org.opentripplanner.updater.trip.TimetableSnapshotManager;
import org.otparrivals.plugin.graph.PlannerGraph;
import org.otparrivals.plugin.times.TripMatch;
import org.otparrivals.polling.Relay;

/**
 * What a source that sends only changes had told OTP before the tap was on. It is read from OTP's
 * write buffer, once for a feed and before any of our times are there.
 */
final class EarlierUpdates {
  private final PlannerGraph graph;
  private final TimetableSnapshotManager snapshots;
  private final Set<String> offeredFeeds = new HashSet<>();

  EarlierUpdates(PlannerGraph graph, TimetableSnapshotManager snapshots) {
    this.graph = graph;
    this.snapshots = snapshots;
  }

  /** Call it on the writer thread. */
  void offerOnce(String feedId, Relay relay) {
    if (!offeredFeeds.add(feedId)) {
      return;
    }
    long now = relay.now();
    LocalDate today =
        LocalDate.ofInstant(Instant.ofEpochSecond(now), graph.transit().getTimeZone());
    FeedMessage.Builder message = FeedMessage.newBuilder();
    message
        .getHeaderBuilder()
        .setGtfsRealtimeVersion("2.0")
        .setIncrementality(Incrementality.DIFFERENTIAL);
    for (TripPattern pattern : graph.transit().listTripPatterns()) {
      for (int day = -1; day <= 1 && pattern.getFeedId().equals(feedId); day++) {
        LocalDate date = today.plusDays(day);
        for (TripTimes<?> times : snapshots.resolve(pattern, date).getTripTimes()) {
          if (!times.isScheduled()) {
            message.addEntityBuilder().setId("").setTripUpdate(toUpdate(pattern, times, date, now));
          }
        }
      }
    }
    if (message.getEntityCount() > 0) {
      relay.offer(message.build().toByteArray());
    }
  }

  private TripUpdate.Builder toUpdate(
      TripPattern planned, TripTimes<?> listed, LocalDate date, long now) {
    FeedScopedId tripId = listed.getTrip().getId();
    // A trip with other stops is deleted in its planned pattern, and lives in another.
    TripPattern pattern =
        Objects.requireNonNullElse(
            snapshots.getNewTripPatternForModifiedTrip(tripId, date), planned);
    TripTimes<?> times =
        Objects.requireNonNullElse(snapshots.resolve(pattern, date).getTripTimes(tripId), listed);
    TripUpdate.Builder update = TripUpdate.newBuilder();
    TripDescriptor.Builder trip =
        update
            .getTripBuilder()
            .setTripId(tripId.getId())
            .setStartDate(date.format(DateTimeFormatter.BASIC_ISO_DATE));
    if (times.isCanceledOrDeleted()) {
      trip.setScheduleRelationship(
          times.isDeleted() ? ScheduleRelationship.DELETED : ScheduleRelationship.CANCELED);
    } else if (!TripMatch.hasSameStations(pattern, planned)) {
      trip.setScheduleRelationship(ScheduleRelationship.REPLACEMENT);
    } else {
      long dayStart = TripMatch.dayStart(graph.transit(), date);
      for (int position = 0; position < times.getNumStops(); position++) {
        StopTimeUpdate.Builder stop = toCall(times, position, dayStart, now);
        if (!pattern.getStop(position).equals(planned.getStop(position))) {
          stop.getStopTimePropertiesBuilder()
              .setAssignedStopId(pattern.getStop(position).getId().getId());
        }
        if (!stop.getAllFields().isEmpty()) {
          update.addStopTimeUpdate(stop.setStopSequence(listed.gtfsSequenceOfStopIndex(position)));
        }
      }
    }
    return update;
  }

  /** A past time that SIRI has not recorded is OTP's own interpolation, and no observation. */
  private static StopTimeUpdate.Builder toCall(
      TripTimes<?> times, int position, long dayStart, long now) {
    StopTimeUpdate.Builder stop = StopTimeUpdate.newBuilder();
    if (times.isCancelledStop(position)) {
      return stop.setScheduleRelationship(StopTimeUpdate.ScheduleRelationship.SKIPPED);
    }
    if (times.isNoDataStop(position)) {
      return stop;
    }
    long arrival = dayStart + times.getArrivalTime(position);
    long departure = dayStart + times.getDepartureTime(position);
    boolean last = position == times.getNumStops() - 1;
    if (arrival >= now
        || (position > 0 && (last ? times.hasArrived(position) : times.hasDeparted(position)))) {
      stop.getArrivalBuilder().setTime(arrival);
    }
    if (departure >= now || times.hasDeparted(position)) {
      stop.getDepartureBuilder().setTime(departure);
    }
    return stop;
  }
}
