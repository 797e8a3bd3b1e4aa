package org.otparrivals.tracking;

import java.util.List;
import java.util.function.Consumer;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.timetable.Stop;
import org.otparrivals.timetable.TripRun;

/** Hands each finished visit on, once. */
final class VisitPublisher {
  private final Consumer<StopVisit> visits;

  VisitPublisher(Consumer<StopVisit> visits) {
    this.visits = visits;
  }

  void publish(TripState state, int stop, long now) {
    if (Double.isNaN(state.reachedAt(stop)) || state.published.get(stop)) {
      return;
    }
    state.published.set(stop);
    TripRun run = state.run();
    List<Stop> stops = run.pattern().stops();
    var journey =
        new StopVisit.Journey(
            run.serviceDate(),
            run.trip().id(),
            run.startSeconds(),
            run.pattern().route().id(),
            state.vehicleId());
    var approach =
        stop == 0
            ? null
            : new StopVisit.Approach(
                stops.get(stop - 1).id(), run.scheduledDeparture(stop - 1), state.leftAt(stop - 1));
    visits.accept(
        new StopVisit(
            now,
            journey,
            run.trip().times().sequences()[stop],
            stops.get(stop).id(),
            run.scheduledArrival(stop),
            run.scheduledDeparture(stop),
            state.arrival(stop),
            state.departure(stop),
            approach));
  }
}
