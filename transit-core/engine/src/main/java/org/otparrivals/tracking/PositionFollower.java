package org.otparrivals.tracking;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.otparrivals.observation.DropReason;
import org.otparrivals.observation.PositionReport;
import org.otparrivals.timetable.Pattern;
import org.otparrivals.timetable.TripRun;
import org.otparrivals.tracking.Departure.Verdict;
import org.otparrivals.tracking.ShapeMatcher.Match;

/** Moves a vehicle along the shape of its run by its positions. */
final class PositionFollower {
  /** Over a longer gap between positions, no stop times are interpolated. */
  static final int CLOSE_GAP_SECONDS = 130;

  /** The same for a vehicle that has hardly moved. */
  static final int SLOW_GAP_SECONDS = 300;

  private static final double LOOP_GAP_METERS = 200;
  private static final int STRAYS_BEFORE_RELOCATING = 3;
  private static final int STANDING_SECONDS = 90;

  /** A place this much nearer to the shape outweighs one that continues the vehicle's way. */
  private static final double CLEARLY_NEARER_METERS = 50;

  /** No vehicle that really stood sets off at this multiple of its planned speed. */
  private static final double JUMP_PACE = 2.2;

  private static final double LEAST_JUMP_SPEED = 12;
  private static final double SURE_JUMP_SPEED = 25;

  private final double radius;
  private final ShapeMatcher matcher;
  private final VisitTimer timer;
  private final Function<TripRun, @Nullable AgencyView> agencyViews;

  PositionFollower(
      TrackerSettings settings,
      ShapeMatcher matcher,
      VisitPublisher visits,
      Function<TripRun, @Nullable AgencyView> agencyViews) {
    radius = settings.stopRadiusMeters();
    this.matcher = matcher;
    this.agencyViews = agencyViews;
    timer = new VisitTimer(radius, visits);
  }

  ShapeMatcher matcher() {
    return matcher;
  }

  /**
   * Returns why the report was of no use, or null if it was used.
   *
   * @param now later than the report when a track is followed after its run was found
   */
  @Nullable DropReason follow(TripState state, PositionReport report, long now) {
    state.forgetEstimate();
    DropReason dropped =
        report.time() < state.placedAt()
            ? DropReason.OLDER_THAN_A_STOP_TIME
            : move(state, report, now);
    state.notePosition(report);
    return dropped;
  }

  private @Nullable DropReason move(TripState state, PositionReport report, long now) {
    Departure departure = state.departure;
    if (departure == null || (departure.verdict() == Verdict.SURE && !state.hasStarted())) {
      departure = reopen(state);
    }
    if (state.hasStarted() && state.startedByAgency) {
      departure.accept();
    }
    return departure.verdict() == Verdict.SURE
        ? followUnderWay(state, departure, report, now)
        : followToStart(state, departure, report, now);
  }

  private @Nullable DropReason followToStart(
      TripState state, Departure departure, PositionReport report, long now) {
    TripRun run = state.run();
    Fix last = departure.findLast();
    double reach =
        last == null
            ? 0
            : ShapeMatcher.reachMeters(
                run.pattern(), report.time() - Math.min(last.time(), state.unmovedSince));
    Match match = matchBeforeStart(run, departure, report, reach);
    boolean jumped =
        match != null && last != null && Math.abs(match.meters() - last.meters()) > reach + 1;
    if (match == null || (jumped && departure.isFromFirstStop() && !departure.hasJustMissed())) {
      departure.miss(report.time());
      if (departure.verdict() == Verdict.WAITING && state.hasStarted()) {
        state.takeBackStart();
      }
      return stray(state, report);
    }
    boolean continuous = last != null && !jumped && state.strayReports <= 1;
    var fix =
        new Fix(
            report.time(),
            match.meters(),
            continuous && last != null
                ? findSince(state, last.time(), last.meters(), report, match)
                : Double.NaN);
    noteMatch(state, report, match);
    AgencyView view = agencyViews.apply(run);
    Verdict verdict =
        departure.judge(
            fix, jumped, match.wrongWay(), view == null ? Double.NaN : view.departures()[0]);
    boolean started = verdict == Verdict.LIKELY || verdict == Verdict.SURE;
    boolean wentBack = fix.meters() < state.meters() - radius && departure.listFixes().size() == 1;
    if (state.hasStarted() && (!started || wentBack)) {
      state.takeBackStart();
    }
    if (!started) {
      await(state, departure, fix);
    } else if (state.hasStarted()) {
      timer.advance(state, fix);
    } else {
      start(state, departure);
    }
    state.waitsUntil =
        started && departure.isWaitingOnTheWay() ? run.scheduledAt(fix.meters()) : Double.NaN;
    if (verdict == Verdict.SURE) {
      timer.publish(state, 0, now);
    }
    return verdict == Verdict.TOO_EARLY ? DropReason.TOO_EARLY : null;
  }

  /** A vehicle that waits at its first stop or has set off keeps to that pass of the shape. */
  private @Nullable Match matchBeforeStart(
      TripRun run, Departure departure, PositionReport report, double reach) {
    Fix last = departure.findLast();
    boolean likely = departure.verdict() == Verdict.LIKELY;
    if (last == null || !(likely || departure.isFromFirstStop())) {
      return matcher.locate(run, report);
    }
    double due = run.scheduledAt(last.meters()) + report.time() - last.time();
    Match near =
        matcher.findAround(
            run,
            report,
            last.meters(),
            reach,
            likely ? due : Math.min(due, (double) report.time()));
    if (near != null && near.offsetMeters() <= CLEARLY_NEARER_METERS) {
      return near;
    }
    Match anywhere = matcher.locate(run, report);
    return near == null
            || (anywhere != null
                && anywhere.offsetMeters() < near.offsetMeters() - CLEARLY_NEARER_METERS)
        ? anywhere
        : near;
  }

  /** A vehicle at or near its first stop, or driving back to it, cannot have left before now. */
  private void await(TripState state, Departure departure, Fix fix) {
    double origin = state.run().pattern().stopMeters(0);
    if (departure.isFromFirstStop()) {
      state.arrive(0, Double.NaN);
      state.place(fix.time(), Math.min(fix.meters(), origin + radius));
    } else if (departure.isRetreating() || departure.isLayingOver()) {
      state.place(fix.time(), origin);
    }
  }

  private void start(TripState state, Departure departure) {
    List<Fix> fixes = departure.listFixes();
    Fix first = fixes.getFirst();
    if (departure.isFromFirstStop() && fixes.size() > 1) {
      state.arrive(0, Double.NaN);
      state.place(first.time(), first.meters());
    } else {
      timer.advance(state, new Fix(first.time(), first.meters(), Double.NaN));
    }
    fixes.subList(1, fixes.size()).forEach(fix -> timer.advance(state, fix));
  }

  private @Nullable DropReason followUnderWay(
      TripState state, Departure departure, PositionReport report, long now) {
    boolean frozen = state.placedAt() == state.positionAt;
    Match match =
        matcher.follow(state, report, frozen ? (double) state.unmovedSince : state.placedAt());
    if (wasFalseStart(state, departure, report, match)) {
      state.takeBackStart();
      Departure again = reopen(state);
      again.miss(report.time());
      return followToStart(state, again, report, now);
    }
    // One stray report between two good ones is a GPS jump; more are a detour.
    boolean continuous = match != null && state.strayReports <= 1;
    if (match == null
        && (state.strayReports >= STRAYS_BEFORE_RELOCATING
            || report.time() - state.positionAt > SLOW_GAP_SECONDS)) {
      match = relocate(state, report);
    }
    if (match == null) {
      return stray(state, report);
    }
    double since =
        continuous ? findSince(state, state.placedAt(), state.meters(), report, match) : Double.NaN;
    noteMatch(state, report, match);
    int firstToLeave = state.lastLeft() + 1;
    timer.advance(state, new Fix(report.time(), match.meters(), since));
    timer.publish(state, firstToLeave, now);
    return null;
  }

  /** Whether the vehicle has stayed at its first stop after all, or is going back to it. */
  private boolean wasFalseStart(
      TripState state, Departure departure, PositionReport report, @Nullable Match match) {
    if (state.hasEnded() || !departure.isRecent(state.meters())) {
      return false;
    }
    boolean behind =
        match == null || match.meters() < state.meters() - ShapeMatcher.GPS_SLACK_METERS + 1;
    if (match != null && !behind) {
      state.reportsBehind = 0;
      boolean stood = state.followedClosely && state.stillSeconds() >= STANDING_SECONDS;
      return stood
          && state.lastReached() == 0
          && departure.isAtFirstStop(Math.max(match.meters(), state.meters()));
    }
    Match found = matcher.locate(state.run(), ShapeMatcher.withHeading(report, state.lastPosition));
    boolean back =
        found != null
            && found.meters() < state.meters() - ShapeMatcher.GPS_SLACK_METERS
            && (departure.isAtFirstStop(found.meters())
                || (found.wrongWay() && departure.wasIrregular()));
    state.reportsBehind = back ? state.reportsBehind + 1 : 0;
    return state.reportsBehind > 1;
  }

  /**
   * Picks the vehicle up anywhere on its shape. If that is behind its place, the place was wrong.
   */
  private @Nullable Match relocate(TripState state, PositionReport report) {
    TripRun run = state.run();
    boolean close = report.time() - state.positionAt <= CLOSE_GAP_SECONDS;
    Match match =
        matcher.locate(run, close ? ShapeMatcher.withHeading(report, state.lastPosition) : report);
    if (match == null || match.meters() >= state.meters()) {
      return match;
    }
    // A late vehicle that is first seen at a loop's terminus looks as if it had finished.
    boolean finished = state.hasEnded() && (state.hasTimes() || !isLoop(run.pattern()));
    // The vehicle may also have been on the run before this one, if the timetable fits better now.
    boolean fitsBetter =
        Math.abs(report.time() - run.scheduledAt(match.meters())) < -state.delaySeconds();
    if (match.wrongWay() || state.foundByTrack || (finished && !fitsBetter)) {
      return null;
    }
    state.rewindTo(run.pattern().stopAfter(match.meters()) - 1);
    state.place(report.time(), match.meters());
    return match;
  }

  /**
   * When the vehicle was last really at its place before. A unit without signal repeats its last
   * fix under fresh timestamps, which shows only in the jump that follows.
   */
  private static double findSince(
      TripState state, double placedAt, double fromMeters, PositionReport report, Match match) {
    double meters = match.meters() - fromMeters;
    if (placedAt != state.positionAt
        || state.unmovedSince == state.positionAt
        || meters <= ShapeMatcher.GPS_SLACK_METERS) {
      return placedAt;
    }
    TripRun run = state.run();
    double planned =
        meters / Math.max(1, run.scheduledAt(match.meters()) - run.scheduledAt(fromMeters));
    double speed = meters / (report.time() - placedAt);
    boolean caughtUp = meters / (report.time() - state.unmovedSince) > planned / 2;
    boolean jump =
        speed > Math.max(JUMP_PACE * planned, caughtUp ? LEAST_JUMP_SPEED : SURE_JUMP_SPEED);
    return jump ? (double) state.unmovedSince : placedAt;
  }

  private Departure reopen(TripState state) {
    state.departure = new Departure(state.run(), radius);
    return state.departure;
  }

  private static void noteMatch(TripState state, PositionReport report, Match match) {
    state.strayReports = 0;
    state.offsetMeters = match.offsetMeters();
    state.followedClosely = report.time() - state.positionAt <= CLOSE_GAP_SECONDS;
  }

  private static DropReason stray(TripState state, PositionReport report) {
    state.strayReports++;
    state.offsetMeters = Double.NaN;
    return state.hasEnded() || (!state.hasStarted() && report.time() < state.run().scheduledStart())
        ? DropReason.BETWEEN_TRIPS
        : DropReason.OFF_THE_ROUTE;
  }

  private static boolean isLoop(Pattern pattern) {
    return pattern.stops().getFirst().metersTo(pattern.stops().getLast()) < LOOP_GAP_METERS;
  }
}
