package org.otparrivals.tracking;

import org.jspecify.annotations.Nullable;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.PositionReport;
import org.otparrivals.timetable.Pattern;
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
    if (state.hasStarted() || hasLeftOrigin(state, report, match, continuous)) {
      advance(state, report.time(), Math.max(match.meters(), state.meters()), continuous);
    }
  }

  /** The vehicle keeps turning up behind where we had it, so that place was wrong. */
  private ShapeMatcher.@Nullable Match startOver(
      TripState state, PositionReport report, ShapeMatcher.Match match) {
    if (match.wrongWay() || state.hasEnded()) {
      return null;
    }
    state.rewindTo(state.run().pattern().stopAfter(match.meters()) - 1);
    state.place(report.time(), match.meters());
    return match;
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
    for (int stop = state.lastLeft() + 1;
        stop < last && pattern.stopMeters(stop) + radius <= meters;
        stop++) {
      double ahead = pattern.stopMeters(stop) + radius - fromMeters;
      state.depart(stop, fromTime + pace * Math.max(0, ahead));
      // Half a visit would be learned as one without any dwell.
      if (timed && (stop == 0 || !Double.isNaN(state.arrival(stop)))) {
        visits.publish(state, stop, time);
      }
    }
    if (state.hasEnded()) {
      visits.publish(state, last, time);
    }
    state.place(time, meters);
  }
}
