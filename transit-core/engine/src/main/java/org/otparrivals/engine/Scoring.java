package org.otparrivals.engine;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import org.otparrivals.blend.MemberErrors;
import org.otparrivals.blend.Opinions;
import org.otparrivals.prediction.OpenTrips;
import org.otparrivals.prediction.Prediction;
import org.otparrivals.tracking.TripState;

/**
 * Turns each visited stop into an outcome of every forecast made before, and scores the members.
 */
record Scoring(Consumer<Outcome> outcomes, MemberErrors errors)
    implements OpenTrips.Listener<Issued> {
  @Override
  public void passed(List<Issued> forecasts, TripState state, int stop) {
    double actual = state.reachedAt(stop);
    int event = OpenTrips.scoredEvent(state, stop);
    boolean latest = true;
    for (int i = forecasts.size() - 1; i >= 0; i--) {
      Issued issued = forecasts.get(i);
      if (event >= issued.raw().firstEvent() && actual > issued.forecast().issuedAt()) {
        outcomes.accept(
            new Outcome(issued, i == 0 ? null : forecasts.get(i - 1), event, actual, latest));
        if (latest) {
          scoreLink(issued, state, stop);
        }
        latest = false;
      }
    }
  }

  /** The link under way is judged from the moment of the forecast, later ones as a whole. */
  private void scoreLink(Issued issued, TripState state, int stop) {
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
