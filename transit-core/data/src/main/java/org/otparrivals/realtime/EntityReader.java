package org.otparrivals.realtime;

import com.google.transit.realtime.GtfsRealtime.FeedEntity;
import com.google.transit.realtime.GtfsRealtime.Position;
import com.google.transit.realtime.GtfsRealtime.TripDescriptor;
import com.google.transit.realtime.GtfsRealtime.TripModifications;
import com.google.transit.realtime.GtfsRealtime.TripUpdate;
import com.google.transit.realtime.GtfsRealtime.VehicleDescriptor;
import com.google.transit.realtime.GtfsRealtime.VehiclePosition;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.otparrivals.observation.AgencyUpdate;
import org.otparrivals.observation.AgencyUpdate.Call;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.DropReason;
import org.otparrivals.observation.Observation;
import org.otparrivals.observation.PositionReport;
import org.otparrivals.observation.StopReference;
import org.otparrivals.observation.StopReport;
import org.otparrivals.observation.TripReference;
import org.otparrivals.observation.TripRelationship;

/** Reads the entities of one message. */
final class EntityReader {
  /** Parked vehicles stay in some feeds for weeks. */
  private static final int TOO_OLD_SECONDS = 3600;

  private static final int OLDEST_ANNOUNCEMENT_SECONDS = 12 * 3600;

  /** An entity names trips times starts times dates, so a small one could fill the memory. */
  private static final int MOST_MODIFIED_RUNS = 1_000_000;

  private static final int DAY_SECONDS = 86_400;

  private final long headerTime;
  private final long receivedAt;
  private final DropCounts drops;
  private final List<Observation> observations = new ArrayList<>();
  private final Map<String, Optional<LocalDate>> dates = new HashMap<>();
  private final List<Map.Entry<String, AgencyUpdate>> updates = new ArrayList<>();
  private final Set<String> deletedEntityIds = new HashSet<>();
  private final Set<TripReference> retractedTrips = new HashSet<>();
  private boolean hasVehicles;
  private int entities;

  EntityReader(long headerTime, long receivedAt, DropCounts drops) {
    this.headerTime = headerTime;
    this.receivedAt = receivedAt;
    this.drops = drops;
  }

  void read(FeedEntity entity) {
    entities++;
    if (entity.getIsDeleted()) {
      deletedEntityIds.add(entity.getId());
      if (entity.hasTripUpdate()) {
        retractedTrips.add(trip(entity.getTripUpdate().getTrip()));
      }
      drop(DropReason.DELETED_ENTITY, entity);
      return;
    }
    if (entity.hasVehicle()) {
      hasVehicles = true;
      readVehicle(entity, entity.getVehicle());
    }
    if (entity.hasTripUpdate()) {
      readUpdate(entity, entity.getTripUpdate());
    }
    if (entity.hasTripModifications()) {
      readModifications(entity, entity.getTripModifications());
    } else if (!entity.hasVehicle() && !entity.hasTripUpdate()) {
      drop(DropReason.EMPTY_ENTITY, entity);
    }
  }

  /** Each update with the id of its entity. */
  List<Map.Entry<String, AgencyUpdate>> listUpdates() {
    return updates;
  }

  Set<String> listDeletedEntityIds() {
    return deletedEntityIds;
  }

  /** The trips whose update is deleted or empty, which returns them to the timetable. */
  Set<TripReference> listRetractedTrips() {
    return retractedTrips;
  }

  long headerTime() {
    return headerTime;
  }

  void withdraw(AgencyUpdate earlier) {
    observations.add(earlier.withdrawnAt(Math.max(headerTime, earlier.time())));
  }

  boolean hasVehicles() {
    return hasVehicles;
  }

  /** At the same second, positions come first: they time a visit better. */
  FeedDecoder.Content content() {
    observations.sort(
        Comparator.comparingLong(each -> 2 * each.time() + (each instanceof AgencyUpdate ? 1 : 0)));
    return new FeedDecoder.Content(headerTime, entities, observations);
  }

  private void readVehicle(FeedEntity entity, VehiclePosition vehicle) {
    long time = timeOf(vehicle.getTimestamp());
    if (isInFuture(entity, time) || isLeftToAgency(entity, vehicle.getTrip())) {
      return;
    }
    if (time < headerTime - TOO_OLD_SECONDS) {
      drop(DropReason.OLD_POSITION, entity);
      return;
    }
    TripReference trip = trip(vehicle.getTrip());
    String named = vehicleId(vehicle.getVehicle());
    // Without a vehicle id or a trip id, only the entity's id tells this vehicle from the others of
    // its route.
    String vehicleId = named.isEmpty() && trip.tripId() == null ? entity.getId() : named;
    Position position = vehicle.getPosition();
    long known = Math.min(time, receivedAt);
    boolean located = position.hasLatitude() && position.hasLongitude();
    boolean hasStop = vehicle.hasCurrentStopSequence() || !vehicle.getStopId().isBlank();
    // A feed that must send coordinates and has none sends 0,0.
    if (located && !(hasStop && position.getLatitude() == 0 && position.getLongitude() == 0)) {
      // Many feeds send 0 for "unknown".
      double heading = position.getBearing() > 0 ? position.getBearing() : Double.NaN;
      observations.add(
          new PositionReport(
              known, trip, vehicleId, position.getLatitude(), position.getLongitude(), heading));
    } else if (hasStop) {
      // Underground railways know only the platform. With no status, a vehicle is in transit.
      StopReference stop =
          stop(
              vehicle.hasCurrentStopSequence(),
              vehicle.getCurrentStopSequence(),
              vehicle.getStopId());
      boolean standing = vehicle.getCurrentStatus() == VehiclePosition.VehicleStopStatus.STOPPED_AT;
      var event = standing ? StopReport.Event.STOPPED_AT : StopReport.Event.IN_TRANSIT_TO;
      observations.add(new StopReport(known, trip, vehicleId, stop, event));
    } else {
      drop(DropReason.NO_COORDINATES, entity);
    }
  }

  private void readUpdate(FeedEntity entity, TripUpdate update) {
    TripRelationship relationship = relationshipOf(update.getTrip());
    if (relationship == null) {
      drop(DropReason.LEFT_TO_AGENCY, entity);
      return;
    }
    TripReference trip = trip(update.getTrip());
    boolean asPlanned = relationship == TripRelationship.SCHEDULED;
    List<Call> calls = asPlanned ? UpdateCalls.of(update) : List.of();
    if (asPlanned && calls.isEmpty()) {
      retractedTrips.add(trip);
      drop(DropReason.EMPTY_UPDATE, entity);
      return;
    }
    long time = timeOf(update.getTimestamp());
    // A fact stands while the feed carries it, whatever its timestamp. Only the times go.
    boolean inFuture = time > receivedAt + FeedTimes.SKEW_SECONDS;
    if (inFuture || (time < headerTime - TOO_OLD_SECONDS && !isAboutLater(trip, calls, time))) {
      calls = UpdateCalls.keepFacts(calls);
      if (asPlanned && calls.isEmpty()) {
        if (!isInFuture(entity, time)) {
          drop(DropReason.OLD_UPDATE, entity);
        }
        return;
      }
    }
    add(
        entity,
        trip,
        vehicleId(update.getVehicle()),
        relationship,
        calls,
        Math.min(time, receivedAt));
  }

  /**
   * Whether an old update is about a trip still to come. A late start may be announced hours ahead,
   * but a delay without a date may be yesterday's.
   */
  private boolean isAboutLater(TripReference trip, List<Call> calls, long time) {
    return time > headerTime - OLDEST_ANNOUNCEMENT_SECONDS
        && (trip.serviceDate() != null
            || calls.stream().anyMatch(call -> call.time() > headerTime));
  }

  private void readModifications(FeedEntity entity, TripModifications change) {
    List<String> starts =
        change.getStartTimesCount() == 0 ? List.of("") : change.getStartTimesList();
    List<String> tripIds =
        change.getSelectedTripsList().stream()
            .flatMap(selected -> selected.getTripIdsList().stream())
            .toList();
    LocalDate today = LocalDate.ofEpochDay(Math.floorDiv(headerTime, DAY_SECONDS));
    List<LocalDate> nearDates =
        today
            .minusDays(2)
            .datesUntil(today.plusDays(2))
            .filter(
                date ->
                    change.getServiceDatesList().stream()
                        .map(FeedTimes::parseDate)
                        .anyMatch(date::equals))
            .toList();
    long runs = (long) tripIds.size() * starts.size() * nearDates.size();
    if (runs == 0 || updates.size() + runs > MOST_MODIFIED_RUNS) {
      drop(
          runs == 0 ? DropReason.MODIFICATIONS_FOR_OTHER_DAYS : DropReason.TOO_MANY_MODIFICATIONS,
          entity);
      return;
    }
    for (LocalDate date : nearDates) {
      for (String tripId : tripIds) {
        for (String start : starts) {
          var trip = new TripReference(id(tripId), null, date, FeedTimes.parseStart(start));
          add(entity, trip, "", TripRelationship.MODIFIED, List.of(), headerTime);
        }
      }
    }
  }

  private void add(
      FeedEntity entity,
      TripReference trip,
      String vehicleId,
      TripRelationship relationship,
      List<Call> calls,
      long measuredAt) {
    var update =
        new AgencyUpdate(
            Math.max(headerTime, measuredAt),
            trip,
            vehicleId,
            relationship,
            calls,
            measuredAt,
            false);
    observations.add(update);
    updates.add(Map.entry(entity.getId(), update));
  }

  private boolean isInFuture(FeedEntity entity, long time) {
    boolean inFuture = time > receivedAt + FeedTimes.SKEW_SECONDS;
    if (inFuture) {
      drops.add(
          DropReason.IN_THE_FUTURE,
          "entity " + entity.getId() + ", by " + (time - receivedAt) + " s");
    }
    return inFuture;
  }

  private boolean isLeftToAgency(FeedEntity entity, TripDescriptor trip) {
    TripRelationship relationship = relationshipOf(trip);
    boolean left = relationship == null || relationship == TripRelationship.REPLACED;
    if (left) {
      drop(DropReason.LEFT_TO_AGENCY, entity);
    }
    return left;
  }

  /** Null for an extra trip, which is no run of the timetable. */
  private static @Nullable TripRelationship relationshipOf(TripDescriptor trip) {
    return switch (trip.getScheduleRelationship()) {
      case SCHEDULED, UNSCHEDULED ->
          trip.hasModifiedTrip() ? TripRelationship.REPLACED : TripRelationship.SCHEDULED;
      case CANCELED -> TripRelationship.CANCELED;
      case DELETED -> TripRelationship.DELETED;
      case REPLACEMENT -> TripRelationship.REPLACED;
      default -> null;
    };
  }

  private long timeOf(long timestamp) {
    long seconds = FeedTimes.toSeconds(timestamp);
    return seconds == FeedTimes.ABSENT ? headerTime : seconds;
  }

  private TripReference trip(TripDescriptor trip) {
    if (trip.hasModifiedTrip()) {
      var modified = trip.getModifiedTrip();
      return trip(
          TripDescriptor.newBuilder()
              .setTripId(modified.getAffectedTripId())
              .setStartDate(modified.getStartDate())
              .setStartTime(modified.getStartTime())
              .build());
    }
    Optional<LocalDate> date =
        dates.computeIfAbsent(
            trip.getStartDate(), text -> Optional.ofNullable(FeedTimes.parseDate(text)));
    return new TripReference(
        id(trip.getTripId()),
        id(trip.getRouteId()),
        date.orElse(null),
        FeedTimes.parseStart(trip.getStartTime()),
        trip.hasDirectionId() && (trip.getDirectionId() == 0 || trip.getDirectionId() == 1)
            ? trip.getDirectionId()
            : TripReference.NO_DIRECTION);
  }

  static StopReference stop(boolean hasSequence, int sequence, String stopId) {
    return new StopReference(hasSequence ? sequence : StopReference.NO_SEQUENCE, id(stopId));
  }

  private static String vehicleId(VehicleDescriptor vehicle) {
    // The label is left alone: it is often the destination sign, shared by many vehicles.
    return (vehicle.getId().isBlank() ? vehicle.getLicensePlate() : vehicle.getId()).strip();
  }

  static @Nullable String id(String text) {
    return text.isBlank() ? null : text.strip();
  }

  private void drop(DropReason reason, FeedEntity entity) {
    drops.add(reason, "entity " + entity.getId());
  }
}
