package org.otparrivals.engine;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.otparrivals.engine.Connections.Call;
import org.otparrivals.engine.Connections.Connection;
import org.otparrivals.engine.Connections.Kind;
import org.otparrivals.forecast.Distribution;
import org.otparrivals.forecast.Events;
import org.otparrivals.forecast.QuantileTable;
import org.otparrivals.forecast.TripForecast;
import org.otparrivals.observation.TripRelationship;
import org.otparrivals.prediction.Moment;
import org.otparrivals.timetable.TripRun;
import org.otparrivals.tracking.AgencyView;
import org.otparrivals.tracking.Tracker;
import org.otparrivals.tracking.TripState;

/**
 * Makes departures wait for their feeders, among the trips published at one moment. A trip that is
 * not published counts by its timetable, and is published from it once it has to wait.
 */
final class ConnectionHolds {
  /**
   * The most holds for one trip. A hold can come back to a trip through others, and circular rules
   * must not loop for ever.
   */
  private static final int MOST_HOLDS_PER_TRIP = 16;

  /** What is left of a planned wait at a stop when the vehicle is late. */
  private static final int SHORTEST_DWELL_SECONDS = 30;

  /**
   * A forecast already allows for its block, so up to this much of a further wait fades along the
   * trip.
   */
  private static final int DOUBTFUL_WAIT_SECONDS = 300;

  /** A wait for the block's vehicle this far ahead is rounded up, so that it seldom changes. */
  private static final int FAR_AHEAD_SECONDS = 1800;

  private static final int FAR_STEP_SECONDS = 30;

  private final Set<TripRun> forecastRuns;
  private final Connections connections;
  private final Tracker tracker;
  private final long now;
  private final int maxHoldSeconds;
  private final Map<TripRun, TripForecast> trips;

  /** Changes the map of trips, but none of the forecasts in it. */
  ConnectionHolds(
      Connections connections,
      Moment moment,
      int maxHoldSeconds,
      Map<TripRun, TripForecast> trips) {
    this.connections = connections;
    this.maxHoldSeconds = maxHoldSeconds;
    this.trips = trips;
    forecastRuns = Set.copyOf(trips.keySet());
    tracker = moment.tracker();
    now = moment.now();
  }

  void apply() {
    tracker.listRuns().forEach(this::keepPastHolds);
    List<TripRun> byStart = new ArrayList<>(trips.keySet());
    byStart.sort(
        Comparator.comparingLong(TripRun::scheduledStart).thenComparing(run -> run.trip().id()));
    for (TripRun run : byStart) {
      for (Connection connection : connections.listTo(run)) {
        if (!trips.containsKey(connection.feeder().run())) {
          hold(connection);
        }
      }
    }
    Set<TripRun> changed = new LinkedHashSet<>(byStart);
    Map<TripRun, Integer> rounds = new HashMap<>();
    while (!changed.isEmpty()) {
      TripRun feeder = changed.iterator().next();
      changed.remove(feeder);
      if (rounds.merge(feeder, 1, Integer::sum) <= MOST_HOLDS_PER_TRIP) {
        for (Connection connection : connections.listFrom(feeder)) {
          if (hold(connection)) {
            changed.add(connection.onward().run());
          }
        }
      }
    }
  }

  /** An unseen trip that has waited is still late after its feeder has come in. */
  private void keepPastHolds(TripRun feeder) {
    for (Connection connection : connections.listFrom(feeder)) {
      Call to = connection.onward();
      TripState state = tracker.findState(feeder).orElse(null);
      if (state == null || trips.containsKey(to.run()) || tracker.hasStarted(to.run())) {
        continue;
      }
      double arrived = state.reachedAt(connection.feeder().stop());
      double waited = arrived - to.run().scheduledDeparture(to.stop());
      if (waited > 0
          && (connection.kind() != Kind.TIMED || waited <= maxHoldSeconds)
          && to.run().scheduledEnd() + waited > now
          && stands(connection)) {
        BitSet skipped = findView(to.run()).map(AgencyView::skipped).orElseGet(BitSet::new);
        trips.put(
            to.run(),
            PlainForecasts.ofLeaving(
                to.run(), to.stop(), (long) Math.ceil(arrived), skipped, now, state.heardAt()));
      }
    }
  }

  private boolean hold(Connection connection) {
    Call from = connection.feeder();
    Call to = connection.onward();
    TripForecast feeder = trips.get(from.run());
    int arrival = Events.arrivalAt(from.stop());
    int departure = Events.departureFrom(to.stop());
    if (feeder == null ? hasArrived(from) : arrival < feeder.past().length) {
      return false;
    }
    long due = feeder == null ? from.run().scheduledArrival(from.stop()) : feeder.time(arrival);
    TripForecast onward = trips.get(to.run());
    long planned = to.run().scheduledDeparture(to.stop());
    if (onward != null) {
      planned = Math.max(planned, Math.round(onward.withoutHolds().departure(to.stop()).median()));
    } else if (feeder != null && due > planned && !tracker.hasStarted(to.run())) {
      BitSet skipped = findView(to.run()).map(AgencyView::skipped).orElseGet(BitSet::new);
      onward = PlainForecasts.ofTimetable(to.run(), to.stop(), skipped, now, feeder.measuredAt());
    }
    if (onward == null || departure < onward.past().length || !stands(connection)) {
      return false;
    }
    long latest = connection.kind() == Kind.TIMED ? planned + maxHoldSeconds : Long.MAX_VALUE;
    if (due > latest) {
      return false;
    }
    if (connection.kind() == Kind.BLOCK && due > planned && due >= now + FAR_AHEAD_SECONDS) {
      due = Math.ceilDiv(due, FAR_STEP_SECONDS) * FAR_STEP_SECONDS;
    }
    Distribution arriving =
        feeder == null ? Distribution.certain((double) due) : feeder.arrival(from.stop());
    double[] ready = findReadyTimes(arriving, due, latest, onward.quantile());
    // A block's vehicle cannot be at the first stop before its previous trip has ended.
    int event = connection.kind() == Kind.BLOCK ? onward.ahead().firstEvent() : departure;
    int recoverable =
        connection.kind() == Kind.BLOCK && forecastRuns.contains(to.run())
            ? DOUBTFUL_WAIT_SECONDS
            : 0;
    QuantileTable held = delay(onward, event, departure, ready, recoverable);
    if (held == null) {
      return false;
    }
    QuantileTable unheld =
        connection.kind() == Kind.BLOCK
            ? (onward.unheld() == null
                ? null
                : Objects.requireNonNullElse(
                    delay(onward.withoutHolds(), event, departure, ready, recoverable),
                    onward.unheld()))
            : onward.withoutHolds().ahead();
    trips.put(
        to.run(),
        new TripForecast(
            to.run(),
            onward.issuedAt(),
            onward.vehicle(),
            onward.past(),
            held,
            onward.skipped(),
            onward.measuredAt(),
            onward.quantile(),
            unheld));
    return true;
  }

  /** The quantiles of the time from which the onward trip may leave. */
  private static double[] findReadyTimes(
      Distribution arriving, long due, long latest, double publishedQuantile) {
    double[] ready = arriving.quantiles();
    for (int level = 0; level < ready.length; level++) {
      // The published time lies between two quantiles, and neither may be before the feeder's.
      boolean published =
          level == ready.length - 1 || Distribution.level(level + 1) > publishedQuantile;
      ready[level] =
          Math.min(
              published ? Math.max(ready[level], (double) due) : ready[level], (double) latest);
    }
    return ready;
  }

  private boolean hasArrived(Call call) {
    return call.run().scheduledArrival(call.stop()) < now
        || tracker
            .findState(call.run())
            .filter(state -> state.lastReached() >= call.stop())
            .isPresent();
  }

  /** The agency's facts overrule a promised connection, and it may also send another vehicle. */
  private boolean stands(Connection connection) {
    if (!isServed(connection.feeder()) || !isServed(connection.onward())) {
      return false;
    }
    if (connection.kind() != Kind.BLOCK) {
      return true;
    }
    String coming = vehicleOf(connection.feeder().run());
    String own = vehicleOf(connection.onward().run());
    return (coming.isEmpty() || own.isEmpty())
        ? !isWaiting(connection.onward().run())
        : own.equals(coming);
  }

  private boolean isWaiting(TripRun run) {
    return tracker
        .findState(run)
        .filter(state -> tracker.isLive(state, now) && !Double.isNaN(state.placedAt()))
        .isPresent();
  }

  private String vehicleOf(TripRun run) {
    return tracker
        .findState(run)
        .filter(state -> tracker.isLive(state, now))
        .map(TripState::vehicleId)
        .or(() -> findView(run).map(AgencyView::vehicleId))
        .orElse("");
  }

  private boolean isServed(Call call) {
    return findView(call.run())
        .filter(
            view ->
                view.relationship() != TripRelationship.SCHEDULED
                    || view.skipped().get(call.stop()))
        .isEmpty();
  }

  private Optional<AgencyView> findView(TripRun run) {
    return tracker.findStandingView(run, now);
  }

  /**
   * A copy in which the events up to the departure wait, and the later ones follow; null if none
   * must.
   */
  private static @Nullable QuantileTable delay(
      TripForecast trip, int firstEvent, int departure, double[] ready, int recoverableSeconds) {
    QuantileTable own = trip.ahead();
    QuantileTable held = null;
    for (int level = 0; level < ready.length; level++) {
      double seconds = ready[level] - trip.issuedAt();
      if (seconds <= own.get(firstEvent, level) + 0.01) {
        continue;
      }
      held = held == null ? new QuantileTable(own.firstEvent(), own.seconds().clone()) : held;
      double shift = 0;
      double recoverable = recoverableSeconds;
      for (int event = firstEvent; event < own.endEvent(); event++) {
        if (event <= departure) {
          shift = Math.max(0, seconds - own.get(event, level));
        } else if (shift == 0) {
          break;
        } else if (Events.isArrival(event) && recoverable > 0) {
          double link = own.get(event, level) - own.get(event - 1, level);
          double spare =
              link
                  - Math.max(
                      PossibleTimes.LEAST_SHARE * link,
                      Math.ceil(PossibleTimes.atTopSpeed(trip.run(), Events.stopOf(event))));
          double recovered = Math.max(0, Math.min(Math.min(shift, recoverable), spare));
          shift -= recovered;
          recoverable -= recovered;
        } else if (!Events.isArrival(event)) {
          double dwell =
              Math.min(
                  own.get(event, level) - own.get(event - 1, level),
                  trip.run().scheduledDwellSeconds(Events.stopOf(event)));
          shift = Math.max(0, shift - Math.max(0, dwell - SHORTEST_DWELL_SECONDS));
        }
        held.set(event, level, own.get(event, level) + shift);
      }
    }
    if (held != null) {
      held.putInOrder();
    }
    return held;
  }
}
