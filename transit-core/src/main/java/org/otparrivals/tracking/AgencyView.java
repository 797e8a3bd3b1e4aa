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
    int next = 0;
    for (AgencyUpdate.Call call : update.calls()) {
      double time =
          Double.isNaN(call.arrival().time()) ? call.departure().time() : call.arrival().time();
      int stop =
          StopReportFollower.resolve(
              run, call.stop(), next, Double.isNaN(time) ? update.time() : time);
      if (stop < 0) {
        drops.add("stop not on the trip", call.stop() + " on trip " + run.trip());
        continue;
      }
      next = stop + 1;
      if (call.skipped()) {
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

  private static double plausible(double time, TripRun run, DropCounts drops) {
    if (!Double.isNaN(time) && run.secondsFrom((long) time) > RunResolver.NEAR_SECONDS) {
      drops.add("stop time far from the trip's run", (long) time + " on trip " + run.trip());
      return Double.NaN;
    }
    return time;
  }
}
