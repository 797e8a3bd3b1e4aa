package org.otparrivals.tracking;

import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.otparrivals.observation.AgencyUpdate;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.DropReason;
import org.otparrivals.observation.PositionReport;
import org.otparrivals.observation.StopReference;
import org.otparrivals.observation.StopReport;
import org.otparrivals.observation.TripReference;
import org.otparrivals.timetable.Stop;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.Trip;
import org.otparrivals.timetable.TripRun;

/** Finds the run that a report belongs to, from whatever the feed says of it. */
final class RunResolver {
  /** A run further than this from a report is another day's. */
  static final int NEAR_SECONDS = 6 * 3600;

  private static final int DAY_SECONDS = 86_400;

  private final Timetable timetable;
  private final ShapeMatcher matcher;
  private final Fleet fleet;
  private final RunGuesser guesser;
  private final DropCounts drops;

  RunResolver(Timetable timetable, Fleet fleet, ShapeMatcher matcher, DropCounts drops) {
    this.timetable = timetable;
    this.fleet = fleet;
    this.drops = drops;
    this.matcher = matcher;
    guesser = new RunGuesser(timetable, fleet, matcher);
  }

  /** The run of a position; one that names no single run is matched by place, heading and time. */
  @Nullable TripRun resolve(PositionReport report, @Nullable TripState current) {
    TripReference reference = report.trip();
    if (current != null
        && current.run().trip().id().equals(reference.tripId())
        && isSameRun(current.run(), report)) {
      return current.run();
    }
    List<Trip> candidates = listNamed(reference, report.time());
    if (reference.tripId() == null && candidates.isEmpty()) {
      candidates = listOfRoute(reference);
    } else if (reference.tripId() != null
        && (candidates.isEmpty()
            || (candidates.size() == 1
                && startOf(candidates.getFirst(), reference) != TripReference.NO_START))) {
      return resolve(
          reference,
          candidates.isEmpty() ? null : candidates.getFirst(),
          report.vehicleId(),
          report.time(),
          run -> {
            ShapeMatcher.Match match = matcher.locate(run, report);
            return match == null ? Double.NaN : report.time() - run.scheduledAt(match.meters());
          });
    }
    TripRun run = guesser.guess(candidates, report, current);
    if (run == null) {
      drops.add(
          candidates.isEmpty() ? DropReason.UNKNOWN_ROUTE : DropReason.NO_TRIP_OF_ROUTE,
          "vehicle " + report.vehicleId() + " on route " + reference.routeId());
    }
    return run;
  }

  /** The run of a stop's report; that of a headway trip without a start time is the vehicle's. */
  @Nullable TripRun resolve(StopReport report) {
    Trip trip = findTrip(report.trip(), report.time(), Stream.of(report.stop()));
    if (trip == null
        || startOf(trip, report.trip()) != TripReference.NO_START
        || report.vehicleId().isEmpty()) {
      return resolve(
          report.trip(),
          trip,
          report.vehicleId(),
          report.time(),
          run -> delayAt(run, report.stop(), (double) report.time()));
    }
    TripRun run = guesser.guess(trip, report, fleet.findLatest(report.vehicleId()));
    if (run == null) {
      drops.add(DropReason.NO_HEADWAY_RUN, trip.id());
    }
    return run;
  }

  /**
   * Unlike a sighting, an update may well be about another day: tomorrow's cancellation must not
   * cancel today's run. So its date is overruled only where it is plainly a slip.
   */
  boolean isForAnotherDay(AgencyUpdate update) {
    LocalDate stated = update.trip().serviceDate();
    Trip trip = findTrip(update);
    if (stated == null || trip == null || !timetable.runsOn(trip, stated)) {
      return false;
    }
    int start = startOf(trip, update.trip());
    if (start == TripReference.NO_START) {
      return false;
    }
    TripRun run = findNearest(trip, start, stated, update.time(), each -> delayOf(each, update));
    if (run == null || stated.equals(run.serviceDate())) {
      return run == null;
    }
    boolean byCalendar = stated.equals(timetable.dateAt(run.scheduledEnd()));
    boolean timedNow = update.calls().stream().anyMatch(call -> isNear(run, call.time()));
    boolean overdue =
        stated.isBefore(run.serviceDate())
            && update.calls().stream()
                .anyMatch(call -> Double.isNaN(call.time()) && !call.skipped());
    return !byCalendar && (update.cancelled() || !(timedNow || overdue));
  }

  @Nullable TripRun resolve(AgencyUpdate update) {
    return resolve(
        update.trip(),
        findTrip(update),
        update.vehicleId(),
        update.time(),
        run -> delayOf(run, update));
  }

  /** The stated date counts only if its run is near in time; else the nearest run is meant. */
  private @Nullable TripRun resolve(
      TripReference reference,
      @Nullable Trip trip,
      String vehicleId,
      long time,
      ToDoubleFunction<TripRun> delayOn) {
    if (trip == null) {
      countUnknown(reference);
      return null;
    }
    int start = startOf(trip, reference);
    if (start == TripReference.NO_START) {
      TripState current = fleet.findLatest(vehicleId);
      if (current != null && current.run().trip() == trip && isNear(current.run(), (double) time)) {
        return current.run();
      }
      drops.add(DropReason.NO_START_TIME, trip.id());
      return null;
    }

    TripRun run = findNearest(trip, start, reference.serviceDate(), time, delayOn);
    if (run == null) {
      drops.add(DropReason.NOT_RUNNING, trip.id() + " at " + Instant.ofEpochSecond(time));
    } else if (isFarFrom(run, reference.serviceDate())) {
      drops.add(DropReason.WRONG_DATE, trip.id() + " on " + reference.serviceDate());
      return null;
    }
    return run;
  }

  static List<LocalDate> listDatesAround(Timetable timetable, long time) {
    LocalDate today = timetable.dateAt(time);
    List<LocalDate> dates = new ArrayList<>(List.of(today, today.minusDays(1), today.plusDays(1)));
    int daysBack = Math.max(2, (timetable.latestEndSeconds() + NEAR_SECONDS) / DAY_SECONDS + 1);
    for (int back = 2; back <= daysBack; back++) {
      dates.add(today.minusDays(back));
    }
    return dates;
  }

  /** Saves the search for a vehicle that is where it was a moment ago. */
  private boolean isSameRun(TripRun run, PositionReport report) {
    return run.trip().headways().isEmpty()
        && run.secondsFrom(report.time()) < RunGuesser.GUESS_SECONDS
        && !isFarFrom(run, report.trip().serviceDate());
  }

  /** The one trip that a reference can mean; the stops that come with it may settle which. */
  private @Nullable Trip findTrip(TripReference reference, long time, Stream<StopReference> stops) {
    List<Trip> named = listNamed(reference, time);
    if (named.size() > 1) {
      List<String> ids = stops.map(StopReference::stopId).filter(Objects::nonNull).toList();
      named = named.stream().filter(trip -> callsInOrder(trip, ids)).toList();
    }
    return named.size() == 1 ? named.getFirst() : null;
  }

  private @Nullable Trip findTrip(AgencyUpdate update) {
    return findTrip(
        update.trip(), update.time(), update.calls().stream().map(AgencyUpdate.Call::stop));
  }

  private static boolean callsInOrder(Trip trip, List<String> stopIds) {
    int found = 0;
    for (Stop stop : trip.pattern().stops()) {
      found +=
          found < stopIds.size()
                  && (stop.id().equals(stopIds.get(found))
                      || stop.stationStopIds().contains(stopIds.get(found)))
              ? 1
              : 0;
    }
    return found == stopIds.size();
  }

  /**
   * The trips that a reference may mean: by its id, by the id before a merge, or by route,
   * direction and start time. The first of these that gives a trip which runs about then counts.
   */
  private List<Trip> listNamed(TripReference reference, long time) {
    String id = reference.tripId();
    Trip byId = id == null ? null : timetable.findTrip(id).orElse(null);
    List<Trip> renamed = id == null ? List.of() : timetable.listTripsWithOriginalId(id);
    boolean byStart =
        reference.routeId() != null && reference.startSeconds() != TripReference.NO_START;
    boolean onRoute = byId != null && (renamed.isEmpty() || isOnRoute(byId, reference));
    if (byId != null
        && ((renamed.isEmpty() && !byStart) || (onRoute && runsAround(byId, reference, time)))) {
      return List.of(byId);
    }
    List<Trip> found =
        renamed.stream()
            .filter(trip -> isOnRoute(trip, reference) && runsAround(trip, reference, time))
            .toList();
    // A known trip of another day is that day's, unless the feed dates it to one on which it does
    // not run.
    LocalDate stated = reference.serviceDate();
    if (found.isEmpty()
        && byStart
        && (byId == null || (stated != null && !timetable.runsOn(byId, stated)))) {
      found =
          listOfRoute(reference).stream()
              .filter(
                  trip ->
                      trip.headways().isEmpty()
                          ? (trip.startSeconds() - reference.startSeconds()) % DAY_SECONDS == 0
                          : id != null && isInHeadway(trip, reference.startSeconds()))
              .filter(trip -> runsAround(trip, reference, time))
              .toList();
    }
    if (!found.isEmpty()) {
      return found;
    }
    return byId != null
        ? List.of(byId)
        : renamed.stream().filter(trip -> isOnRoute(trip, reference)).limit(1).toList();
  }

  private static boolean isInHeadway(Trip trip, int start) {
    return trip.headways().stream()
        .anyMatch(each -> start >= each.startSeconds() && start < each.endSeconds());
  }

  /** A merge may have renamed the routes too, so only one that the timetable has can differ. */
  private boolean isOnRoute(Trip trip, TripReference reference) {
    String routeId = reference.routeId();
    return routeId == null
        || routeId.equals(trip.pattern().route().id())
        || timetable.listTripsOfRoute(routeId).isEmpty();
  }

  /** The route's trips, without those that go in another direction than the one given. */
  private List<Trip> listOfRoute(TripReference reference) {
    List<Trip> trips = timetable.listTripsOfRoute(Objects.requireNonNull(reference.routeId()));
    int direction = reference.directionId();
    return direction == TripReference.NO_DIRECTION
        ? trips
        : trips.stream()
            .filter(
                trip -> trip.directionId() == direction || trip.directionId() == Trip.NO_DIRECTION)
            .toList();
  }

  private boolean runsAround(Trip trip, TripReference reference, long time) {
    int start = startOf(trip, reference);
    return start == TripReference.NO_START
        ? timetable.runsOn(trip, timetable.dateAt(time))
        : findNearest(trip, start, reference.serviceDate(), time, _ -> Double.NaN) != null;
  }

  private void countUnknown(TripReference reference) {
    if (reference.tripId() == null) {
      drops.add(DropReason.NO_TRIP_BY_START, "route " + reference.routeId());
    } else {
      String known = timetable.listTrips().stream().findFirst().map(Trip::id).orElse("none");
      drops.add(
          DropReason.UNKNOWN_TRIP, reference.tripId() + " (the GTFS has ids like " + known + ")");
    }
  }

  private static int startOf(Trip trip, TripReference reference) {
    return trip.headways().isEmpty() ? trip.startSeconds() : reference.startSeconds();
  }

  /** A trip of several days has several runs under way, and its delay on each tells them apart. */
  private @Nullable TripRun findNearest(
      Trip trip,
      int start,
      @Nullable LocalDate stated,
      long time,
      ToDoubleFunction<TripRun> delayOn) {
    TripRun nearest = null;
    for (LocalDate date : listDatesAround(timetable, time)) {
      TripRun run = timetable.runsOn(trip, date) ? timetable.run(trip, date, start) : null;
      if (run != null && run.secondsFrom(time) <= NEAR_SECONDS) {
        if (date.equals(stated)) {
          return run;
        }
        if (nearest == null) {
          nearest = run;
        } else {
          double gain =
              Math.abs(delayOn.applyAsDouble(nearest)) - Math.abs(delayOn.applyAsDouble(run));
          nearest =
              (Double.isNaN(gain) ? run.secondsFrom(time) < nearest.secondsFrom(time) : gain > 0)
                  ? run
                  : nearest;
        }
      }
    }
    return nearest;
  }

  private static double delayAt(TripRun run, StopReference stop, double time) {
    int index = StopResolver.resolve(run, stop, 0, run.stopCount(), time);
    return index < 0 ? Double.NaN : time - run.scheduledArrival(index);
  }

  private static double delayOf(TripRun run, AgencyUpdate update) {
    if (update.calls().isEmpty()) {
      return Double.NaN;
    }
    AgencyUpdate.Call first = update.calls().getFirst();
    return delayAt(
        run, first.stop(), Double.isNaN(first.time()) ? (double) update.time() : first.time());
  }

  private static boolean isNear(TripRun run, double time) {
    return !Double.isNaN(time) && run.secondsFrom((long) time) <= NEAR_SECONDS;
  }

  /** A day off is the calendar's date, or UTC's, in place of the service day. */
  private boolean isFarFrom(TripRun run, @Nullable LocalDate stated) {
    return stated != null
        && !stated.equals(run.serviceDate())
        && (stated.isBefore(run.serviceDate().minusDays(1))
            || stated.isAfter(timetable.dateAt(run.scheduledEnd()).plusDays(1)));
  }
}
