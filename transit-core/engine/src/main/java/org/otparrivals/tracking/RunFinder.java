package org.otparrivals.tracking;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.otparrivals.timetable.Pattern;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.Trip;
import org.otparrivals.timetable.TripRun;
import org.otparrivals.tracking.Track.Fit;

/**
 * Finds the run that a vehicle's track fits, if it fits no other. Runs compete by a cost in seconds
 * off the timetable, into which all other evidence is turned.
 */
final class RunFinder {
  private static final int LATEST_SECONDS = 1800;
  private static final int LATEST_IN_BLOCK_SECONDS = 3600;
  private static final int EARLIEST_SECONDS = 300;
  private static final int EARLIEST_IN_BLOCK_SECONDS = 600;

  /** Vehicles are a little late as a rule, and seldom early. */
  private static final int USUAL_DELAY_SECONDS = 60;

  private static final double EARLY_WEIGHT = 2;

  /** What a run costs more if another track was given it, which may have been a mistake. */
  private static final double TAKEN_COST = 1200;

  /** By how much a run must beat those of other patterns, and the others of its own. */
  private static final double OTHER_PATTERN_MARGIN = 420;

  private static final double SAME_PATTERN_MARGIN = 60;

  /** The shortest track that can be given a run. Each second of the run's cost adds a metre. */
  private static final double LEAST_METERS = 300;

  /** Past this, more track will not tell apart two runs of one pattern that are due together. */
  private static final double TIE_METERS = 1500;

  private static final double FIRST_STOP_METERS = 300;

  /** A run, and the time from which the vehicle has been on it. */
  record Found(TripRun run, long since) {}

  private record Candidate(TripRun run, Fit fit, double cost) {}

  private final Timetable timetable;
  private final NetworkMap map;
  private final Fleet fleet;
  private final Function<TripRun, @Nullable AgencyView> agencyViews;

  RunFinder(
      Timetable timetable,
      NetworkMap map,
      Fleet fleet,
      Function<TripRun, @Nullable AgencyView> agencyViews) {
    this.timetable = timetable;
    this.map = map;
    this.fleet = fleet;
    this.agencyViews = agencyViews;
  }

  /**
   * Null until the track is long enough and fits one run clearly best.
   *
   * @param block the runs that the vehicle is planned to drive next, in order
   * @param anyRun whether other runs are considered too
   */
  @Nullable Found find(Track track, String vehicleId, List<TripRun> block, boolean anyRun) {
    if (track.listFits().stream().noneMatch(fit -> isLongEnough(fit, 0))) {
      return null;
    }
    List<Candidate> candidates = new ArrayList<>();
    for (Fit fit : track.listFits()) {
      for (TripRun run : anyRun ? listRuns(fit) : block) {
        double cost =
            run.pattern().equals(fit.pattern()) ? costOf(run, fit, vehicleId, block) : Double.NaN;
        if (!Double.isNaN(cost)) {
          candidates.add(new Candidate(run, fit, cost));
        }
      }
    }
    double longest =
        candidates.stream().mapToDouble(each -> each.fit().lengthMeters()).max().orElse(0);
    Comparator<Candidate> byTotal = Comparator.comparingDouble(each -> total(each, longest));
    Candidate best = candidates.stream().min(byTotal).orElse(null);
    if (best == null || !isLongEnough(best.fit(), best.cost())) {
      return null;
    }
    boolean alone =
        candidates.stream()
            .filter(other -> !isSameRun(other.run(), best.run()))
            .allMatch(other -> total(other, longest) - total(best, longest) >= margin(best, other));
    return alone ? new Found(best.run(), best.fit().since()) : null;
  }

  private static boolean isSameRun(TripRun one, TripRun other) {
    return one.equals(other)
        || (one.trip().equals(other.trip()) && !one.trip().headways().isEmpty());
  }

  private static boolean isLongEnough(Fit fit, double cost) {
    Pattern pattern = fit.pattern();
    double length = pattern.stopMeters(pattern.stopCount() - 1) - pattern.stopMeters(0);
    return !fit.missed()
        && fit.steps() >= 2
        && fit.lengthMeters()
            >= Math.min(LEAST_METERS + Math.clamp(cost, 0, TIE_METERS - LEAST_METERS), length / 2);
  }

  /**
   * Track that a run leaves unexplained counts against it, but less if it begins where the run
   * does.
   */
  private static double total(Candidate candidate, double longestMeters) {
    Fit fit = candidate.fit();
    double unexplained = longestMeters - fit.lengthMeters();
    boolean fromFirstStop = fit.fromMeters() < fit.pattern().stopMeters(0) + FIRST_STOP_METERS;
    return candidate.cost()
        + (fromFirstStop ? Math.min(unexplained, OTHER_PATTERN_MARGIN) : unexplained);
  }

  private static double margin(Candidate best, Candidate other) {
    if (!best.run().pattern().equals(other.run().pattern())) {
      return OTHER_PATTERN_MARGIN;
    }
    return best.fit().lengthMeters() < TIE_METERS ? SAME_PATTERN_MARGIN : 0;
  }

  /** NaN if the vehicle cannot be on this run. */
  private double costOf(TripRun run, Fit fit, String vehicleId, List<TripRun> block) {
    double delay = fit.time() - run.scheduledAt(fit.meters());
    boolean next = !block.isEmpty() && block.getFirst().equals(run);
    AgencyView view = agencyViews.apply(run);
    if (delay < -(next ? EARLIEST_IN_BLOCK_SECONDS : EARLIEST_SECONDS)
        || delay > (next ? LATEST_IN_BLOCK_SECONDS : LATEST_SECONDS)
        || (view != null && view.cancelled())) {
      return Double.NaN;
    }
    double cost = delay < 0 ? -EARLY_WEIGHT * delay : Math.max(0, delay - USUAL_DELAY_SECONDS);
    boolean taken = false;
    for (TripState state : fleet.listStates(run)) {
      boolean own = state.vehicleId().equals(vehicleId);
      boolean there =
          !state.superseded && fit.time() - state.heardAt() <= PositionFollower.SLOW_GAP_SECONDS;
      if (!state.knownOnlyFromUpdates && (state.hasEnded() || (there && !own))) {
        if (own || !state.foundByTrack) {
          return Double.NaN;
        }
        taken = true;
      }
      if (own && state.hasStarted() && fit.meters() < state.meters() - FIRST_STOP_METERS) {
        return Double.NaN;
      }
    }
    boolean named = view != null && view.vehicleId().equals(vehicleId);
    return (next || named ? Math.min(cost, LEAST_METERS) - 2 * OTHER_PATTERN_MARGIN : cost)
        + (taken ? TAKEN_COST : 0);
  }

  private List<TripRun> listRuns(Fit fit) {
    List<TripRun> runs = new ArrayList<>();
    for (LocalDate date : RunResolver.listDatesAround(timetable, fit.time())) {
      long dayStart = timetable.dayStart(date);
      int seconds = (int) (fit.time() - dayStart);
      for (Trip trip : map.listTrips(fit.pattern())) {
        TripRun run = new TripRun(trip, date, dayStart, trip.startSeconds());
        if (!trip.headways().isEmpty()) {
          int driven = (int) (run.scheduledAt(fit.meters()) - run.scheduledStart());
          run = RunGuesser.findDeparture(timetable, trip, date, seconds - driven);
        }
        if (run != null
            && run.secondsFrom(fit.time()) <= LATEST_IN_BLOCK_SECONDS
            && timetable.runsOn(trip, date)) {
          runs.add(run);
        }
      }
    }
    return runs;
  }
}
