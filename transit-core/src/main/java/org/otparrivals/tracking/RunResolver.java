package org.otparrivals.tracking;

import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.PositionReport;
import org.otparrivals.observation.TripReference;
import org.otparrivals.timetable.Headway;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.Trip;
import org.otparrivals.timetable.TripRun;

/** Finds the run that a report belongs to, from whatever the feed says of it. */
final class RunResolver {
  /** A run further than this from a report is another day's. */
  static final int NEAR_SECONDS = 6 * 3600;

  /** How far off its timetable a vehicle without a trip id is still matched to a run. */
  private static final int GUESS_SECONDS = 1800;

  private final Timetable timetable;
  private final ShapeMatcher matcher;
  private final DropCounts drops;

  RunResolver(Timetable timetable, ShapeMatcher matcher, DropCounts drops) {
    this.timetable = timetable;
    this.matcher = matcher;
    this.drops = drops;
  }

  /** The run of a trip named by id. The stated date counts only if its run is near in time. */
  @Nullable TripRun resolve(TripReference reference, long time) {
    String tripId = reference.tripId();
    Trip trip = tripId == null ? null : timetable.findTrip(tripId).orElse(null);
    if (trip == null) {
      drops.add(
          tripId == null ? "no trip id" : "trip id not in the GTFS",
          tripId
              + " (the GTFS has ids like "
              + timetable.listTrips().stream().findFirst().map(Trip::id).orElse("none")
              + ")");
      return null;
    }
    if (!trip.headways().isEmpty() && reference.startSeconds() == TripReference.NO_START) {
      drops.add("headway trip without a start time", trip.id());
      return null;
    }
    int start = trip.headways().isEmpty() ? trip.startSeconds() : reference.startSeconds();
    TripRun nearest = null;
    for (LocalDate date : datesAround(time)) {
      if (timetable.runsOn(trip, date)) {
        TripRun run = timetable.run(trip, date, start);
        if (date.equals(reference.serviceDate()) && run.secondsFrom(time) <= NEAR_SECONDS) {
          return run;
        }
        nearest =
            nearest == null || run.secondsFrom(time) < nearest.secondsFrom(time) ? run : nearest;
      }
    }
    if (nearest == null || nearest.secondsFrom(time) > NEAR_SECONDS) {
      drops.add("trip does not run at that time", trip.id() + " at " + Instant.ofEpochSecond(time));
      return null;
    }
    return nearest;
  }

  /** The run of a position; one that names no single run is matched by place, heading and time. */
  @Nullable TripRun resolve(PositionReport report, @Nullable TripState current) {
    TripReference reference = report.trip();
    List<Trip> candidates;
    if (reference.tripId() != null) {
      Trip trip = timetable.findTrip(reference.tripId()).orElse(null);
      if (trip == null
          || trip.headways().isEmpty()
          || reference.startSeconds() != TripReference.NO_START) {
        boolean same =
            current != null
                && current.run().trip() == trip
                && trip != null
                && trip.headways().isEmpty();
        return same && current != null && current.run().secondsFrom(report.time()) < GUESS_SECONDS
            ? current.run()
            : resolve(reference, report.time());
      }
      candidates = List.of(trip);
    } else if (reference.routeId() != null) {
      candidates = timetable.listTripsOfRoute(reference.routeId());
    } else {
      drops.add("position with neither trip nor route", "vehicle " + report.vehicleId());
      return null;
    }
    if (current != null
        && isStillOn(current, report)
        && candidates.contains(current.run().trip())) {
      return current.run();
    }
    return guess(candidates, report);
  }

  private static boolean isStillOn(TripState state, PositionReport report) {
    return !state.hasEnded()
        && state.strayReports < 2
        && report.time() - state.heardAt() < GUESS_SECONDS;
  }

  private @Nullable TripRun guess(List<Trip> candidates, PositionReport report) {
    TripRun best = null;
    double bestCost = Double.POSITIVE_INFINITY;
    for (LocalDate date : datesAround(report.time())) {
      for (Trip trip : candidates) {
        TripRun run = timetable.runsOn(trip, date) ? runNear(trip, date, report) : null;
        ShapeMatcher.Match match = run == null ? null : matcher.locate(run, report);
        if (run != null
            && match != null
            && match.cost() < bestCost
            && match.meters() < run.pattern().stopMeters(run.stopCount() - 1) - 50) {
          best = run;
          bestCost = match.cost();
        }
      }
    }
    if (best == null) {
      drops.add(
          "position matches no trip of its route",
          "vehicle " + report.vehicleId() + " on route " + report.trip().routeId());
    }
    return best;
  }

  /** For a headway trip, the run that would put the vehicle where it is now. */
  private @Nullable TripRun runNear(Trip trip, LocalDate date, PositionReport report) {
    TripRun run = timetable.run(trip, date);
    if (trip.headways().isEmpty()) {
      return run.secondsFrom(report.time()) <= GUESS_SECONDS ? run : null;
    }
    TripRun startingNow = timetable.run(trip, date, (int) (report.time() - run.dayStart()));
    ShapeMatcher.Match match = matcher.locate(startingNow, report);
    if (match == null) {
      return null;
    }
    int start =
        startingNow.startSeconds()
            - (int) (startingNow.scheduledAt(match.meters()) - report.time());
    for (Headway headway : trip.headways()) {
      if (start >= headway.startSeconds() - headway.everySeconds()
          && start < headway.endSeconds() + headway.everySeconds()) {
        int every = headway.exactTimes() ? Math.max(1, headway.everySeconds()) : 1;
        int departures = Math.round((start - headway.startSeconds()) / (float) every);
        return timetable.run(trip, date, Math.max(0, headway.startSeconds() + departures * every));
      }
    }
    return null;
  }

  private List<LocalDate> datesAround(long time) {
    LocalDate today = timetable.dateAt(time);
    return List.of(today, today.minusDays(1), today.plusDays(1), today.minusDays(2));
  }
}
