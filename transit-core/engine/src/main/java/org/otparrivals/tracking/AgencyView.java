package org.otparrivals.tracking;

import java.util.Arrays;
import java.util.BitSet;
import org.otparrivals.observation.AgencyUpdate;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.timetable.TripRun;

/**
 * What the agency last said of a run: its own predictions (NaN where it gave none), the stops it
 * skips, and whether it is cancelled.
 */
public record AgencyView(
    long time, boolean cancelled, double[] arrivals, double[] departures, BitSet skipped) {
  static AgencyView of(TripRun run, AgencyUpdate update, DropCounts drops) {
    double[] arrivals = new double[run.stopCount()];
    Arrays.fill(arrivals, Double.NaN);
    var view =
        new AgencyView(update.time(), update.cancelled(), arrivals, arrivals.clone(), new BitSet());
    int[] stops = StopResolver.resolveAll(run, update);
    for (int i = 0; i < stops.length; i++) {
      AgencyUpdate.Call call = update.calls().get(i);
      int stop = stops[i];
      if (stop < 0) {
        drops.add(StopResolver.NOT_ON_TRIP, StopResolver.describe(call.stop(), run));
      } else if (call.skipped()) {
        view.skipped.set(stop);
      } else {
        view.arrivals[stop] =
            plausible(call.arrival().resolve(run.scheduledArrival(stop)), run, drops);
        view.departures[stop] =
            plausible(call.departure().resolve(run.scheduledDeparture(stop)), run, drops);
      }
    }
    return view;
  }

  /** NaN if the agency gives no time there. */
  double delayAt(TripRun run, int stop) {
    return Double.isNaN(arrivals[stop])
        ? departures[stop] - run.scheduledDeparture(stop)
        : arrivals[stop] - run.scheduledArrival(stop);
  }

  /** The first stop with a time, or -1. */
  int findFirstTimed(TripRun run) {
    for (int stop = 0; stop < arrivals.length; stop++) {
      if (!Double.isNaN(delayAt(run, stop))) {
        return stop;
      }
    }
    return -1;
  }

  private static double plausible(double time, TripRun run, DropCounts drops) {
    if (!Double.isNaN(time) && run.secondsFrom((long) time) > RunResolver.NEAR_SECONDS) {
      drops.add("stop time far from the trip's run", (long) time + " on trip " + run.trip());
      return Double.NaN;
    }
    return time;
  }
}
