package org.otparrivals.timetable;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Places all stops of a pattern on its shape together, in order and at the least total distance, so
 * that a street driven twice or one misplaced stop does not spoil the rest.
 */
final class StopPlacement {
  private static final double REACH_METERS = 200;

  /** Stops at one kerb may be surveyed slightly out of order. */
  private static final double BACKTRACK_METERS = 20;

  private record Choice(int stop, double meters, double cost, @Nullable Choice previous) {}

  private StopPlacement() {}

  /** Metres along the shape of each stop, or empty if the shape misses most of the stops. */
  static Optional<double[]> place(List<Stop> stops, Shape shape) {
    // Costs count from "every stop left out", so placing a stop is a gain.
    List<Choice> choices = new ArrayList<>();
    for (int i = 0; i < stops.size(); i++) {
      int earlier = choices.size();
      Stop stop = stops.get(i);
      for (Shape.Snap pass :
          shape.listPasses(
              stop.latitude(), stop.longitude(), 0, shape.lengthMeters(), REACH_METERS)) {
        Choice best = cheapest(choices.subList(0, earlier), pass.meters() + BACKTRACK_METERS);
        double cost = (best == null ? 0 : best.cost()) + pass.offsetMeters() - 2 * REACH_METERS;
        choices.add(new Choice(i, pass.meters(), cost, best));
      }
    }
    double[] meters = new double[stops.size()];
    Arrays.fill(meters, Double.NaN);
    int placed = 0;
    for (Choice c = cheapest(choices, Double.POSITIVE_INFINITY); c != null; c = c.previous()) {
      meters[c.stop()] = c.meters();
      placed++;
    }
    if (2 * placed <= stops.size()) {
      return Optional.empty();
    }
    fillGaps(meters, shape.lengthMeters());
    return Optional.of(meters);
  }

  private static @Nullable Choice cheapest(List<Choice> choices, double upToMeters) {
    Choice best = null;
    for (Choice choice : choices) {
      if (choice.meters() <= upToMeters && (best == null || choice.cost() < best.cost())) {
        best = choice;
      }
    }
    return best;
  }

  private static void fillGaps(double[] meters, double lengthMeters) {
    int last = meters.length - 1;
    meters[0] = Double.isNaN(meters[0]) ? 0 : meters[0];
    meters[last] = Double.isNaN(meters[last]) ? lengthMeters : meters[last];
    for (int i = 1; i <= last; i++) {
      int next = i;
      while (Double.isNaN(meters[next])) {
        next++;
      }
      double step = (meters[next] - meters[i - 1]) / (next - i + 1);
      meters[i] = meters[i - 1] + Math.max(0, step);
    }
  }
}
