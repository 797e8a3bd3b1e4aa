package org.otparrivals.tracking;

import org.otparrivals.timetable.Pattern;

/** Moves a vehicle from fix to fix, and times its stop visits between them. */
final class VisitTimer {
  private static final double SLOW_GAP_METERS = 400;

  private final double radius;
  private final VisitPublisher visits;

  VisitTimer(double radius, VisitPublisher visits) {
    this.radius = radius;
    this.visits = visits;
  }

  /** A vehicle never moves back: a fix a little behind the last is noise. */
  void advance(TripState state, Fix fix) {
    Pattern pattern = state.run().pattern();
    double fromMeters = state.meters();
    double meters = Math.max(fix.meters(), fromMeters);
    double gap = fix.time() - fix.since();
    boolean timed =
        gap <= PositionFollower.CLOSE_GAP_SECONDS
            || (gap <= PositionFollower.SLOW_GAP_SECONDS && meters - fromMeters <= SLOW_GAP_METERS);
    double pace = timed ? gap / Math.max(meters - fromMeters, 1e-9) : Double.NaN;
    int last = pattern.stopCount() - 1;
    for (int stop = state.lastReached() + 1;
        stop <= last && pattern.stopMeters(stop) - radius <= meters;
        stop++) {
      double ahead = pattern.stopMeters(stop) - radius - fromMeters;
      state.arrive(stop, fix.since() + pace * Math.max(0, ahead));
    }
    for (int stop = state.lastLeft() + 1;
        stop < last && pattern.stopMeters(stop) + radius <= meters;
        stop++) {
      double ahead = pattern.stopMeters(stop) + radius - fromMeters;
      state.depart(stop, fix.since() + pace * Math.max(0, ahead));
    }
    state.place(fix.time(), meters);
  }

  /** Publishes the finished visits from a stop on. */
  void publish(TripState state, int firstStop, long now) {
    visits.publishTracked(state, 0, now);
    for (int stop = Math.max(1, firstStop); stop <= state.lastLeft(); stop++) {
      // A visit with only one of its times would be learned as having no dwell.
      if (!Double.isNaN(state.arrival(stop) + state.departure(stop))) {
        visits.publishTracked(state, stop, now);
      }
    }
    if (state.hasEnded()) {
      visits.publishTracked(state, state.lastReached(), now);
    }
  }
}
