package org.otparrivals.tracking;

import java.util.List;
import java.util.stream.IntStream;
import org.otparrivals.observation.StopReference;
import org.otparrivals.observation.StopReport;
import org.otparrivals.timetable.Stop;
import org.otparrivals.timetable.TripRun;

/** Moves a vehicle by the stop times that its agency reports. */
final class StopReportFollower {
  /** Reports come in whole minutes, so only a clearly later one overrules a position. */
  private static final int ROUNDING_SECONDS = 60;

  private final double radius;
  private final VisitPublisher visits;

  StopReportFollower(TrackerSettings settings, VisitPublisher visits) {
    radius = settings.stopRadiusMeters();
    this.visits = visits;
  }

  /** The position in the run that a reference means, from {@code first} on; negative if none. */
  static int resolve(TripRun run, StopReference stop, int first, double time) {
    List<Stop> stops = run.pattern().stops();
    int bySequence = run.trip().indexOfSequence(stop.sequence());
    if (stop.stopId() == null
        || (bySequence >= 0 && stops.get(bySequence).id().equals(stop.stopId()))) {
      return bySequence;
    }
    int best = -1;
    for (int i = first; i < stops.size(); i++) {
      // A loop calls at a stop twice: order decides first, then the nearer scheduled time.
      if (stops.get(i).id().equals(stop.stopId())
          && (best < 0
              || Math.abs(run.scheduledArrival(i) - time)
                  < Math.abs(run.scheduledArrival(best) - time))) {
        best = i;
      }
    }
    // Another platform of the same call keeps its sequence.
    return best >= 0 ? best : bySequence;
  }

  /** Returns false if the time contradicts those already known. */
  boolean follow(TripState state, int stop, StopReport.Event event, double time, long now) {
    boolean departs = event == StopReport.Event.DEPARTURE;
    if (!Double.isNaN(departs ? state.departure(stop) : state.reachedAt(stop))) {
      return true;
    }
    for (int before = 0; before <= stop; before++) {
      if (state.reachedAt(before) > time) {
        return false;
      }
    }
    boolean overrules = time > state.placedAt() + ROUNDING_SECONDS && stop < state.lastReached();
    if (overrules
        && IntStream.range(stop + 1, state.run().stopCount())
            .allMatch(i -> Double.isNaN(state.reachedAt(i)))) {
      state.rewindTo(stop + 1);
    }
    if (stop > state.lastLeft() + 1) {
      state.depart(stop - 1, Double.NaN);
    }
    if (stop > 0) {
      visits.publish(state, stop - 1, now);
    }
    if (departs) {
      state.depart(stop, time);
    } else {
      state.arrive(stop, time);
    }
    if (event == StopReport.Event.ARRIVAL_ONLY && stop > 0) {
      state.depart(stop, Double.NaN);
    }
    if (stop <= state.lastLeft() || state.hasEnded()) {
      visits.publish(state, stop, now);
    }
    if (stop == state.lastReached() && !(time < state.placedAt())) {
      state.place(
          time,
          state.run().pattern().stopMeters(stop) + (stop == state.lastLeft() ? radius : -radius));
    }
    return true;
  }
}
