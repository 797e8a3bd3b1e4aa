package org.otparrivals.tracking;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.otparrivals.timetable.Pattern;
import org.otparrivals.timetable.TripRun;

/**
 * Judges whether a vehicle has begun its run. It keeps the fixes since the vehicle last stood,
 * drove backwards or joined the route, and asks for more progress the earlier the vehicle is.
 */
final class Departure {
  enum Verdict {
    /** Far too early to be this run, whatever trip the vehicle has signed on to. */
    TOO_EARLY,
    WAITING,
    /** Good enough for a forecast, but it may be taken back, so no visit is published. */
    LIKELY,
    SURE
  }

  /** How far past its first stop a vehicle may wait. A train's aerial can be a whole train away. */
  private static final double STAND_METERS = 200;

  private static final double PLATFORM_METERS = 400;

  private static final double CREEP_METERS = 15;
  private static final double JITTER_METERS = 30;
  private static final double RETREAT_METERS = 100;
  private static final double LIKELY_METERS = 75;
  private static final double SURE_METERS = 200;

  /**
   * The progress needed grows with the square of the earliness: 700 m at 5 minutes, 2200 m at 10.
   */
  private static final double METERS_PER_EARLY_MINUTE_SQUARED = 20;

  private static final double MOST_METERS = 3000;

  /** A vehicle that stands this near, short of the second stop, is laying over. */
  private static final double LAYOVER_METERS = 600;

  private static final int ON_TIME_SECONDS = 60;
  private static final int EARLY_AT_SIGHT_SECONDS = 420;
  private static final int EARLIEST_SECONDS = 900;
  private static final int LONGEST_WAIT_SECONDS = 1800;

  /** On a long run a vehicle can gain this share of its time so far, or seem to between stops. */
  private static final double GAINED_SHARE = 0.2;

  /**
   * A later start that the agency announces counts for at most this much, since the vehicle may
   * prove it wrong.
   */
  private static final int AGENCY_SECONDS = 300;

  private static final int PAUSE_SECONDS = 45;
  private static final int RED_LIGHT_SECONDS = 120;

  private static final int MOST_FIXES = 600;

  private final TripRun run;
  private final double radius;
  private final double standEnd;
  private final List<Fix> fixes = new ArrayList<>();
  private Verdict verdict = Verdict.WAITING;
  private double restMeters;
  private double furthest = Double.NaN;
  private double movedTo;
  private long movedAt;
  private int steps;
  private int misses;
  private long missedAt = Long.MIN_VALUE / 2;

  /** It came from off the route or against it, so being on the route proves nothing. */
  private boolean deadheading;

  private boolean retreating;
  private boolean leftEarly;

  /** It has stood where it was first seen, as at the start of a short turn, and not yet got far. */
  private boolean waitingOnTheWay;

  /** Its positions have gone forwards and back again, so one step forwards proves nothing. */
  private boolean drifting;

  Departure(TripRun run, double radius) {
    this.run = run;
    this.radius = radius;
    restMeters = run.pattern().stopMeters(0);
    standEnd =
        restMeters
            + Math.min(
                run.pattern().route().isTrain() ? PLATFORM_METERS : STAND_METERS,
                lengthFrom(restMeters) / 2);
  }

  Verdict verdict() {
    return verdict;
  }

  /** From the last one before the vehicle set off. */
  List<Fix> listFixes() {
    return fixes;
  }

  @Nullable Fix findLast() {
    return fixes.isEmpty() ? null : fixes.getLast();
  }

  boolean isAtFirstStop(double meters) {
    return meters < standEnd;
  }

  /** Whether the vehicle's present progress began at the first stop. */
  boolean isFromFirstStop() {
    return !fixes.isEmpty() && isAtFirstStop(restMeters);
  }

  boolean isWaitingOnTheWay() {
    return waitingOnTheWay;
  }

  boolean isLayingOver() {
    Pattern pattern = run.pattern();
    return waitingOnTheWay
        && restMeters
            < Math.min(
                pattern.stopMeters(0) + LAYOVER_METERS, pattern.stopMeters(1) - RETREAT_METERS);
  }

  /** Whether the last fix showed it driving back towards the first stop. */
  boolean isRetreating() {
    return retreating;
  }

  /** Whether a vehicle that has come this far may still turn out not to have begun the run. */
  boolean isRecent(double meters) {
    return meters - restMeters < MOST_METERS;
  }

  /** Whether it set off early, or elsewhere than at the first stop. */
  boolean wasIrregular() {
    return leftEarly || !isAtFirstStop(restMeters);
  }

  /** Notes a position that is not on the way. One alone does not undo what came before. */
  void miss(long time) {
    missedAt = time;
    Fix last = findLast();
    boolean onlySeenOnce = steps == 0 && !isFromFirstStop();
    if (last != null
        && time - last.time() <= PositionFollower.CLOSE_GAP_SECONDS
        && (++misses > 1 || onlySeenOnce)) {
      fixes.clear();
      verdict = onlySeenOnce ? Verdict.WAITING : verdict;
    }
  }

  boolean hasJustMissed() {
    return misses > 0;
  }

  /** Takes the agency's word that the vehicle has left. */
  void accept() {
    verdict = Verdict.SURE;
  }

  /**
   * Takes the next fix.
   *
   * @param jumped whether no vehicle can have come here from the last
   * @param agencyStart when the agency says that the trip will leave; NaN if it does not say
   */
  Verdict judge(Fix fix, boolean jumped, boolean wrongWay, double agencyStart) {
    double early = run.scheduledAt(fix.meters()) - fix.time();
    double announced = Math.min(agencyStart - fix.time(), AGENCY_SECONDS);
    note(fix, jumped, announced > early ? announced : early);
    if (isTooEarly(fix, early)) {
      restartAt(fix);
      verdict = isAtFirstStop(fix.meters()) ? Verdict.WAITING : Verdict.TOO_EARLY;
      return verdict;
    }
    if (!isFromFirstStop() && fix.time() < run.scheduledStart() - ON_TIME_SECONDS) {
      if (steps > 0) {
        deadheading = true;
        restartAt(fix);
      }
      verdict = Verdict.WAITING;
      return verdict;
    }
    // Earliness is judged at the departure, so that driving fast does not make a punctual start
    // doubtful.
    if (isFromFirstStop() && fixes.size() > 1) {
      early = Math.min(early, (double) (run.scheduledStart() - fixes.get(1).time()));
    }
    verdict = judgeProgress(fix, early, announced > early ? announced : early);
    waitingOnTheWay &= verdict == Verdict.WAITING;
    if (verdict == Verdict.WAITING && isPlausibleAtSight(fix, wrongWay)) {
      verdict = Verdict.LIKELY;
    }
    leftEarly = early > ON_TIME_SECONDS;
    return verdict;
  }

  private void note(Fix fix, boolean jumped, double early) {
    Fix last = findLast();
    double meters = fix.meters();
    boolean close = last != null && fix.time() - last.time() <= PositionFollower.SLOW_GAP_SECONDS;
    furthest = close && !jumped ? Math.max(furthest, meters) : meters;
    misses = 0;
    retreating = false;
    if (last == null || jumped) {
      deadheading = close || fix.time() - missedAt <= PositionFollower.CLOSE_GAP_SECONDS;
      restartAt(fix);
    } else if (meters < movedTo - JITTER_METERS) {
      retreating = furthest - meters > RETREAT_METERS;
      drifting |= close && steps > 0 && movedTo - restMeters >= LIKELY_METERS / 2;
      deadheading = close && (deadheading || retreating);
      restartAt(fix);
    } else if (meters <= run.pattern().stopMeters(0) + radius) {
      restartAt(fix);
    } else if (meters > movedTo + CREEP_METERS) {
      deadheading &= close;
      fixes.add(fix);
      movedTo = meters;
      movedAt = fix.time();
      steps++;
    } else if (steps == 0 || hasStopped(fix, early) || fixes.size() > MOST_FIXES) {
      deadheading &= fix.time() - movedAt < RED_LIGHT_SECONDS;
      waitingOnTheWay = !isAtFirstStop(meters) && !deadheading && close;
      restMeters = movedTo;
      steps = 0;
      fixes.clear();
      fixes.add(fix);
    } else {
      fixes.add(fix);
    }
  }

  /** Whether the vehicle has only moved to another place to wait. */
  private boolean hasStopped(Fix fix, double early) {
    long still = fix.time() - movedAt;
    return early > ON_TIME_SECONDS
        ? still >= (isAtFirstStop(fix.meters()) ? PAUSE_SECONDS : RED_LIGHT_SECONDS)
        : isAtFirstStop(fix.meters())
            && still >= (run.pattern().route().isTrain() ? PAUSE_SECONDS : RED_LIGHT_SECONDS);
  }

  private void restartAt(Fix fix) {
    waitingOnTheWay = false;
    fixes.clear();
    fixes.add(fix);
    restMeters = fix.meters();
    movedTo = fix.meters();
    movedAt = fix.time();
    steps = 0;
  }

  private boolean isTooEarly(Fix fix, double early) {
    return run.scheduledStart() - fix.time() > EARLIEST_SECONDS
        || (!isFromFirstStop()
            && early
                > Math.max(
                    waitingOnTheWay ? LONGEST_WAIT_SECONDS : EARLIEST_SECONDS, gainableAt(fix)));
  }

  private Verdict judgeProgress(Fix fix, double early, double doubt) {
    boolean onTime = doubt <= ON_TIME_SECONDS;
    double progress = fix.meters() - restMeters;

    double needed =
        onTime
            ? SURE_METERS
            : Math.min(
                SURE_METERS + METERS_PER_EARLY_MINUTE_SQUARED * Math.pow(doubt / 60, 2),
                MOST_METERS);
    if (!isAtFirstStop(fix.meters())
        && progress >= Math.min(needed, Math.max(LIKELY_METERS, lengthFrom(restMeters) / 2))
        && steps >= (onTime ? 1 : 2)) {
      boolean settled =
          early <= 2 * ON_TIME_SECONDS
              || fix.time() >= run.scheduledStart()
              || !isRecent(fix.meters())
              || lengthFrom(fix.meters()) <= radius;
      return settled ? Verdict.SURE : Verdict.LIKELY;
    }
    boolean overdue = doubt <= 0 && isFromFirstStop() && !drifting;

    boolean clearOfStop = fix.meters() >= run.pattern().stopMeters(0) + LIKELY_METERS;
    boolean underWay =
        (overdue && clearOfStop && progress >= JITTER_METERS)
            || (onTime && steps >= 2 && progress >= LIKELY_METERS);
    return underWay && !(run.pattern().route().isTrain() && isAtFirstStop(fix.meters()))
        ? Verdict.LIKELY
        : Verdict.WAITING;
  }

  /** Without a departure to go by, a vehicle is on its run if it is about where it should be. */
  private boolean isPlausibleAtSight(Fix fix, boolean wrongWay) {
    double early = run.scheduledAt(fix.meters()) - fix.time();
    boolean watched =
        fixes.size() > 1
            && fix.time() - fixes.get(fixes.size() - 2).time()
                <= PositionFollower.CLOSE_GAP_SECONDS;
    boolean waiting = steps == 0 && fix.time() > movedAt;
    if (deadheading || isLayingOver() || (watched && isFromFirstStop())) {
      return false;
    }
    if (isAtFirstStop(fix.meters())) {
      return !(waiting || drifting || wrongWay || run.pattern().route().isTrain())
          && fix.time() >= run.scheduledStart()
          && fix.meters() >= run.pattern().stopMeters(0) + LIKELY_METERS;
    }
    return fix.time() >= run.scheduledStart() - (waitingOnTheWay ? 0 : ON_TIME_SECONDS)
        && (waitingOnTheWay || early <= Math.max(EARLY_AT_SIGHT_SECONDS, gainableAt(fix)))
        && !(wrongWay && fix.time() < run.scheduledStart() + EARLY_AT_SIGHT_SECONDS);
  }

  private double gainableAt(Fix fix) {
    return GAINED_SHARE * (run.scheduledAt(fix.meters()) - run.scheduledStart());
  }

  private double lengthFrom(double meters) {
    return run.pattern().stopMeters(run.stopCount() - 1) - meters;
  }
}
