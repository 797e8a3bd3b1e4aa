package org.otparrivals.timetable;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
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

  /** A shape that reaches both ends of a pattern, and the part of it that follows the street. */
  record Placed(Shape shape, double[] stopMeters, double surveyedFrom, double surveyedTo) {}

  /**
   * Empty if the shape misses most of the stops. One that stops short is continued in straight
   * lines.
   */
  static Optional<Placed> place(List<Stop> stops, Shape shape) {
    double[] meters = match(stops, shape);
    int[] found = IntStream.range(0, meters.length).filter(i -> !Double.isNaN(meters[i])).toArray();
    if (2 * found.length <= stops.size()) {
      return Optional.empty();
    }
    List<Stop> before = listBeyondEnd(stops.reversed(), stops.size() - 1 - found[0]).reversed();
    List<Stop> after = listBeyondEnd(stops, found[found.length - 1]);
    Shape whole = before.isEmpty() && after.isEmpty() ? shape : shape.extended(before, after);
    double from = whole.meters(before.size());
    int lastPoint = before.size() + shape.pointCount() - 1;
    Arrays.setAll(meters, i -> meters[i] + from);
    for (int i = 0; i < before.size(); i++) {
      meters[i] = whole.meters(i);
    }
    for (int i = 0; i < after.size(); i++) {
      meters[stops.size() - after.size() + i] = whole.meters(lastPoint + 1 + i);
    }
    fillGaps(meters, whole.lengthMeters());
    return Optional.of(new Placed(whole, meters, from, whole.meters(lastPoint)));
  }

  /**
   * The stops after the last one on the shape, unless it is a single stop with wild coordinates.
   */
  private static List<Stop> listBeyondEnd(List<Stop> stops, int lastFound) {
    List<Stop> beyond = stops.subList(lastFound + 1, stops.size());
    boolean misplaced =
        beyond.size() == 1
            && stops.get(lastFound).metersTo(beyond.getFirst())
                > Shape.through(stops.subList(0, lastFound + 1)).lengthMeters();
    return misplaced ? List.of() : beyond;
  }

  /** Metres along the shape of each stop; NaN for one that it misses. */
  private static double[] match(List<Stop> stops, Shape shape) {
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

    for (Choice c = cheapest(choices, Double.POSITIVE_INFINITY); c != null; c = c.previous()) {
      meters[c.stop()] = c.meters();
    }
    return meters;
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
