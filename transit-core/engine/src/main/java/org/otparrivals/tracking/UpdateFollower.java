package org.otparrivals.tracking;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.DropReason;
import org.otparrivals.observation.StopReport.Event;
import org.otparrivals.timetable.Pattern;
import org.otparrivals.timetable.TripRun;

/**
 * Moves a vehicle by the agency's TripUpdates. Their past times are observations, and so is the
 * last prediction for a stop that leaves the feed when it is due.
 */
final class UpdateFollower {
  /** A stop that goes more than this before or after its prediction was not visited then. */
  private static final int NEAR_SECONDS = 60;

  /** A prediction that looked further ahead is too loose to stand for a visit. */
  private static final int LONGEST_LEAD_SECONDS = 180;

  private static final int SLIP_SECONDS = 30;

  private final double radius;
  private final StopReportFollower stopReports;
  private final DropCounts drops;

  UpdateFollower(TrackerSettings settings, StopReportFollower stopReports, DropCounts drops) {
    radius = settings.stopRadiusMeters();
    this.stopReports = stopReports;
    this.drops = drops;
  }

  /**
   * Up to when an update accounts for its vehicle. Many feeds stamp it with the vehicle's last
   * move, so predictions that slip under a frozen timestamp mean that it is still standing there.
   */
  static long findKnownUntil(TripRun run, AgencyView view, @Nullable AgencyView before) {
    if (before == null
        || before.measuredAt() != view.measuredAt()
        || view.time() - before.time() > PositionFollower.SLOW_GAP_SECONDS) {
      return view.measuredAt();
    }
    boolean slipped =
        IntStream.range(0, run.stopCount())
            .anyMatch(stop -> lastTimeAt(view, stop) > lastTimeAt(before, stop));
    return slipped ? view.time() : view.measuredAt();
  }

  /** Whether the update says that the trip has begun. */
  static boolean showsProgress(TripRun run, AgencyView view, long knownUntil) {
    return findLastPassed(run, view, knownUntil) >= 0
        || IntStream.range(0, run.stopCount())
            .anyMatch(
                stop ->
                    view.arrivals()[stop] < view.measuredAt()
                        || view.departures()[stop] < view.measuredAt());
  }

  /**
   * A finished trip lingers in many feeds, so an update after its end does not show that the
   * vehicle is active.
   */
  static long findSignOfLife(TripRun run, AgencyView view, long knownUntil) {
    for (int stop = run.stopCount() - 1; stop >= 0; stop--) {
      double delay = view.delayAt(run, stop);
      if (!Double.isNaN(delay)) {
        return Math.min(knownUntil, run.scheduledEnd() + (long) delay);
      }
    }
    return 0;
  }

  /**
   * The stops that have left the head of the list when they were due. One that goes while an
   * earlier one stays, or well before its time, is skipped; one that goes while the vehicle is
   * unheard of has only lapsed.
   */
  static List<Integer> listPassed(TripRun run, AgencyView view, @Nullable AgencyView before) {
    if (before == null || view.measuredAt() < before.time() - PositionFollower.CLOSE_GAP_SECONDS) {
      return List.of();
    }
    return IntStream.range(0, view.findFirstTimed(run))
        .filter(stop -> !view.skipped().get(stop) && !view.noData().get(stop))
        .filter(stop -> findLastPrediction(before, stop, view.time()) != null)
        .boxed()
        .toList();
  }

  void follow(TripState state, AgencyView view) {
    forgetCorrected(state, view);
    int lastPast = -1;
    for (int stop = 0; stop < state.run().stopCount(); stop++) {
      lastPast =
          view.arrivals()[stop] < view.measuredAt() || view.departures()[stop] < view.measuredAt()
              ? stop
              : lastPast;
    }
    for (int stop = 0; stop <= lastPast; stop++) {
      double arrival = view.arrivals()[stop];
      double departure = view.departures()[stop];
      // A prediction that has lapsed does not move a vehicle that says it is still there.
      boolean mayHaveCome = stop < lastPast || !state.status.contradicts(stop, false, view.time());
      boolean mayHaveLeft = stop < lastPast || !state.status.contradicts(stop, true, view.time());
      if (arrival < view.measuredAt() && mayHaveCome) {
        Event event = Double.isNaN(departure) && mayHaveLeft ? Event.ARRIVAL_ONLY : Event.ARRIVAL;
        enter(state, stop, new StopTime(event, arrival, false), view.time());
      }
      if (departure < view.measuredAt() && mayHaveLeft) {
        enter(state, stop, new StopTime(Event.DEPARTURE, departure, false), view.time());
      }
    }
    // A feed that keeps the stops behind times them better than a status does.
    state.timedByUpdates |=
        lastPast > 0 && lastTimeAt(view, lastPast - 1) < view.measuredAt() - NEAR_SECONDS;
  }

  /** Takes the last prediction for each of these stops as its visit. */
  void inferVisits(TripState state, List<Integer> passed, AgencyView before, long now) {
    for (int stop : passed) {
      StopTime last = findLastPrediction(before, stop, now);
      if (last == null || state.status.contradicts(stop, true, now)) {
        continue;
      }
      if (last.event() == Event.DEPARTURE
          && stop > 0
          && before.arrivals()[stop] <= before.departures()[stop]) {
        enter(
            state,
            stop,
            new StopTime(Event.ARRIVAL, Math.min(before.arrivals()[stop], last.time()), true),
            now);
      }
      enter(state, stop, last, now);
    }
  }

  /** A trip that leaves the feed has ended if all its stops were due by then, and else vanished. */
  void inferEnd(TripState state, AgencyView before, long now) {
    int last = state.run().stopCount() - 1;
    if (before.arrivals()[last] <= now + SLIP_SECONDS
        || before.departures()[last] <= now + SLIP_SECONDS) {
      if (before.measuredAt() >= before.time() - PositionFollower.SLOW_GAP_SECONDS) {
        inferVisits(state, IntStream.rangeClosed(0, last).boxed().toList(), before, now);
      }
    }
  }

  /**
   * Most feeds list only the stops ahead. Those before are then behind the vehicle, though nothing
   * was seen of them, so this gives it a place and no visits.
   */
  void estimatePlace(TripState state, AgencyView view, long knownUntil) {
    TripRun run = state.run();
    int passed = findLastPassed(run, view, knownUntil);
    if (passed >= 0 && passed >= state.lastReached() && Double.isNaN(state.reachedAt(passed))) {
      state.estimateDeparture(
          passed, run.scheduledDeparture(passed) + view.delayAt(run, view.findFirstTimed(run)));
    }
  }

  /** Keeps a vehicle short of the next event that the agency still expects of it. */
  void holdBack(TripState state, AgencyView view, long knownUntil) {
    TripRun run = state.run();
    int stop = view.skipped().nextClearBit(state.lastLeft() + 1);
    if (!state.hasStarted()
        || state.hasEnded()
        || stop >= run.stopCount()
        || !(state.placedAt() < knownUntil)) {
      return;
    }
    Pattern pattern = run.pattern();
    boolean coming = stop > state.lastReached() && view.arrivals()[stop] >= knownUntil;
    double expected = coming ? view.arrivals()[stop] : view.departures()[stop];
    double delay = expected - (coming ? run.scheduledArrival(stop) : run.scheduledDeparture(stop));
    if (expected >= knownUntil && delay > state.delaySeconds() + SLIP_SECONDS) {
      double behind =
          (run.scheduledArrival(stop) + delay - knownUntil)
              / Math.max(1, run.scheduledRunSeconds(stop));
      double meters =
          pattern.stopMeters(stop) - Math.max(radius, behind * pattern.linkMeters(stop));
      double earliest = pattern.stopMeters(state.lastLeft());
      state.estimatePlace(
          (double) knownUntil,
          stop == state.lastReached() ? state.meters() : Math.max(meters, earliest));
    }
  }

  /**
   * A past time is often only a prediction that has lapsed, and the feed may move it later on, even
   * back into the future. A visit that was handed on is not handed on again.
   */
  private static void forgetCorrected(TripState state, AgencyView view) {
    int firstAhead = -1;
    for (int stop = state.correctable.nextSetBit(0);
        stop >= 0;
        stop = state.correctable.nextSetBit(stop + 1)) {
      if (Math.abs(view.arrivals()[stop] - state.arrival(stop)) > 0
          || Math.abs(view.departures()[stop] - state.departure(stop)) > 0) {
        state.forgetTimes(stop);
        firstAhead =
            firstAhead < 0 && lastTimeAt(view, stop) >= view.measuredAt() ? stop : firstAhead;
      }
    }
    if (firstAhead >= 0) {
      state.takeBackPassing(firstAhead);
    }
  }

  private void enter(TripState state, int stop, StopTime time, long now) {
    DropReason dropped = stopReports.follow(state, stop, time, now);
    if (dropped == null && !time.inferred()) {
      state.correctable.set(stop);
    } else if (dropped == DropReason.STOP_TIME_OUT_OF_ORDER) {
      drops.addPart(
          DropReason.STOP_TIME_OUT_OF_ORDER,
          "stop " + (stop + 1) + " of trip " + state.run().trip());
    }
  }

  /** The stop's departure, or else its arrival, if that was due when the stop left the feed. */
  private static @Nullable StopTime findLastPrediction(AgencyView before, int stop, long goneAt) {
    double latest = Math.min(goneAt + NEAR_SECONDS, before.time() + LONGEST_LEAD_SECONDS);
    double earliest = before.time() - NEAR_SECONDS;
    double departure = before.departures()[stop];
    double arrival = before.arrivals()[stop];
    if (goneAt - before.time() > PositionFollower.SLOW_GAP_SECONDS) {
      return null;
    }
    if (departure >= earliest && departure <= latest) {
      return new StopTime(Event.DEPARTURE, Math.min(departure, (double) goneAt), true);
    }
    return arrival >= earliest && arrival <= latest
        ? new StopTime(Event.ARRIVAL_ONLY, Math.min(arrival, (double) goneAt), true)
        : null;
  }

  private static double lastTimeAt(AgencyView view, int stop) {
    return Double.isNaN(view.departures()[stop]) ? view.arrivals()[stop] : view.departures()[stop];
  }

  /** The last stop before those listed that the first listed delay puts in the past, or -1. */
  private static int findLastPassed(TripRun run, AgencyView view, long knownUntil) {
    int first = view.findFirstTimed(run);
    int stop = first - 1;
    while (stop >= 0 && run.scheduledDeparture(stop) + view.delayAt(run, first) >= knownUntil) {
      stop--;
    }
    return Math.max(stop, -1);
  }
}
