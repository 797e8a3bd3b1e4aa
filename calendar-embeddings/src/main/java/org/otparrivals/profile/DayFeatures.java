package org.otparrivals.profile;

import java.time.DayOfWeek;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.otparrivals.day.DayType;
import org.otparrivals.embedding.DayVectors;

/**
 * What the link model sees of a day, all of it from the day's frozen vector: a constant, the
 * vector, and how close the vector lies to a workday's, a Saturday's and a Sunday's. The closeness
 * lets a link lend what is peculiar to its Sundays to a holiday that it has never seen.
 */
final class DayFeatures {
  private static final double CLOSENESS_WIDTH = 0.5;
  private static final List<List<DayOfWeek>> LANDMARKS =
      List.of(
          List.of(DayOfWeek.values()).subList(0, 5),
          List.of(DayOfWeek.SATURDAY),
          List.of(DayOfWeek.SUNDAY));

  /** What a feature is. */
  enum Role {
    CONSTANT,
    VECTOR,
    CLOSENESS
  }

  private final DayVectors vectors;
  private final Map<DayType, double[]> known = new ConcurrentHashMap<>();

  DayFeatures(DayVectors vectors) {
    this.vectors = vectors;
  }

  int count() {
    return 1 + vectors.dimensions() + LANDMARKS.size();
  }

  Role role(int feature) {
    if (feature == 0) {
      return Role.CONSTANT;
    }
    return feature <= vectors.dimensions() ? Role.VECTOR : Role.CLOSENESS;
  }

  /** Shared: do not change it. */
  double[] of(DayType day) {
    return known.computeIfAbsent(day, this::compute);
  }

  private double[] compute(DayType day) {
    float[] vector = vectors.of(day);
    double[] squares =
        LANDMARKS.stream().mapToDouble(days -> squaredDistance(vector, days)).toArray();
    double nearest = Arrays.stream(squares).min().orElseThrow();
    double[] closeness =
        Arrays.stream(squares)
            .map(square -> Math.exp((nearest - square) / (2 * CLOSENESS_WIDTH * CLOSENESS_WIDTH)))
            .toArray();
    double total = Arrays.stream(closeness).sum();
    double[] features = new double[count()];
    Arrays.setAll(
        features,
        i ->
            switch (role(i)) {
              case CONSTANT -> 1;
              case VECTOR -> vector[i - 1];
              case CLOSENESS -> closeness[i - 1 - vector.length] / total;
            });
    return features;
  }

  private double squaredDistance(float[] vector, List<DayOfWeek> landmark) {
    double square = 0;
    for (int i = 0; i < vector.length; i++) {
      double mean = 0;
      for (DayOfWeek day : landmark) {
        mean += vectors.of(DayType.normal(day))[i] / (double) landmark.size();
      }
      square += (vector[i] - mean) * (vector[i] - mean);
    }
    return square;
  }
}
