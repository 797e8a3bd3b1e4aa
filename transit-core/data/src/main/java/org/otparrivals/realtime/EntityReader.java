package org.otparrivals.realtime;

import com.google.transit.realtime.GtfsRealtime.FeedEntity;
import com.google.transit.realtime.GtfsRealtime.Position;
import com.google.transit.realtime.GtfsRealtime.TripDescriptor;
import com.google.transit.realtime.GtfsRealtime.TripUpdate;
import com.google.transit.realtime.GtfsRealtime.TripUpdate.StopTimeEvent;
import com.google.transit.realtime.GtfsRealtime.TripUpdate.StopTimeUpdate;
import com.google.transit.realtime.GtfsRealtime.VehicleDescriptor;
import com.google.transit.realtime.GtfsRealtime.VehiclePosition;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.otparrivals.observation.AgencyUpdate;
import org.otparrivals.observation.AgencyUpdate.Call;
import org.otparrivals.observation.AgencyUpdate.EventTime;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.Observation;
import org.otparrivals.observation.PositionReport;
import org.otparrivals.observation.StopReference;
import org.otparrivals.observation.StopReport;
import org.otparrivals.observation.TripReference;

/** Reads the entities of one message. */
final class EntityReader {
  /** Parked vehicles stay in some feeds for weeks. */
  private static final int TOO_OLD_SECONDS = 3600;

  private static final int DAY_SECONDS = 86_400;

  private final long headerTime;
  private final long receivedAt;
  private final DropCounts drops;
  private final List<Observation> observations = new ArrayList<>();
  private final Map<String, Optional<LocalDate>> dates = new HashMap<>();

  EntityReader(long headerTime, long receivedAt, DropCounts drops) {
    this.headerTime = headerTime;
    this.receivedAt = receivedAt;
    this.drops = drops;
  }

  void read(FeedEntity entity) {
    if (entity.getIsDeleted()) {
      drop("entity marked as deleted", entity);
      return;
    }
    if (entity.hasVehicle()) {
      readVehicle(entity, entity.getVehicle());
    }
    if (entity.hasTripUpdate()) {
      readUpdate(entity, entity.getTripUpdate());
    }
    if (!entity.hasVehicle() && !entity.hasTripUpdate()) {
      drop("entity with neither position nor trip update", entity);
    }
  }

  /** At the same second, positions come first: they time a visit better. */
  List<Observation> listInTimeOrder() {
    observations.sort(
        Comparator.comparingLong(each -> 2 * each.time() + (each instanceof AgencyUpdate ? 1 : 0)));
    return observations;
  }

  private void readVehicle(FeedEntity entity, VehiclePosition vehicle) {
    long time = timeOf(vehicle.getTimestamp());
    if (!isUsable(entity, vehicle.getTrip(), time)) {
      return;
    }
    if (time < headerTime - TOO_OLD_SECONDS) {
      drop("position more than an hour old", entity);
      return;
    }
    TripReference trip = trip(vehicle.getTrip());
    String named = vehicleId(vehicle.getVehicle());
    // With neither id, only the entity's tells this vehicle from the others of its route.
    String vehicleId = named.isEmpty() && trip.tripId() == null ? entity.getId() : named;
    Position position = vehicle.getPosition();
    long known = Math.min(time, receivedAt);
    if (position.hasLatitude() && position.hasLongitude()) {
      // Many feeds send 0 for "unknown".
      double heading = position.getBearing() > 0 ? position.getBearing() : Double.NaN;
      observations.add(
          new PositionReport(
              known, trip, vehicleId, position.getLatitude(), position.getLongitude(), heading));
    } else if (vehicle.getCurrentStatus() == VehiclePosition.VehicleStopStatus.STOPPED_AT) {
      // Underground railways know only the platform.
      StopReference stop =
          stop(
              vehicle.hasCurrentStopSequence(),
              vehicle.getCurrentStopSequence(),
              vehicle.getStopId());
      observations.add(new StopReport(known, trip, vehicleId, stop, StopReport.Event.ARRIVAL_ONLY));
    } else {
      drop("position without coordinates", entity);
    }
  }

  private void readUpdate(FeedEntity entity, TripUpdate update) {
    long time = timeOf(update.getTimestamp());
    if (!isUsable(entity, update.getTrip(), time)) {
      return;
    }
    var relationship = update.getTrip().getScheduleRelationship();
    boolean cancelled =
        relationship == TripDescriptor.ScheduleRelationship.CANCELED
            || relationship == TripDescriptor.ScheduleRelationship.DELETED;
    List<Call> calls = new ArrayList<>(update.getStopTimeUpdateCount());
    for (StopTimeUpdate call : update.getStopTimeUpdateList()) {
      calls.add(call(call));
    }
    if (calls.isEmpty() && update.hasDelay()) {
      calls.add(
          new Call(
              StopReference.NEXT,
              false,
              EventTime.ABSENT,
              new EventTime(Double.NaN, mend(update.getDelay()))));
    }
    if (calls.isEmpty() && !cancelled) {
      drop("trip update without stops or delay", entity);
      return;
    }
    // A cancellation or a skipped stop stands while the feed carries it, whenever it was decided.
    if (time < headerTime - TOO_OLD_SECONDS) {
      calls.removeIf(call -> !call.skipped());
      if (calls.isEmpty() && !cancelled) {
        drop("trip update more than an hour old", entity);
        return;
      }
    }
    long measuredAt = Math.min(time, receivedAt);
    observations.add(
        new AgencyUpdate(
            Math.max(headerTime, measuredAt),
            trip(update.getTrip()),
            vehicleId(update.getVehicle()),
            cancelled,
            calls,
            measuredAt));
  }

  private boolean isUsable(FeedEntity entity, TripDescriptor trip, long time) {
    if (time > receivedAt + FeedTimes.SKEW_SECONDS) {
      drops.add(
          "timestamp in the future",
          "entity " + entity.getId() + ", by " + (time - receivedAt) + " s");
      return false;
    }
    return switch (trip.getScheduleRelationship()) {
      case SCHEDULED, UNSCHEDULED, CANCELED, DELETED -> true;
      default -> {
        drop("added or replaced trip, left to the agency", entity);
        yield false;
      }
    };
  }

  private long timeOf(long timestamp) {
    long seconds = FeedTimes.toSeconds(timestamp);
    return seconds == FeedTimes.ABSENT ? headerTime : seconds;
  }

  private TripReference trip(TripDescriptor trip) {
    Optional<LocalDate> date =
        dates.computeIfAbsent(
            trip.getStartDate(), text -> Optional.ofNullable(FeedTimes.parseDate(text)));
    return new TripReference(
        id(trip.getTripId()),
        id(trip.getRouteId()),
        date.orElse(null),
        FeedTimes.parseStart(trip.getStartTime()));
  }

  private static Call call(StopTimeUpdate call) {
    var relationship = call.getScheduleRelationship();
    boolean skipped = relationship == StopTimeUpdate.ScheduleRelationship.SKIPPED;
    boolean timed = !skipped && relationship != StopTimeUpdate.ScheduleRelationship.NO_DATA;
    return new Call(
        stop(call.hasStopSequence(), call.getStopSequence(), call.getStopId()),
        skipped,
        timed ? event(call.getArrival()) : EventTime.ABSENT,
        timed ? event(call.getDeparture()) : EventTime.ABSENT);
  }

  private static EventTime event(StopTimeEvent event) {
    long time = FeedTimes.toSeconds(event.getTime());
    if (time == FeedTimes.ABSENT && !event.hasDelay()) {
      return EventTime.ABSENT;
    }
    return new EventTime(
        time == FeedTimes.ABSENT ? Double.NaN : (double) time,
        event.hasDelay() ? mend(event.getDelay()) : Double.NaN);
  }

  /** A delay near 24 hours is the producer's wrong service date. */
  private static double mend(long delaySeconds) {
    return (double)
        (Math.abs(Math.abs(delaySeconds) - DAY_SECONDS) < DAY_SECONDS / 4
            ? delaySeconds - Long.signum(delaySeconds) * (long) DAY_SECONDS
            : delaySeconds);
  }

  private static StopReference stop(boolean hasSequence, int sequence, String stopId) {
    return new StopReference(hasSequence ? sequence : StopReference.NO_SEQUENCE, id(stopId));
  }

  private static String vehicleId(VehicleDescriptor vehicle) {
    // The label is left alone: it is often the destination sign, shared by many vehicles.
    return (vehicle.getId().isBlank() ? vehicle.getLicensePlate() : vehicle.getId()).strip();
  }

  private static @Nullable String id(String text) {
    return text.isBlank() ? null : text.strip();
  }

  private void drop(String reason, FeedEntity entity) {
    drops.add(reason, "entity " + entity.getId());
  }
}
