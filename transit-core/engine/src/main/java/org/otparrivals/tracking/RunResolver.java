package org.otparrivals.tracking;

import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.otparrivals.observation.AgencyUpdate;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.PositionReport;
import org.otparrivals.observation.StopReport;
import org.otparrivals.observation.TripReference;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.Trip;
import org.otparrivals.timetable.TripRun;

/** Finds the run that a report belongs to, from whatever the feed says of it. */
final class RunResolver {
  /** A run further than this from a report is another day's. */
  static final int NEAR_SECONDS = 6 * 3600;

  private final Timetable timetable;
  private final Fleet fleet;
  private final RunGuesser guesser;
  private final DropCounts drops;

  RunResolver(Timetable timetable, Fleet fleet, ShapeMatcher matcher, DropCounts drops) {
    this.timetable = timetable;
    this.fleet = fleet;
    this.drops = drops;
    guesser = new RunGuesser(timetable, fleet, matcher);
  }

  /** The run of a position; one that names no single run is matched by place, heading and time. */
  @Nullable TripRun resolve(PositionReport report, @Nullable TripState current) {
    TripReference reference = report.trip();
    List<Trip> candidates;
    if (reference.tripId() != null) {
      Trip trip = timetable.findTrip(reference.tripId()).orElse(null);
      if (current != null && current.run().trip() == trip && isSameRun(current.run(), report)) {
        return current.run();
      }
      if (trip == null
          || trip.headways().isEmpty()
          || reference.startSeconds() != TripReference.NO_START) {
        return resolve(reference, report.vehicleId(), report.time());
      }
      candidates = List.of(trip);
    } else {
      List<Trip> starting = listStarting(reference, report.time());
      candidates =
          starting.isEmpty()
              ? timetable.listTripsOfRoute(Objects.requireNonNull(reference.routeId()))
              : starting;
    }
    TripRun run = guesser.guess(candidates, report, current);
    if (run == null) {
      drops.add(
          candidates.isEmpty()
              ? "route id not in the GTFS"
              : "position matches no trip of its route",
          "vehicle " + report.vehicleId() + " on route " + reference.routeId());
    }
    return run;
  }

  /** The run of a stop's report; that of a headway trip without a start time is the vehicle's. */
  @Nullable TripRun resolve(StopReport report) {
    Trip trip = findTrip(report.trip(), report.time());
    if (trip == null
        || startOf(trip, report.trip()) != TripReference.NO_START
        || report.vehicleId().isEmpty()) {
      return resolve(report.trip(), report.vehicleId(), report.time());
    }
    TripRun run = guesser.guess(trip, report, fleet.findLatest(report.vehicleId()));
    if (run == null) {
      drops.add("stop report matches no run of its headway trip", trip.id());
    }
    return run;
  }

  /**
   * Unlike a sighting, an update may well be about another day: tomorrow's cancellation must not
   * cancel today's run. So its date is overruled only where it is plainly a slip.
   */
  boolean isForAnotherDay(AgencyUpdate update) {
    LocalDate stated = update.trip().serviceDate();
    Trip trip = findTrip(update.trip(), update.time());
    if (stated == null || trip == null || !timetable.runsOn(trip, stated)) {
      return false;
    }
    int start = startOf(trip, update.trip());
    if (start == TripReference.NO_START) {
      return false;
    }
    TripRun run = findNearest(trip, start, stated, update.time());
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

  /** The stated date counts only if its run is near in time; else the nearest run is meant. */
  @Nullable TripRun resolve(TripReference reference, String vehicleId, long time) {
    Trip trip = findTrip(reference, time);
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
      drops.add("headway trip without a start time", trip.id());
      return null;
    }

    TripRun run = findNearest(trip, start, reference.serviceDate(), time);
    if (run == null) {
      drops.add("trip does not run at that time", trip.id() + " at " + Instant.ofEpochSecond(time));
    } else if (isFarFrom(run, reference.serviceDate())) {
      drops.add("dated days away from its time", trip.id() + " on " + reference.serviceDate());
      return null;
    }
    return run;
  }

  static List<LocalDate> listDatesAround(Timetable timetable, long time) {
    LocalDate today = timetable.dateAt(time);
    return List.of(today, today.minusDays(1), today.plusDays(1), today.minusDays(2));
  }

  /** Saves the search for a vehicle that is where it was a moment ago. */
  private boolean isSameRun(TripRun run, PositionReport report) {
    return run.trip().headways().isEmpty()
        && run.secondsFrom(report.time()) < RunGuesser.GUESS_SECONDS
        && !isFarFrom(run, report.trip().serviceDate());
  }

  private @Nullable Trip findTrip(TripReference reference, long time) {
    if (reference.tripId() != null) {
      return timetable.findTrip(reference.tripId()).orElse(null);
    }
    List<Trip> starting = listStarting(reference, time);
    return starting.size() == 1 ? starting.getFirst() : null;
  }

  private void countUnknown(TripReference reference) {
    if (reference.tripId() == null) {
      drops.add(
          "no trip id, and no single trip by route and start time", "route " + reference.routeId());
    } else {
      String known = timetable.listTrips().stream().findFirst().map(Trip::id).orElse("none");
      drops.add(
          "trip id not in the GTFS", reference.tripId() + " (the GTFS has ids like " + known + ")");
    }
  }

  private static int startOf(Trip trip, TripReference reference) {
    return trip.headways().isEmpty() ? trip.startSeconds() : reference.startSeconds();
  }

  /** GTFS-Realtime also lets a feed name a trip by its route and its start time. */
  private List<Trip> listStarting(TripReference reference, long time) {
    if (reference.routeId() == null || reference.startSeconds() == TripReference.NO_START) {
      return List.of();
    }
    return timetable.listTripsOfRoute(reference.routeId()).stream()
        .filter(
            trip -> trip.startSeconds() == reference.startSeconds() && trip.headways().isEmpty())
        .filter(
            trip -> findNearest(trip, trip.startSeconds(), reference.serviceDate(), time) != null)
        .toList();
  }

  private @Nullable TripRun findNearest(
      Trip trip, int start, @Nullable LocalDate stated, long time) {
    TripRun nearest = null;
    for (LocalDate date : listDatesAround(timetable, time)) {
      TripRun run = timetable.runsOn(trip, date) ? timetable.run(trip, date, start) : null;
      if (run != null && run.secondsFrom(time) <= NEAR_SECONDS) {
        if (date.equals(stated)) {
          return run;
        }
        nearest =
            nearest == null || run.secondsFrom(time) < nearest.secondsFrom(time) ? run : nearest;
      }
    }
    return nearest;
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
