package org.otparrivals.tracking;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.otparrivals.observation.DropReason;
import org.otparrivals.observation.PositionReport;
import org.otparrivals.observation.TripReference;
import org.otparrivals.timetable.Pattern;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.TripRun;

/**
 * Decides which run each position belongs to: the one that the feed names, or the one that the
 * vehicle's track fits where the feed names none or is stuck on an earlier one.
 */
final class PositionTracker {
  /** A vehicle that has signed off is out of service for this long, whatever street it takes. */
  private static final int SIGNED_OFF_SECONDS = 1800;

  /** A vehicle without a trip id loses its run when it has not been on it for this long. */
  private static final int LOST_SECONDS = 600;

  /** A track this long that still fits no run is counted under a drop reason of its own. */
  private static final double LONG_TRACK_METERS = 3000;

  private static final int FORGET_SECONDS = 2 * 3600;

  private static final class Vehicle {
    final Track track = new Track();
    long positionAt = Long.MIN_VALUE / 2;
    long namedAt = Long.MIN_VALUE / 2;

    /** The trip that the feed still names, though the vehicle has gone on through its block. */
    @Nullable String stuckTripId;
  }

  private final Timetable timetable;
  private final Fleet fleet;
  private final RunResolver resolver;
  private final ShapeMatcher matcher;
  private final NetworkMap map;
  private final RunFinder finder;
  private final PositionFollower follower;
  private final ReportCounter counter;
  private final Map<String, Vehicle> vehicles = new HashMap<>();

  PositionTracker(
      Timetable timetable,
      Fleet fleet,
      RunResolver resolver,
      PositionFollower follower,
      Function<TripRun, @Nullable AgencyView> agencyViews,
      ReportCounter counter) {
    this.timetable = timetable;
    this.fleet = fleet;
    this.resolver = resolver;
    this.follower = follower;
    this.counter = counter;
    matcher = follower.matcher();
    map = new NetworkMap(timetable);
    finder = new RunFinder(timetable, map, fleet, agencyViews);
  }

  void observe(PositionReport report) {
    TripState current = fleet.findLatest(report.vehicleId());
    Vehicle vehicle =
        report.vehicleId().isEmpty()
            ? new Vehicle()
            : vehicles.computeIfAbsent(report.vehicleId(), _ -> new Vehicle());
    if (current != null && report.time() < current.positionAt) {
      counter.drop(DropReason.OLDER_THAN_THE_LAST, "vehicle " + report.vehicleId());
    } else if (isRepeated(report, vehicle, current)) {
      counter.drop(DropReason.REPEATED, "vehicle " + report.vehicleId());
    } else if (isOnTheMap(report)) {
      vehicle.positionAt = report.time();
      if (report.trip().isBlank()) {
        observeRaw(report, vehicle, current);
      } else {
        vehicle.namedAt = report.time();
        observeNamed(report, vehicle, current);
      }
    }
  }

  void forgetOld(long now) {
    vehicles.values().removeIf(vehicle -> now - vehicle.positionAt > FORGET_SECONDS);
  }

  void forgetVehicles(Set<String> vehicleIds) {
    vehicleIds.forEach(vehicles::remove);
  }

  /**
   * Whether this position was seen before. The same time on another trip is no repeat, since a
   * train may run as two trips until it splits.
   */
  private static boolean isRepeated(
      PositionReport report, Vehicle vehicle, @Nullable TripState current) {
    PositionReport last = current == null ? null : current.lastPosition;
    return report.trip().isBlank()
        ? report.time() <= vehicle.positionAt && vehicle.positionAt - report.time() < FORGET_SECONDS
        : last != null && report.time() == last.time() && report.trip().equals(last.trip());
  }

  private boolean isOnTheMap(PositionReport report) {
    double latitude = report.latitude();
    double longitude = report.longitude();
    boolean nowhere = latitude == 0 && longitude == 0;
    if (!nowhere && map.covers(latitude, longitude) && !Double.isNaN(latitude + longitude)) {
      return true;
    }
    DropReason reason = DropReason.FAR_FROM_THE_NETWORK;
    if (!nowhere && map.covers(longitude, latitude)) {
      reason = DropReason.SWAPPED_COORDINATES;
    } else if (nowhere || !(Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180)) {
      reason = DropReason.IMPOSSIBLE_POSITION;
    }
    if (!report.trip().isBlank() || reason == DropReason.SWAPPED_COORDINATES) {
      counter.claim(false);
    }
    counter.drop(reason, latitude + "," + longitude + " of vehicle " + report.vehicleId());
    return false;
  }

  private void observeNamed(PositionReport report, Vehicle vehicle, @Nullable TripState current) {
    TripReference named = report.trip();
    boolean stuck =
        current != null
            && current.foundByTrack
            && named.tripId() != null
            && named.tripId().equals(vehicle.stuckTripId);
    TripRun run = stuck && current != null ? current.run() : resolver.resolve(report, current);
    if (run == null) {
      counter.claim(false);
      return;
    }
    DropReason refused = fleet.findConflict(run, report.vehicleId(), report.time());
    if (refused != null) {
      counter.drop(refused, "vehicle " + report.vehicleId() + " on trip " + run.trip());
      return;
    }
    TripState state = fleet.hear(run, report.vehicleId(), report.time());
    state.foundByTrack = stuck;
    vehicle.stuckTripId = stuck ? vehicle.stuckTripId : null;
    DropReason dropped = follower.follow(state, report, report.time());
    if (named.tripId() != null
        && run.trip().blockId() != null
        && !madeProgress(state, vehicle, report)
        && mayBeStuck(state, report.time())) {
      List<TripRun> block = timetable.listLaterInBlock(run);
      TripState found = search(report, vehicle, state, block, false);
      if (found != null) {
        vehicle.stuckTripId = named.tripId();
        state = found;
        dropped = null;
      }
    }
    counter.countPosition(state, dropped);
  }

  private void observeRaw(PositionReport report, Vehicle vehicle, @Nullable TripState current) {
    if (report.time() - vehicle.namedAt < SIGNED_OFF_SECONDS || report.vehicleId().isEmpty()) {
      counter.drop(DropReason.NO_TRIP, "vehicle " + report.vehicleId());
      return;
    }
    TripState state =
        current != null
                && current.foundByTrack
                && report.time() - current.placedAt() <= LOST_SECONDS
            ? current
            : null;
    DropReason dropped = DropReason.NO_TRIP;
    if (state != null) {
      dropped =
          follower.follow(
              fleet.hear(state.run(), report.vehicleId(), report.time()), report, report.time());
    }
    if (state == null || !madeProgress(state, vehicle, report)) {
      List<TripRun> block = current == null ? List.of() : timetable.listLaterInBlock(current.run());
      TripState found = search(report, vehicle, state, block, true);
      state = found == null ? state : found;
      dropped = found == null ? dropped : null;
    }
    if (state != null && dropped == null) {
      counter.countPosition(state, null);
      return;
    }
    boolean telling = vehicle.track.isMoving() && vehicle.track.drivenMeters() > LONG_TRACK_METERS;
    if (telling) {
      counter.claim(false);
    }
    if (vehicle.track.isMoving()) {
      counter.keep();
    }
    counter.drop(
        telling ? DropReason.TRACK_FITS_NO_RUN : DropReason.NO_TRIP,
        "vehicle " + report.vehicleId());
  }

  /**
   * Whether the vehicle has just advanced on its run. If so, its track of unexplained positions
   * starts afresh.
   */
  private static boolean madeProgress(TripState state, Vehicle vehicle, PositionReport report) {
    boolean progress =
        state.hasStarted() && state.movedAt() == report.time() && state.isSurelyUnderWay();
    if (progress) {
      vehicle.track.restartAt(report);
    }
    return progress;
  }

  /** A very late vehicle may drive to its first stop along the way of its next trip. */
  private static boolean mayBeStuck(TripState state, long now) {
    return state.hasStarted()
        || state.foundByTrack
        || now > state.run().scheduledEnd() + RunGuesser.GUESS_SECONDS;
  }

  /**
   * Moves the vehicle to the run that its track fits, and follows the track there from its start.
   */
  private @Nullable TripState search(
      PositionReport report,
      Vehicle vehicle,
      @Nullable TripState current,
      List<TripRun> block,
      boolean anyRun) {
    Function<PositionReport, Collection<Pattern>> patterns =
        anyRun
            ? at -> map.listPatternsNear(at.latitude(), at.longitude())
            : _ -> block.stream().map(TripRun::pattern).distinct().toList();
    RunFinder.Found found =
        vehicle.track.add(report, matcher, patterns)
            ? finder.find(vehicle.track, report.vehicleId(), block, anyRun)
            : null;
    if (found == null || (current != null && current.run().equals(found.run()))) {
      return null;
    }
    TripState state = fleet.move(found.run(), report.vehicleId(), report.time());
    state.foundByTrack = true;
    for (PositionReport earlier :
        vehicle.track.listSince(Math.max(found.since(), state.positionAt + 1))) {
      follower.follow(state, earlier, report.time());
    }
    vehicle.track.restartAt(report);
    return state;
  }
}
