package org.otparrivals.hours;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.is;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PeltTest {
  private static double[] noise(long seed, int length) {
    Random random = new Random(seed);
    return IntStream.range(0, length).mapToDouble(_ -> random.nextGaussian()).toArray();
  }

  @Test
  void findsPlantedChanges() {
    double[] series = noise(1, 730);
    Arrays.setAll(series, day -> series[day] + (day >= 200 && day < 460 ? 6 : 0));
    assertThat(Pelt.findChanges(series, 30, 4), contains(200, 460));
  }

  @Test
  void findsNoneInASteadyOrVeryShortSeries() {
    assertThat(Pelt.findChanges(noise(2, 730), 30, 4), is(empty()));
    assertThat(Pelt.findChanges(new double[] {0, 0, 90}, 1, 4), is(empty()));
    assertThat(Pelt.findChanges(new double[0], 1, 4), is(empty()));
  }

  @Test
  void pruningNeverLosesTheBestCuts() {
    for (int seed = 0; seed < 200; seed++) {
      double[] series = noise(seed, 18);
      double found = 0;
      int start = 0;
      for (int cut : Pelt.findChanges(series, 0.5, 3)) {
        found += squaredError(series, start, cut) + 0.5;
        start = cut;
      }
      found += squaredError(series, start, series.length);
      assertThat(found, closeTo(bestByTryingAll(series, 0), 1e-9));
    }
  }

  private static double bestByTryingAll(double[] series, int start) {
    double best = squaredError(series, start, series.length);
    for (int cut = start + 3; cut <= series.length - 3; cut++) {
      best = Math.min(best, squaredError(series, start, cut) + 0.5 + bestByTryingAll(series, cut));
    }
    return best;
  }

  private static double squaredError(double[] series, int start, int end) {
    double mean = Arrays.stream(series, start, end).average().orElseThrow();
    return Arrays.stream(series, start, end).map(value -> (value - mean) * (value - mean)).sum();
  }
}
