package org.otparrivals.tracking;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.otparrivals.observation.DropReason;
import org.otparrivals.observation.StopReport;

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

  /** Returns why the time was left out, or null if it was used. */
  @Nullable DropReason follow(TripState state, int stop, StopTime reported, long now) {
    StopReport.Event event = reported.event();
    double time = reported.time();
    boolean departs = event == StopReport.Event.DEPARTURE;
    if (!Double.isNaN(departs ? state.departure(stop) : state.reachedAt(stop))) {
      return DropReason.REPEATED;
    }
    for (int before = 0; before <= stop; before++) {
      if (state.reachedAt(before) > time) {
        return DropReason.STOP_TIME_OUT_OF_ORDER;
      }
    }
    state.forgetEstimate();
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
      visits.publishReported(state, stop - 1, now);
    }
    state.inferred.set(stop, reported.inferred() || state.inferred.get(stop));
    if (departs) {
      state.depart(stop, time);
    } else {
      state.arrive(stop, time);
    }
    if (event == StopReport.Event.ARRIVAL_ONLY && stop > 0) {
      state.depart(stop, Double.NaN);
    }
    if (stop <= state.lastLeft() || state.hasEnded()) {
      visits.publishReported(state, stop, now);
    }
    if (stop == state.lastReached() && !(time < state.placedAt())) {
      state.place(
          time,
          state.run().pattern().stopMeters(stop) + (stop == state.lastLeft() ? radius : -radius));
    }
    state.startedByAgency |= state.hasStarted();
    return null;
  }
}
