package org.otparrivals.engine;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import org.otparrivals.blend.MemberErrors;
import org.otparrivals.blend.Opinions;
import org.otparrivals.forecast.Events;
import org.otparrivals.forecast.TripForecast;
import org.otparrivals.prediction.Prediction;
import org.otparrivals.timetable.TripRun;
import org.otparrivals.tracking.Tracker;
import org.otparrivals.tracking.TripState;

/** Holds forecasts until their stops are visited, then hands out the outcomes. */
final class Scorekeeper {
  private static final int PATIENCE_SECONDS = 4 * 3600;

  private static final class Pending {
    final List<Issued> forecasts = new ArrayList<>();
    int nextStop;
  }

  private final Tracker tracker;
  private final Map<TripRun, Pending> pending = new LinkedHashMap<>();

  Scorekeeper(Tracker tracker) {
    this.tracker = tracker;
  }

  void clear() {
    pending.clear();
  }

  void putAside(Issued issued) {
    pending.computeIfAbsent(issued.forecast().run(), _ -> new Pending()).forecasts.add(issued);
  }

  /** Scores each stop once per forecast: on its arrival, or its departure if only that was seen. */
  void settle(long now, Consumer<Outcome> outcomes, MemberErrors errors) {
    pending
        .entrySet()
        .removeIf(
            entry -> {
              Pending trip = entry.getValue();
              TripState state = tracker.findState(entry.getKey()).orElse(null);
              if (state != null) {
                int end = state.hasEnded() ? entry.getKey().stopCount() : state.lastLeft() + 1;
                while (trip.nextStop < end) {
                  settleStop(trip.forecasts, state, trip.nextStop++, outcomes, errors);
                }
              }
              trip.forecasts.removeIf(
                  issued -> now - issued.forecast().issuedAt() > PATIENCE_SECONDS);
              return trip.forecasts.isEmpty()
                  || (state != null && state.hasEnded())
                  || (state == null && now > entry.getKey().scheduledEnd() + 1800);
            });
  }

  private static void settleStop(
      List<Issued> forecasts,
      TripState state,
      int stop,
      Consumer<Outcome> outcomes,
      MemberErrors errors) {
    double actual = state.reachedAt(stop);
    int event =
        Double.isNaN(state.arrival(stop)) ? Events.departureFrom(stop) : Events.arrivalAt(stop);
    boolean latest = true;
    for (int i = forecasts.size() - 1; i >= 0; i--) {
      Issued issued = forecasts.get(i);
      TripForecast.Vehicle vehicle = issued.forecast().vehicle();
      boolean sameVehicle = vehicle == null || vehicle.id().equals(state.vehicleId());
      if (sameVehicle
          && event >= issued.raw().firstEvent()
          && actual > issued.forecast().issuedAt()) {
        outcomes.accept(
            new Outcome(issued, i == 0 ? null : forecasts.get(i - 1), event, actual, latest));
        if (latest) {
          scoreLink(issued, state, stop, errors);
        }
        latest = false;
      }
    }
  }

  /** The link under way is judged from the moment of the forecast, later ones as a whole. */
  private static void scoreLink(Issued issued, TripState state, int stop, MemberErrors errors) {
    Opinions opinions = issued.opinions();
    boolean first = stop == issued.forecast().nextStop();
    double left =
        state.hasEnded() && stop == state.lastReached()
            ? state.reachedAt(stop)
            : state.leftAt(stop);
    double actual = first ? left : left - state.leftAt(stop - 1);
    ToDoubleFunction<Prediction> error =
        times -> times.departure(stop) - (first ? 0 : times.departure(stop - 1)) - actual;
    double usualError = error.applyAsDouble(opinions.trip().usual());
    for (int member = 0; member < opinions.members().size(); member++) {
      Prediction times = opinions.predictions()[member];
      if (times != null && !Double.isNaN(error.applyAsDouble(times))) {
        errors.learn(
            opinions.members().get(member),
            opinions.trip().link(stop),
            error.applyAsDouble(times),
            usualError);
      }
    }
  }
}
