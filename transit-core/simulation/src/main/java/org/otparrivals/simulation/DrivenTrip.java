package org.otparrivals.simulation;

import java.util.ArrayList;
import java.util.List;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.timetable.Pattern;
import org.otparrivals.timetable.TripRun;

/**
 * What truly happened on one run, in epoch seconds. As for the tracker, arrival is passing 25 m
 * before a stop and departure 25 m after it. The first arrival and the last departure are NaN.
 *
 * @param signOn when the vehicle begins to report this trip, waiting at the first stop
 */
public record DrivenTrip(
    TripRun run, String vehicleId, double signOn, double[] arrivals, double[] departures) {
  /** The time to cover the last metres to a stop, or the first from it. */
  static final double PULL_SECONDS = 4;

  private static final double STOP_RADIUS_METERS = 25;
  private static final double ALIGHTING_SECONDS = 35;

  /** When the vehicle stops reporting this trip. */
  public double signOff() {
    return arrivals[arrivals.length - 1] + ALIGHTING_SECONDS;
  }

  /** How far along its shape the vehicle is. */
  public double metersAt(double time) {
    int stop = 0;
    while (stop + 1 < arrivals.length && arrivals[stop + 1] <= time) {
      stop++;
    }
    double here = run.pattern().stopMeters(stop);
    if (time > departures[stop]) {
      double share = (time - departures[stop]) / (arrivals[stop + 1] - departures[stop]);
      double between = run.pattern().linkMeters(stop + 1) - 2 * STOP_RADIUS_METERS;
      return here + STOP_RADIUS_METERS + share * between;
    }
    return here + pulled(departures[stop] - time) - pulled(time - arrivals[stop]);
  }

  /** The visits as the tracker would record them if it saw everything. */
  public List<StopVisit> listVisits() {
    Pattern pattern = run.pattern();
    var journey =
        new StopVisit.Journey(
            run.serviceDate(),
            run.trip().id(),
            run.startSeconds(),
            pattern.route().id(),
            vehicleId);
    List<StopVisit> visits = new ArrayList<>();
    for (int stop = 0; stop < arrivals.length; stop++) {
      visits.add(
          new StopVisit(
              (long) Math.ceil(stop == arrivals.length - 1 ? arrivals[stop] : departures[stop]),
              journey,
              run.trip().times().sequences()[stop],
              pattern.stops().get(stop).id(),
              run.scheduledArrival(stop),
              run.scheduledDeparture(stop),
              arrivals[stop],
              departures[stop],
              stop == 0
                  ? null
                  : new StopVisit.Approach(
                      pattern.stops().get(stop - 1).id(),
                      run.scheduledDeparture(stop - 1),
                      departures[stop - 1])));
    }
    return visits;
  }

  /** The distance from the stop so long before a departure or after an arrival. */
  private static double pulled(double seconds) {
    return seconds < PULL_SECONDS ? STOP_RADIUS_METERS * (1 - seconds / PULL_SECONDS) : 0;
  }
}
