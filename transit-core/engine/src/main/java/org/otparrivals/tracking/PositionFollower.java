package org.otparrivals.tracking;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.PositionReport;
import org.otparrivals.timetable.Pattern;
import org.otparrivals.timetable.Shape;
import org.otparrivals.timetable.TripRun;

/** Moves a vehicle along its shape and times its stop visits between reports. */
final class PositionFollower {
  /** Over a longer gap, interpolated times would be inventions. */
  static final int CLOSE_GAP_SECONDS = 130;

  private static final int SLOW_GAP_SECONDS = 300;
  private static final double SLOW_GAP_METERS = 400;

  /** Less than this beyond the first stop's zone is drift or shunting, not a departure. */
  private static final double REAL_PROGRESS_METERS = 50;

  /** A vehicle this early is still on its way to the start, whatever trip it has signed on to. */
  private static final int TOO_EARLY_SECONDS = 420;

  /** Whatever a vehicle drives this long before the start is another run under this trip's id. */
  private static final int EARLIEST_START_SECONDS = 900;

  /** Until this far from the first stop, a departure may still be taken back. */
  private static final double SURE_PROGRESS_METERS = 200;

  private static final double LOOP_GAP_METERS = 200;
  private static final int STRAYS_BEFORE_RELOCATING = 3;

  private final double radius;
  private final ShapeMatcher matcher;
  private final VisitPublisher visits;
  private final DropCounts drops;

  PositionFollower(
      TrackerSettings settings, ShapeMatcher matcher, VisitPublisher visits, DropCounts drops) {
    radius = settings.stopRadiusMeters();
    this.matcher = matcher;
    this.visits = visits;
    this.drops = drops;
  }

  void follow(TripState state, PositionReport report) {
    long gap = report.time() - state.positionAt;
    state.positionAt = report.time();
    state.lastPosition = report;
    state.forgetEstimate();
    boolean placed = !Double.isNaN(state.placedAt());
    if (placed && report.time() < state.placedAt()) {
      return;
    }
    ShapeMatcher.Match match = placed ? matcher.follow(state, report) : null;
    // One stray report between two good ones is a GPS jump; more are a detour.
    boolean continuous = match != null && state.strayReports <= 1;
    if (match == null
        && (!placed || state.strayReports >= STRAYS_BEFORE_RELOCATING || gap > SLOW_GAP_SECONDS)) {
      match = matcher.locate(state.run(), report);
      if (match != null && placed && match.meters() < state.meters()) {
        match = startOver(state, report, match);
      }
    }
    if (match == null) {
      state.strayReports++;
      state.offsetMeters = Double.NaN;
      drops.add(
          "position off the route",
          "vehicle " + report.vehicleId() + " on trip " + state.run().trip());
      return;
    }
    state.strayReports = 0;
    state.offsetMeters = match.offsetMeters();
    state.followedClosely = gap <= CLOSE_GAP_SECONDS;
    if (isBackAtOrigin(state, match)) {
      state.rewindTo(0);
    }
    if (state.hasStarted() || hasLeftOrigin(state, report, match, continuous)) {
      advance(state, report.time(), Math.max(match.meters(), state.meters()), continuous);
    }
  }

  /** The vehicle keeps turning up behind where we had it, so that place was wrong. */
  private ShapeMatcher.@Nullable Match startOver(
      TripState state, PositionReport report, ShapeMatcher.Match match) {
    // A late vehicle first seen at a loop's terminus looks as if it had finished.
    boolean finished = state.hasEnded() && (state.hasTimes() || !isLoop(state.run().pattern()));
    // Or what was taken for this trip was the run before it, and only now does the timetable fit.
    boolean fitsBetter =
        Math.abs(report.time() - state.run().scheduledAt(match.meters())) < -state.delaySeconds();
    if (match.wrongWay() || (finished && !fitsBetter)) {
      return null;
    }
    state.rewindTo(state.run().pattern().stopAfter(match.meters()) - 1);
    state.place(report.time(), match.meters());
    return match;
  }

  private static boolean isLoop(Pattern pattern) {
    return Shape.through(List.of(pattern.stops().getFirst(), pattern.stops().getLast()))
            .lengthMeters()
        < LOOP_GAP_METERS;
  }

  /** What looked like a departure was drift, or a move to another bay. */
  private boolean isBackAtOrigin(TripState state, ShapeMatcher.Match match) {
    return state.hasStarted()
        && state.lastReached() == 0
        && !state.published.get(0)
        && match.meters() < state.run().pattern().stopMeters(0) + radius;
  }

  private boolean hasLeftOrigin(
      TripState state, PositionReport report, ShapeMatcher.Match match, boolean continuous) {
    TripRun run = state.run();
    double edge = run.pattern().stopMeters(0) + radius;
    if (match.meters() < edge + REAL_PROGRESS_METERS) {
      state.arrive(0, Double.NaN);
      state.place(report.time(), Math.min(match.meters(), edge));
      return false;
    }
    boolean early = run.scheduledAt(match.meters()) - report.time() > TOO_EARLY_SECONDS;
    if (run.scheduledStart() - report.time() > EARLIEST_START_SECONDS) {
      return false;
    }
    if (continuous && state.followedClosely) {
      return true;
    }
    return !(report.time() < run.scheduledStart() && early)
        && !(match.wrongWay()
            && (early || report.time() < run.scheduledStart() + TOO_EARLY_SECONDS));
  }

  private void advance(TripState state, long time, double meters, boolean continuous) {
    Pattern pattern = state.run().pattern();
    double fromTime = state.placedAt();
    double fromMeters = state.meters();
    double gap = time - fromTime;
    boolean timed =
        continuous
            && (gap <= CLOSE_GAP_SECONDS
                || (gap <= SLOW_GAP_SECONDS && meters - fromMeters <= SLOW_GAP_METERS));
    double pace = timed ? gap / Math.max(meters - fromMeters, 1e-9) : Double.NaN;
    int last = pattern.stopCount() - 1;
    for (int stop = state.lastReached() + 1;
        stop <= last && pattern.stopMeters(stop) - radius <= meters;
        stop++) {
      double ahead = pattern.stopMeters(stop) - radius - fromMeters;
      state.arrive(stop, fromTime + pace * Math.max(0, ahead));
    }
    int firstToLeave = state.lastLeft() + 1;
    for (int stop = firstToLeave;
        stop < last && pattern.stopMeters(stop) + radius <= meters;
        stop++) {
      double ahead = pattern.stopMeters(stop) + radius - fromMeters;
      state.depart(stop, fromTime + pace * Math.max(0, ahead));
    }
    if (state.lastReached() > 0 || meters >= pattern.stopMeters(0) + SURE_PROGRESS_METERS) {
      visits.publishTracked(state, 0, time);
    }
    for (int stop = Math.max(1, firstToLeave); timed && stop <= state.lastLeft(); stop++) {
      // Half a visit would be learned as one without any dwell.
      if (!Double.isNaN(state.arrival(stop))) {
        visits.publishTracked(state, stop, time);
      }
    }
    if (state.hasEnded()) {
      visits.publishTracked(state, last, time);
    }
    state.place(time, meters);
  }
}
