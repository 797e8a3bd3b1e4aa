package org.otparrivals.hours;

import java.util.ArrayList;
import java.util.List;

/** Finds changes in a series' mean: Pruned Exact Linear Time (Killick, Fearnhead and Eckley). */
final class Pelt {
  private Pelt() {}

  /**
   * The cuts that minimise the squared error plus {@code penalty} for each, as the index at which
   * each new segment starts. No segment is shorter than {@code shortest}.
   */
  static List<Integer> findChanges(double[] series, double penalty, int shortest) {
    int length = series.length;
    double[] sums = new double[length + 1];
    for (int i = 0; i < length; i++) {
      sums[i + 1] = sums[i] + series[i];
    }
    double[] best = new double[length + 1];
    int[] lastCut = new int[length + 1];
    List<Integer> starts = new ArrayList<>(List.of(0));
    for (int end = shortest; end <= length; end++) {
      // A start that lost at some end can be pruned only once that end may itself start a segment.
      int ripe = end - shortest;
      if (ripe >= shortest) {
        starts.removeIf(
            start ->
                ripe - start >= shortest && best[start] + cost(sums, start, ripe) > best[ripe]);
        starts.add(ripe);
      }
      best[end] = Double.POSITIVE_INFINITY;
      for (int start : starts) {
        double total = best[start] + cost(sums, start, end) + penalty;
        if (total < best[end]) {
          best[end] = total;
          lastCut[end] = start;
        }
      }
    }
    List<Integer> changes = new ArrayList<>();
    for (int cut = lastCut[length]; cut > 0; cut = lastCut[cut]) {
      changes.addFirst(cut);
    }
    return changes;
  }

  /** A segment's squared error, less its sum of squares, which no choice of cuts changes. */
  private static double cost(double[] sums, int start, int end) {
    double sum = sums[end] - sums[start];
    return -sum * sum / (end - start);
  }
}
