package org.otparrivals.realtime;

import com.google.transit.realtime.GtfsRealtime.FeedEntity;
import com.google.transit.realtime.GtfsRealtime.TripDescriptor;
import com.google.transit.realtime.GtfsRealtime.TripUpdate;
import com.google.transit.realtime.GtfsRealtime.TripUpdate.StopTimeEvent;
import com.google.transit.realtime.GtfsRealtime.TripUpdate.StopTimeUpdate;
import com.google.transit.realtime.GtfsRealtime.VehicleDescriptor;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import org.otparrivals.forecast.Distribution;
import org.otparrivals.forecast.Events;
import org.otparrivals.forecast.QuantileTable;
import org.otparrivals.forecast.TripFacts;
import org.otparrivals.forecast.TripForecast;
import org.otparrivals.observation.TripRelationship;
import org.otparrivals.timetable.Headway;
import org.otparrivals.timetable.TripRun;

/** Writes one run as a GTFS-Realtime entity. */
final class TripEntities {
  private TripEntities() {}

  static FeedEntity running(TripForecast trip, TripFacts facts) {
    TripRun run = trip.run();
    TripUpdate.Builder update = TripUpdate.newBuilder().setTrip(describe(run));
    if (trip.measuredAt() > 0) {
      update.setTimestamp(trip.measuredAt());
    }
    TripForecast.Vehicle vehicle = trip.vehicle();
    if (vehicle != null && !vehicle.id().isEmpty()) {
      update.setVehicle(VehicleDescriptor.newBuilder().setId(vehicle.id()));
    }
    long[] times = trip.times();
    var served =
        isUnscheduled(run)
            ? StopTimeUpdate.ScheduleRelationship.UNSCHEDULED
            : StopTimeUpdate.ScheduleRelationship.SCHEDULED;
    long left = 0;
    for (int stop = firstStop(trip); stop < run.stopCount(); stop++) {
      StopTimeUpdate.Builder call = call(run, stop, facts);
      if (trip.skipped().get(stop)) {
        call.setScheduleRelationship(StopTimeUpdate.ScheduleRelationship.SKIPPED);
      } else {
        long reached = Math.max(times[Events.arrivalAt(stop)], left + 1);
        left = Math.max(times[Events.departureFrom(stop)], reached);
        call.setScheduleRelationship(served)
            .setArrival(event(trip, Events.arrivalAt(stop), reached))
            .setDeparture(event(trip, Events.departureFrom(stop), left));
      }
      update.addStopTimeUpdate(call);
    }
    return FeedEntity.newBuilder().setId(entityId(run)).setTripUpdate(update).build();
  }

  /** For a run without times: that it does not run, or which of its stops have changed. */
  static FeedEntity factsOnly(TripRun run, TripFacts facts) {
    TripDescriptor.Builder trip = describe(run);
    TripUpdate.Builder update = TripUpdate.newBuilder();
    if (facts.relationship().isCancelled()) {
      trip.setScheduleRelationship(
          facts.relationship() == TripRelationship.DELETED
              ? TripDescriptor.ScheduleRelationship.DELETED
              : TripDescriptor.ScheduleRelationship.CANCELED);
    }
    for (int stop = 0; stop < run.stopCount(); stop++) {
      boolean skipped = facts.skippedStops().contains(stop);
      if (skipped || facts.assignedStopIds().containsKey(stop)) {
        update.addStopTimeUpdate(
            call(run, stop, facts)
                .setScheduleRelationship(
                    skipped
                        ? StopTimeUpdate.ScheduleRelationship.SKIPPED
                        : StopTimeUpdate.ScheduleRelationship.NO_DATA));
      }
    }
    return FeedEntity.newBuilder().setId(entityId(run)).setTripUpdate(update.setTrip(trip)).build();
  }

  static String entityId(TripRun run) {
    return run.trip().id() + "/" + run.serviceDate() + "/" + run.startSeconds();
  }

  /** The reference prefers no {@code stop_id} beside an assigned stop. */
  private static StopTimeUpdate.Builder call(TripRun run, int stop, TripFacts facts) {
    StopTimeUpdate.Builder call =
        StopTimeUpdate.newBuilder().setStopSequence(run.trip().times().sequences()[stop]);
    String assigned = facts.assignedStopIds().get(stop);
    return assigned == null
        ? call.setStopId(run.pattern().stops().get(stop).id())
        : call.setStopTimeProperties(
            StopTimeUpdate.StopTimeProperties.newBuilder().setAssignedStopId(assigned));
  }

  /** A stop left early stays in until its scheduled time, or riders would still be sent there. */
  private static int firstStop(TripForecast trip) {
    int stop = Math.min(trip.nextStop(), trip.run().stopCount() - 1);
    while (stop > 0 && trip.run().scheduledDeparture(stop - 1) >= trip.issuedAt()) {
      stop--;
    }
    return stop;
  }

  /** The uncertainty is half the width of the central 90% interval, and 0 for what was seen. */
  private static StopTimeEvent.Builder event(TripForecast trip, int event, long time) {
    StopTimeEvent.Builder written = StopTimeEvent.newBuilder().setTime(time);
    QuantileTable ahead = trip.ahead();
    if (event >= ahead.firstEvent()) {
      float width = ahead.get(event, Distribution.LEVELS - 1) - ahead.get(event, 0);
      written.setUncertainty(Math.max(1, Math.round(width / 2)));
    } else if (!Double.isNaN(trip.observed(event))) {
      written.setUncertainty(0);
    }
    return written;
  }

  private static TripDescriptor.Builder describe(TripRun run) {
    TripDescriptor.Builder trip =
        TripDescriptor.newBuilder()
            .setTripId(run.trip().id())
            .setRouteId(run.pattern().route().id())
            .setStartDate(run.serviceDate().format(DateTimeFormatter.BASIC_ISO_DATE))
            .setScheduleRelationship(
                isUnscheduled(run)
                    ? TripDescriptor.ScheduleRelationship.UNSCHEDULED
                    : TripDescriptor.ScheduleRelationship.SCHEDULED);
    if (!run.trip().headways().isEmpty()) {
      int start = run.startSeconds();
      trip.setStartTime(
          String.format(Locale.ROOT, "%02d:%02d:%02d", start / 3600, start / 60 % 60, start % 60));
    }
    return trip;
  }

  private static boolean isUnscheduled(TripRun run) {
    List<Headway> headways = run.trip().headways();
    return !headways.isEmpty() && !headways.getFirst().exactTimes();
  }
}
