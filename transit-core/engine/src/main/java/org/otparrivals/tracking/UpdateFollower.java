package org.otparrivals.tracking;

import java.util.stream.IntStream;
import org.otparrivals.observation.StopReport.Event;
import org.otparrivals.timetable.TripRun;

/** Moves a vehicle by the agency's TripUpdates. Only their past times count as observations. */
final class UpdateFollower {

  private final StopReportFollower stopReports;

  UpdateFollower(StopReportFollower stopReports) {
    this.stopReports = stopReports;
  }

  /** Whether the update says that the trip has begun. */
  static boolean showsProgress(TripRun run, AgencyView view, long measuredAt) {
    return findLastPassed(run, view, measuredAt) >= 0
        || IntStream.range(0, run.stopCount())
            .anyMatch(
                stop -> view.arrivals()[stop] < measuredAt || view.departures()[stop] < measuredAt);
  }

  /** A finished trip lingers in many feeds, and is no sign of life after its end. */
  static long findSignOfLife(TripRun run, AgencyView view, long measuredAt) {
    for (int stop = run.stopCount() - 1; stop >= 0; stop--) {
      double delay = view.delayAt(run, stop);
      if (!Double.isNaN(delay)) {
        return Math.min(measuredAt, run.scheduledEnd() + (long) delay);
      }
    }
    return 0;
  }

  void follow(TripState state, AgencyView view, long measuredAt) {
    for (int stop = 0; stop < state.run().stopCount(); stop++) {
      double arrival = view.arrivals()[stop];
      double departure = view.departures()[stop];
      if (arrival < measuredAt) {
        Event event = Double.isNaN(departure) ? Event.ARRIVAL_ONLY : Event.ARRIVAL;
        stopReports.follow(state, stop, event, arrival, view.time());
      }
      if (departure < measuredAt) {
        stopReports.follow(state, stop, Event.DEPARTURE, departure, view.time());
      }
    }
  }

  /**
   * Most feeds list only the stops ahead. Those before are then behind the vehicle, though nothing
   * was seen of them, so this gives it a place and no visits.
   */
  void estimatePlace(TripState state, AgencyView view, long measuredAt) {
    TripRun run = state.run();
    int passed = findLastPassed(run, view, measuredAt);
    if (passed >= 0 && passed >= state.lastReached() && Double.isNaN(state.reachedAt(passed))) {
      state.estimateDeparture(
          passed, run.scheduledDeparture(passed) + view.delayAt(run, view.findFirstTimed(run)));
    }
  }

  /** The last stop before those listed that the first listed delay puts in the past, or -1. */
  private static int findLastPassed(TripRun run, AgencyView view, long measuredAt) {
    int first = view.findFirstTimed(run);
    int stop = first - 1;
    while (stop >= 0 && run.scheduledDeparture(stop) + view.delayAt(run, first) >= measuredAt) {
      stop--;
    }
    return Math.max(stop, -1);
  }
}
