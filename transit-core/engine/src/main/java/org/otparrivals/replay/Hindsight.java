package org.otparrivals.replay;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.otparrivals.prediction.Outlook;
import org.otparrivals.timetable.TripRun;
import org.otparrivals.tracking.Tracker;
import org.otparrivals.tracking.TripState;

/** Tells a trainer what became of the trips that it looked at during a replay. */
public final class Hindsight {
  /** A trip never seen to end is given this long past its scheduled end. */
  private static final int PATIENCE_SECONDS = 3600;

  private record Wish(String vehicleId, Consumer<TripState> outcome) {}

  private final Tracker tracker;
  private final Map<TripRun, List<Wish>> wishes = new LinkedHashMap<>();

  public Hindsight(Tracker tracker) {
    this.tracker = tracker;
  }

  /** Calls back with the trip's observed times once it is over; never if it was not seen. */
  public void await(Outlook trip, Consumer<TripState> outcome) {
    wishes
        .computeIfAbsent(trip.run(), _ -> new ArrayList<>())
        .add(new Wish(trip.state().vehicleId(), outcome));
  }

  /** Call every few minutes of the replay, and with {@link Long#MAX_VALUE} after it. */
  public void settle(long now) {
    wishes
        .entrySet()
        .removeIf(
            entry -> {
              TripState state = tracker.findState(entry.getKey()).orElse(null);
              boolean over =
                  state == null
                      ? now > entry.getKey().scheduledEnd() + PATIENCE_SECONDS
                      : state.hasEnded() || now > state.heardAt() + PATIENCE_SECONDS;
              if (over && state != null) {
                entry.getValue().stream()
                    .filter(
                        wish ->
                            wish.vehicleId().isEmpty()
                                || wish.vehicleId().equals(state.vehicleId()))
                    .forEach(wish -> wish.outcome().accept(state));
              }
              return over;
            });
  }
}
