package org.otparrivals.tracking;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.otparrivals.observation.AgencyUpdate;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.DropReason;
import org.otparrivals.observation.StopReference;
import org.otparrivals.observation.TripRelationship;
import org.otparrivals.timetable.TripRun;

/**
 * What the agency last said of a run: its own predictions (NaN where it gave none), the stops it
 * skips or moves, and whether it runs at all.
 *
 * @param noData the stops at which the delay of those before ends
 * @param assignedStopIds by stop, the platform that takes the place of the planned one
 * @param measuredAt when the agency last knew where the vehicle was
 */
public record AgencyView(
    long time,
    TripRelationship relationship,
    double[] arrivals,
    double[] departures,
    BitSet skipped,
    BitSet noData,
    Map<Integer, String> assignedStopIds,
    String vehicleId,
    long measuredAt) {
  private static final int ROUNDING_SECONDS = 60;

  public AgencyView(
      long time, boolean cancelled, double[] arrivals, double[] departures, BitSet skipped) {
    this(
        time,
        cancelled ? TripRelationship.CANCELED : TripRelationship.SCHEDULED,
        arrivals,
        departures,
        skipped,
        new BitSet(),
        Map.of(),
        "",
        time);
  }

  static AgencyView of(TripRun run, AgencyUpdate update, DropCounts drops) {
    double[] arrivals = new double[run.stopCount()];
    Arrays.fill(arrivals, Double.NaN);
    var view =
        new AgencyView(
            update.time(),
            update.relationship(),
            arrivals,
            arrivals.clone(),
            new BitSet(),
            new BitSet(),
            new HashMap<>(),
            update.vehicleId(),
            update.measuredAt());
    int[] stops = StopResolver.resolveAll(run, update);
    double tripDelay = Double.NaN;
    for (int i = 0; i < stops.length; i++) {
      AgencyUpdate.Call call = update.calls().get(i);
      if (call.stop().equals(StopReference.NEXT)) {
        tripDelay = call.departure().delaySeconds();
      } else if (stops[i] < 0) {
        drops.addPart(DropReason.STOP_NOT_ON_TRIP, StopResolver.describe(call.stop(), run));
      } else {
        view.enter(run, stops[i], call, drops);
      }
    }
    if (!Double.isNaN(tripDelay)) {
      view.enterTripDelay(run, tripDelay, drops);
    }
    return view;
  }

  public boolean cancelled() {
    return relationship.isCancelled();
  }

  /**
   * The agency's time for each event, two to a stop, with a delay passed down the trip as
   * GTFS-Realtime says. NaN before the first that it gives, and from a NO_DATA stop to the next.
   */
  public double[] propagatedTimes(TripRun run) {
    double[] times = new double[2 * arrivals.length];
    double delay = Double.NaN;
    for (int stop = 0; stop < arrivals.length; stop++) {
      if (noData.get(stop) || !Double.isNaN(delayAt(run, stop))) {
        delay = delayAt(run, stop);
      }
      times[2 * stop] = run.scheduledArrival(stop) + delay;
      if (!Double.isNaN(departures[stop])) {
        delay = departures[stop] - run.scheduledDeparture(stop);
      }
      times[2 * stop + 1] = run.scheduledDeparture(stop) + delay;
    }
    return times;
  }

  /** Whether a predicted time is well before an earlier stop's, which no vehicle can do. */
  boolean runsBackwards() {
    double latest = 0;
    for (int event = 0; event < 2 * arrivals.length; event++) {
      double said = (event % 2 == 0 ? arrivals : departures)[event / 2];
      if (said < latest - ROUNDING_SECONDS) {
        return true;
      }
      latest = said > Math.max(latest, (double) time) ? said : latest;
    }
    return false;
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

  private void enter(TripRun run, int stop, AgencyUpdate.Call call, DropCounts drops) {
    if (call.skipped()) {
      skipped.set(stop);
      return;
    }
    noData.set(stop, call.noData());
    String assigned = call.assignedStopId();
    if (assigned != null && !assigned.equals(run.pattern().stops().get(stop).id())) {
      assignedStopIds.put(stop, assigned);
    }
    arrivals[stop] = plausible(call.arrival().resolve(run.scheduledArrival(stop)), run, drops);
    departures[stop] =
        plausible(call.departure().resolve(run.scheduledDeparture(stop)), run, drops);
  }

  /** The trip's own delay holds from where the vehicle is up to the first stop that has one. */
  private void enterTripDelay(TripRun run, double delay, DropCounts drops) {
    for (int stop = 0;
        stop < arrivals.length && !noData.get(stop) && Double.isNaN(delayAt(run, stop));
        stop++) {
      if (run.scheduledDeparture(stop) + delay >= time && !skipped.get(stop)) {
        departures[stop] = plausible(run.scheduledDeparture(stop) + delay, run, drops);
        return;
      }
    }
  }

  private static double plausible(double time, TripRun run, DropCounts drops) {
    if (!Double.isNaN(time) && run.secondsFrom((long) time) > RunResolver.NEAR_SECONDS) {
      drops.addPart(DropReason.STOP_TIME_FAR_FROM_RUN, (long) time + " on trip " + run.trip());
      return Double.NaN;
    }
    return time;
  }
}
