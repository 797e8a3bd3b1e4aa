package org.otparrivals.engine;

import java.util.stream.IntStream;
import org.otparrivals.forecast.Events;
import org.otparrivals.observation.TripRelationship;
import org.otparrivals.prediction.Moment;
import org.otparrivals.timetable.TripRun;
import org.otparrivals.tracking.AgencyView;
import org.otparrivals.tracking.Tracker;
import org.otparrivals.tracking.TripState;

/**
 * What a run's published times may rest on.
 *
 * @param measuredAt when the vehicle was last measured, by us or by the agency; 0 if never
 */
record Evidence(Kind kind, long measuredAt) {
  /** Layovers absorb a delay within a few trips. */
  private static final int BLOCK_DEPTH = 3;

  /** Feeds and clocks differ by this much without meaning anything. */
  private static final int GRACE_SECONDS = 60;

  private static final Evidence NONE = new Evidence(Kind.NONE, 0);

  enum Kind {
    /** The timetable is all that is known. */
    NONE,
    /** The agency gives times for a trip that we cannot follow, and they are passed on. */
    AGENCY_ONLY,
    /** Its vehicle, its block's vehicle or an update is enough for a forecast of our own. */
    FORECAST
  }

  static Evidence of(TripRun run, Moment moment, EngineSettings settings) {
    Tracker tracker = moment.tracker();
    long now = moment.now();
    TripState state = tracker.findState(run).orElse(null);
    AgencyView view = tracker.findStandingView(run, now).orElse(null);
    if ((view != null && view.relationship() != TripRelationship.SCHEDULED)
        || (state != null && state.hasEnded())) {
      return NONE;
    }
    if (state != null && isFollowed(state, moment, settings)) {
      return new Evidence(Kind.FORECAST, state.heardAt());
    }
    boolean waiting = state == null || !state.hasStarted();
    boolean soon = run.scheduledStart() <= now + settings.aheadSeconds();
    Evidence block = waiting && soon ? ofBlock(run, moment, settings) : NONE;
    double[] said = view == null ? null : PlainForecasts.findAgencyTimes(run, view);
    if (view != null && said != null) {
      // The block's vehicle may show that the trip has not left when the agency says it has.
      if (block.kind == Kind.FORECAST
          || (waiting && soon && said[Events.departureFrom(0)] >= now - GRACE_SECONDS)) {
        return new Evidence(Kind.FORECAST, view.measuredAt());
      }
      if (said[said.length - 1] >= now && (soon || differsFromTimetable(run, said))) {
        return new Evidence(Kind.AGENCY_ONLY, view.measuredAt());
      }
    }
    return block;
  }

  private static Evidence ofBlock(TripRun run, Moment moment, EngineSettings settings) {
    Tracker tracker = moment.tracker();
    TripRun later = run;
    for (int depth = 0; depth < BLOCK_DEPTH; depth++) {
      TripRun earlier = moment.timetable().findPreviousInBlock(later).orElse(null);
      if (earlier == null) {
        return NONE;
      }
      TripState state = tracker.findState(earlier).orElse(null);
      AgencyView view = tracker.findStandingView(earlier, moment.now()).orElse(null);
      if (view != null && view.relationship() != TripRelationship.SCHEDULED) {
        return NONE;
      }
      if (state != null) {
        boolean coming =
            state.hasEnded()
                ? isLayingOver(state, moment, settings)
                : isFollowed(state, moment, settings);
        return coming && !Double.isNaN(state.placedAt())
            ? new Evidence(Kind.FORECAST, state.heardAt())
            : NONE;
      }
      later = earlier;
    }
    return NONE;
  }

  /** A vehicle that reports from somewhere off its route says nothing of when it will come. */
  private static boolean isFollowed(TripState state, Moment moment, EngineSettings settings) {
    double onRouteAt =
        Double.isNaN(state.placedAt()) ? (double) state.run().scheduledStart() : state.placedAt();
    boolean lost =
        Double.isNaN(state.offsetMeters())
            && state.positionAt() - onRouteAt > settings.tracker().silenceSeconds();
    return !lost && moment.tracker().isLive(state, moment.now());
  }

  private static boolean isLayingOver(TripState state, Moment moment, EngineSettings settings) {
    return moment.now() - state.heardAt() <= settings.tracker().silenceSeconds()
        && moment.tracker().findStateOfVehicle(state.vehicleId()).orElse(state).equals(state);
  }

  private static boolean differsFromTimetable(TripRun run, double[] said) {
    return IntStream.range(0, said.length)
        .anyMatch(event -> Math.abs(said[event] - Events.scheduled(run, event)) >= GRACE_SECONDS);
  }
}
