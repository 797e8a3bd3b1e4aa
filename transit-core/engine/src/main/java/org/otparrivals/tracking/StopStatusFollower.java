package org.otparrivals.tracking;

import org.jspecify.annotations.Nullable;
import org.otparrivals.observation.DropReason;
import org.otparrivals.observation.StopReport;
import org.otparrivals.observation.StopReport.Event;
import org.otparrivals.timetable.Pattern;
import org.otparrivals.timetable.TripRun;

/** Moves a vehicle that has no coordinates by the stop that it stands at or is bound for. */
final class StopStatusFollower {
  private static final int ON_TIME_SECONDS = 60;
  private static final int EARLY_AT_SIGHT_SECONDS = 180;
  private static final int EARLIEST_SECONDS = 900;

  /** Half a usual poll: how long before a report of the next stop the last one was left. */
  private static final int LAG_SECONDS = 15;

  /** A vehicle that is overdue at its next stop is taken to be this far along the link. */
  private static final double OVERDUE_SHARE = 0.9;

  /** A vehicle's last status, and what its statuses have shown of it and of its feed. */
  static final class Status {
    private int stop = -1;
    private boolean standing;
    private long time = Long.MIN_VALUE / 2;
    private long changedAt;

    /** The stop from which it has only gone forwards. */
    private int firstStop = -1;

    private boolean used;
    private boolean cameBackwards;
    private boolean tellsOfTransit;

    /** Some feeds leave a train at its last platform until it reaches the next. */
    private boolean lingers;

    /** Whether a status has lately placed the vehicle. */
    boolean isFresh(long now) {
      return used && now - time <= PositionFollower.CLOSE_GAP_SECONDS;
    }

    int stop() {
      return stop;
    }

    /** Whether a fresh status says that the vehicle has not yet got this far. */
    boolean contradicts(int atStop, boolean departure, long now) {
      return isFresh(now) && atStop == stop && (departure ? !lingers : !standing);
    }
  }

  private final double radius;
  private final StopReportFollower stopTimes;
  private final VisitPublisher visits;

  StopStatusFollower(
      TrackerSettings settings, StopReportFollower stopTimes, VisitPublisher visits) {
    radius = settings.stopRadiusMeters();
    this.stopTimes = stopTimes;
    this.visits = visits;
  }

  /** Returns why the report was of no use, or null if it was used. */
  @Nullable DropReason follow(TripState state, int stop, StopReport report) {
    Status last = state.status;
    long time = report.time();
    boolean standing = report.event() == Event.STOPPED_AT;
    if (time <= last.time) {
      return time == last.time ? DropReason.REPEATED : DropReason.OLDER_THAN_THE_LAST;
    }
    if (stop < state.lastReached() && stop < last.stop && isFalseStart(state, stop)) {
      state.takeBackStart();
    }
    if (last.firstStop < 0 || (stop < last.stop && !state.hasStarted())) {
      last.cameBackwards = last.firstStop >= 0;
      last.firstStop = stop;
    }
    boolean changed = stop != last.stop || standing != last.standing;
    if (standing && last.standing && stop == last.stop + 1) {
      last.lingers = time - last.time < state.run().scheduledRunSeconds(stop) / 2;
    }
    last.tellsOfTransit |= !standing;
    DropReason dropped = move(state, stop, standing, changed, time);
    last.changedAt = changed ? time : last.changedAt;
    last.used = dropped == null;
    last.stop = stop;
    last.standing = standing;
    last.time = time;
    return dropped;
  }

  private @Nullable DropReason move(
      TripState state, int stop, boolean standing, boolean changed, long time) {
    state.forgetEstimate();
    if (stop < state.lastReached()) {
      return DropReason.STOP_BEHIND_VEHICLE;
    }
    if (stop == 0 || (!state.hasStarted() && !hasBegun(state, stop, standing, time))) {
      return await(state, stop, standing, time);
    }
    if (changed) {
      leaveLastStop(state, stop, standing, time);
    }
    if (standing) {
      stand(state, stop, changed, time);
    } else if (stop > state.lastReached()) {
      approach(state, stop, changed ? time : state.status.changedAt, time);
    }
    return null;
  }

  private static boolean isFalseStart(TripState state, int stop) {
    return state.lastReached() <= state.status.firstStop + 1
        && (stop == 0 || state.status.firstStop > 0)
        && !state.hasEnded();
  }

  /** As with positions, a vehicle that is early has begun only once it has made progress. */
  private static boolean hasBegun(TripState state, int stop, boolean standing, long time) {
    Status last = state.status;
    TripRun run = state.run();
    long untilStart = run.scheduledStart() - time;
    long early = run.scheduledDeparture(standing ? stop : stop - 1) - time;
    if (last.firstStop == 0) {
      return (standing || stop > 1) ? untilStart <= EARLIEST_SECONDS : early <= ON_TIME_SECONDS;
    }
    boolean progress = stop > last.firstStop;
    return untilStart <= ON_TIME_SECONDS
        && (progress
            ? early <= EARLIEST_SECONDS
            : !last.cameBackwards
                && early <= (standing ? 2 * EARLIEST_SECONDS : EARLY_AT_SIGHT_SECONDS));
  }

  private static @Nullable DropReason await(
      TripState state, int stop, boolean standing, long time) {
    if (stop == 0 && standing) {
      if (state.hasStarted()) {
        state.takeBackStart();
      }
      state.arrive(0, (double) time);
    }
    if (stop > 1 || (stop == 1 && standing)) {
      return state.run().scheduledDeparture(stop) - time > 2 * EARLIEST_SECONDS
          ? DropReason.TOO_EARLY
          : null;
    }
    if (!state.hasStarted()) {
      state.place((double) time, state.run().pattern().stopMeters(0));
    }
    return null;
  }

  /** The first report of being bound for the next stop times the departure from the one before. */
  private void leaveLastStop(TripState state, int stop, boolean standing, long time) {
    Status last = state.status;
    long gap = time - last.time;
    if (!standing
        && last.stop == stop - 1
        && gap <= PositionFollower.CLOSE_GAP_SECONDS
        && !state.timedByUpdates) {
      double left = last.standing ? (double) time : time - Math.min(gap / 2.0, LAG_SECONDS);
      stopTimes.follow(state, stop - 1, new StopTime(Event.DEPARTURE, left, !last.standing), time);
    }
    state.depart(stop - 1, Double.NaN);
    state.startedByAgency = true;
    if (!state.timedByUpdates) {
      visits.publishReported(state, stop - 1, time);
    }
  }

  private void stand(TripState state, int stop, boolean changed, long time) {
    TripRun run = state.run();
    Status last = state.status;
    if (changed && !state.timedByUpdates) {
      stopTimes.follow(state, stop, new StopTime(Event.ARRIVAL, (double) time, false), time);
      if (!last.tellsOfTransit) {
        visits.publishReported(state, stop, time);
      }
    }
    state.depart(stop - 1, Double.NaN);
    state.arrive(stop, Double.NaN);
    long since = changed ? time : last.changedAt;
    if (last.lingers
        && !state.hasEnded()
        && time - since
            <= run.scheduledArrival(stop + 1) - run.scheduledArrival(stop) + ON_TIME_SECONDS) {
      state.place((double) since, run.pattern().stopMeters(stop) - radius);
    } else {
      state.stayAt(stop);
      state.place((double) time, run.pattern().stopMeters(stop) - radius);
      // A train first seen at a station may be beginning a short turn there.
      state.waitsUntil =
          stop == last.firstStop && !changed ? (double) run.scheduledDeparture(stop) : Double.NaN;
    }
  }

  /** Between two stops the vehicle keeps the timetable's pace, until it is overdue at the next. */
  private void approach(TripState state, int stop, long since, long time) {
    TripRun run = state.run();
    Pattern pattern = run.pattern();
    double left = state.departure(stop - 1);
    double seconds = Math.max(1, run.scheduledRunSeconds(stop));
    if (Double.isNaN(left)) {
      // It left at some time before it was first heard of on this link: on time if it can have.
      boolean seen = stop > state.status.firstStop;
      left =
          seen
              ? (double) since
              : Math.clamp(
                  (double) run.scheduledDeparture(stop - 1), since - seconds / 2, (double) since);
    }
    double share = Math.clamp((time - left) / seconds, 0, OVERDUE_SHARE);
    state.depart(stop - 1, Double.NaN);
    state.estimatePlace(
        (double) time, pattern.stopMeters(stop - 1) + share * pattern.linkMeters(stop));
  }
}
