package org.otparrivals.engine;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.otparrivals.forecast.TripFacts;
import org.otparrivals.forecast.TripForecast;
import org.otparrivals.observation.TripRelationship;
import org.otparrivals.prediction.Batches;
import org.otparrivals.prediction.Moment;
import org.otparrivals.prediction.Outlook;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.TripRun;
import org.otparrivals.tracking.AgencyView;
import org.otparrivals.tracking.Tracker;

/**
 * Decides whose times are published, for OTP and our own feed alike. From the strongest down:
 *
 * <ol>
 *   <li>the agency's facts: cancelled, replaced, skipped or moved ({@link #listFacts});
 *   <li>its promises that a departure waits ({@link ConnectionHolds});
 *   <li>its announcements of what we cannot see ({@link Announcements});
 *   <li>our forecast, for a trip with {@link Evidence}, kept to {@link PossibleTimes};
 *   <li>the timetable, by publishing nothing.
 * </ol>
 */
final class Precedence {
  private final EngineSettings settings;
  private final Connections connections;

  Precedence(Timetable timetable, EngineSettings settings) {
    this.settings = settings;
    connections = new Connections(timetable);
  }

  /** Whether a run is published with a forecast of our own. */
  boolean isForecast(TripRun run, Moment moment) {
    return isForecast(Evidence.of(run, moment, settings));
  }

  private boolean isForecast(Evidence evidence) {
    return switch (evidence.kind()) {
      case FORECAST -> true;
      case AGENCY_ONLY -> false;
      case NONE -> settings.publishUntracked();
    };
  }

  /** Applies to a new forecast the rules that concern its own trip alone. */
  void correct(Issued issued) {
    Outlook trip = issued.opinions().trip();
    Announcements.follow(trip, issued.forecast().ahead());
    // Without evidence, a trip that seems overdue may well be under way unseen.
    if (isForecast(trip.run(), trip.moment())) {
      PossibleTimes.enforce(trip, issued.forecast().ahead());
    }
  }

  /** These runs and the feeders that they may have to wait for, and theirs in turn. */
  Set<TripRun> addFeeders(List<TripRun> runs, Moment moment) {
    Set<TripRun> all = new LinkedHashSet<>(runs);
    Deque<TripRun> open = new ArrayDeque<>(all);
    while (!open.isEmpty()) {
      for (Connections.Connection connection : connections.listTo(open.remove())) {
        TripRun feeder = connection.feeder().run();
        if (Evidence.of(feeder, moment, settings).kind() != Evidence.Kind.NONE && all.add(feeder)) {
          open.add(feeder);
        }
      }
    }
    return all;
  }

  /**
   * The trips to publish: those of our forecasts that may be, the agency's own times for those of
   * the other runs that only it can see, and the trips that wait for any of them.
   */
  Map<TripRun, TripForecast> publish(
      List<TripForecast> forecasts, Collection<TripRun> otherRuns, Moment moment) {
    Evidence[] found = new Evidence[forecasts.size()];
    Batches.forEach(
        found.length, i -> found[i] = Evidence.of(forecasts.get(i).run(), moment, settings));
    Map<TripRun, TripForecast> trips = LinkedHashMap.newLinkedHashMap(found.length);
    for (int i = 0; i < found.length; i++) {
      TripForecast trip = forecasts.get(i);
      Evidence evidence = found[i];
      if (isForecast(evidence)) {
        trips.put(
            trip.run(),
            new TripForecast(
                trip.run(),
                trip.issuedAt(),
                trip.vehicle(),
                trip.past(),
                trip.ahead(),
                trip.skipped(),
                evidence.measuredAt(),
                trip.quantile(),
                null));
      }
    }
    for (TripRun run : otherRuns) {
      if (!trips.containsKey(run)
          && Evidence.of(run, moment, settings).kind() == Evidence.Kind.AGENCY_ONLY) {
        AgencyView view = moment.tracker().findStandingView(run, moment.now()).orElseThrow();
        trips.put(run, PlainForecasts.ofAgency(run, view, moment.now()));
      }
    }
    new ConnectionHolds(connections, moment, settings.maxHoldSeconds(), trips).apply();
    return trips;
  }

  static Map<TripRun, TripFacts> listFacts(Tracker tracker, long now) {
    Map<TripRun, TripFacts> facts = new HashMap<>();
    for (TripRun run : tracker.listRunsWithAgencyView()) {
      AgencyView view = tracker.findStandingView(run, now).orElse(null);
      if (view != null && view.relationship() != TripRelationship.SCHEDULED) {
        facts.put(run, new TripFacts(view.relationship(), Set.of(), Map.of()));
      } else if (view != null && !(view.skipped().isEmpty() && view.assignedStopIds().isEmpty())) {
        facts.put(
            run,
            new TripFacts(
                view.relationship(),
                view.skipped().stream().boxed().collect(Collectors.toSet()),
                view.assignedStopIds()));
      }
    }
    return facts;
  }
}
