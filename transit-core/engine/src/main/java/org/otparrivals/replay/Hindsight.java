package org.otparrivals.replay;

import java.util.List;
import java.util.function.Consumer;
import org.otparrivals.prediction.OpenTrips;
import org.otparrivals.prediction.Outlook;
import org.otparrivals.tracking.Tracker;
import org.otparrivals.tracking.TripState;

/**
 * A label source for training: it gives the observed times of the trips that a trainer sampled
 * during a replay.
 */
public final class Hindsight {
  private final Tracker tracker;
  private final OpenTrips<Consumer<TripState>> open = new OpenTrips<>();

  public Hindsight(Tracker tracker) {
    this.tracker = tracker;
  }

  /** Calls back with the trip's observed times once it is over; never if it was not seen. */
  public void await(Outlook trip, Consumer<TripState> outcome) {
    open.add(trip, outcome);
  }

  /** Call every few minutes of the replay, and with {@link Long#MAX_VALUE} after it. */
  public void settle(long now) {
    open.settle(
        now,
        tracker,
        new OpenTrips.Listener<>() {
          @Override
          public void over(List<Consumer<TripState>> outcomes, TripState state) {
            outcomes.forEach(outcome -> outcome.accept(state));
          }
        });
  }
}
