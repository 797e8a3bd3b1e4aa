package org.otparrivals.tracking;

import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.otparrivals.observation.PositionReport;
import org.otparrivals.observation.StopReport;
import org.otparrivals.observation.TripReference;
import org.otparrivals.timetable.Headway;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.Trip;
import org.otparrivals.timetable.TripRun;

/** Matches a report that names no single run to one, by place, heading and time. */
final class RunGuesser {
  /** How far off its timetable a vehicle is still matched to a run. */
  static final int GUESS_SECONDS = 1800;

  /**
   * A penalty in the matcher's unit, metres. It equals being a further 20 minutes off the
   * timetable.
   */
  private static final double TAKEN_COST = 120;

  private static final double TERMINUS_METERS = 50;

  private final Timetable timetable;
  private final Fleet fleet;
  private final ShapeMatcher matcher;

  RunGuesser(Timetable timetable, Fleet fleet, ShapeMatcher matcher) {
    this.timetable = timetable;
    this.fleet = fleet;
    this.matcher = matcher;
  }

  @Nullable TripRun guess(
      List<Trip> candidates, PositionReport report, @Nullable TripState current) {
    PositionReport headed =
        ShapeMatcher.withHeading(report, current == null ? null : current.lastPosition);
    if (current != null
        && isStillOn(current, report)
        && !wasGuessedBackwards(current, headed)
        && candidates.contains(current.run().trip())) {
      return current.run();
    }
    TripRun best = null;
    double bestCost = Double.POSITIVE_INFINITY;
    for (LocalDate date : RunResolver.listDatesAround(timetable, report.time())) {
      for (Trip trip : candidates) {
        TripRun run = timetable.runsOn(trip, date) ? runNear(trip, date, headed) : null;
        double cost = run == null ? Double.POSITIVE_INFINITY : costOf(run, headed);
        if (cost < bestCost) {
          best = run;
          bestCost = cost;
        }
      }
    }
    return best;
  }

  /** For a headway trip, the vehicle's run while it moves on, or else one that is due there now. */
  @Nullable TripRun guess(Trip trip, StopReport report, @Nullable TripState current) {
    if (current != null && current.run().trip() == trip && continues(current, report)) {
      return current.run();
    }
    for (LocalDate date : RunResolver.listDatesAround(timetable, report.time())) {
      TripRun startingNow =
          timetable.run(trip, date, (int) (report.time() - timetable.dayStart(date)));
      int stop =
          StopResolver.resolve(
              startingNow, report.stop(), 0, startingNow.stopCount(), (double) report.time());
      if (stop >= 0 && timetable.runsOn(trip, date)) {
        long driven = startingNow.scheduledDeparture(stop) - report.time();
        TripRun run =
            findDeparture(timetable, trip, date, startingNow.startSeconds() - (int) driven);
        if (run != null) {
          return run;
        }
      }
    }
    return null;
  }

  /**
   * Whether a stop's report belongs to the vehicle's present run. Recent positions may be ahead of
   * the report, and detect a new round by themselves.
   */
  private static boolean continues(TripState state, StopReport report) {
    TripRun run = state.run();
    int first = Math.max(0, state.lastReached());
    return report.time() - state.positionAt < GUESS_SECONDS
        || (report.time() - state.heardAt() < GUESS_SECONDS
            && StopResolver.resolve(
                    run, report.stop(), first, run.stopCount(), (double) report.time())
                >= first);
  }

  private static boolean isStillOn(TripState state, PositionReport report) {
    return !state.hasEnded()
        && state.strayReports < 2
        && report.time() - state.heardAt() < GUESS_SECONDS;
  }

  private boolean wasGuessedBackwards(TripState state, PositionReport report) {
    ShapeMatcher.Match match = null;
    if (!state.hasStarted()) {
      match = state.lastReached() < 0 ? matcher.locate(state.run(), report) : null;
    } else if (!state.hasTimes()) {
      match = matcher.follow(state, report, state.placedAt());
    }
    return match != null && match.wrongWay();
  }

  private double costOf(TripRun run, PositionReport report) {
    ShapeMatcher.Match match = matcher.locate(run, report);
    if (match == null
        || (match.wrongWay() && match.meters() > run.pattern().stopMeters(0) + TERMINUS_METERS)
        || match.meters() >= run.pattern().stopMeters(run.stopCount() - 1) - TERMINUS_METERS) {
      return Double.POSITIVE_INFINITY;
    }
    return match.cost()
        + (fleet.listStates(run).stream().anyMatch(state -> takes(state, report)) ? TAKEN_COST : 0);
  }

  /** A run is unavailable once it has been driven, and while another vehicle drives it. */
  private static boolean takes(TripState state, PositionReport report) {
    return state.hasEnded()
        || (!state.superseded
            && !state.knownOnlyFromUpdates
            && !state.vehicleId().equals(report.vehicleId())
            && isStillOn(state, report));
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
        report.trip().startSeconds() != TripReference.NO_START
            ? report.trip().startSeconds()
            : startingNow.startSeconds()
                - (int) (startingNow.scheduledAt(match.meters()) - report.time());
    return findDeparture(timetable, trip, date, start);
  }

  /** The run of a headway trip that starts at about a time of the day. */
  static @Nullable TripRun findDeparture(
      Timetable timetable, Trip trip, LocalDate date, int start) {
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
}
