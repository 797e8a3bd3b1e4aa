package org.otparrivals.tracking;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.timetable.Stop;
import org.otparrivals.timetable.TripRun;

/** Hands each finished visit on, once. */
final class VisitPublisher {
  private static final int ROUNDING_SECONDS = 60;

  private final Consumer<StopVisit> visits;
  private final Function<TripRun, @Nullable AgencyView> agencyViews;

  VisitPublisher(Consumer<StopVisit> visits, Function<TripRun, @Nullable AgencyView> agencyViews) {
    this.visits = visits;
    this.agencyViews = agencyViews;
  }

  /** From an agency's stop times, where an arrival may be all that there is of a visit. */
  void publishReported(TripState state, int stop, long now) {
    if (isDue(state, stop)) {
      publish(state, stop, stop == 0 ? Double.NaN : reportedDeparture(state, stop - 1), now);
    }
  }

  /** From positions. A departure that was not seen hides a detour or a gap, and teaches no link. */
  void publishTracked(TripState state, int stop, long now) {
    if (isDue(state, stop) && !isSkipped(state.run(), stop)) {
      publish(state, stop, stop == 0 ? Double.NaN : state.departure(stop - 1), now);
    }
  }

  /** An early arrival at the first stop begins a layover, which is no part of the first link. */
  private static double reportedDeparture(TripState state, int stop) {
    boolean waited =
        stop == 0 && state.arrival(0) < state.run().scheduledStart() - ROUNDING_SECONDS;
    return waited ? state.departure(0) : state.leftAt(stop);
  }

  private static boolean isDue(TripState state, int stop) {
    return !Double.isNaN(state.reachedAt(stop)) && !state.published.get(stop);
  }

  private boolean isSkipped(TripRun run, int stop) {
    AgencyView view = agencyViews.apply(run);
    return view != null && view.skipped().get(stop);
  }

  private void publish(TripState state, int stop, double leftPrevious, long now) {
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
                stops.get(stop - 1).id(), run.scheduledDeparture(stop - 1), leftPrevious);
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
            approach,
            state.inferred.get(stop)));
  }
}
