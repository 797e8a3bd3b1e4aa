package org.otparrivals.forecast;

import java.util.Arrays;

/**
 * When an event will happen, as epoch seconds at each of {@link #level}'s probabilities. It is
 * linear between them, with exponential tails.
 */
public record Distribution(double[] quantiles) {
  public static final int LEVELS = 7;
  public static final int MEDIAN = 3;

  private static final double[] PROBABILITIES = {0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95};
  private static final double LN_2 = Math.log(2);

  /** The probability of the {@code index}th quantile. */
  public static double level(int index) {
    return PROBABILITIES[index];
  }

  public static Distribution certain(double time) {
    double[] quantiles = new double[LEVELS];
    Arrays.fill(quantiles, time);
    return new Distribution(quantiles);
  }

  public double median() {
    return quantiles[MEDIAN];
  }

  public double p05() {
    return quantiles[0];
  }

  public double p95() {
    return quantiles[LEVELS - 1];
  }

  /** The time by which the event has happened with a probability strictly between 0 and 1. */
  public double quantile(double probability) {
    if (probability < PROBABILITIES[0]) {
      return p05() + lowerTail() * Math.log(probability / PROBABILITIES[0]);
    }
    for (int i = 1; i < LEVELS; i++) {
      if (probability <= PROBABILITIES[i]) {
        double share =
            (probability - PROBABILITIES[i - 1]) / (PROBABILITIES[i] - PROBABILITIES[i - 1]);
        return quantiles[i - 1] + share * (quantiles[i] - quantiles[i - 1]);
      }
    }
    return p95() - upperTail() * Math.log((1 - probability) / PROBABILITIES[0]);
  }

  /** The probability that the event happens before a time. */
  public double probabilityBefore(double time) {
    if (time <= p05()) {
      return lowerTail() == 0 ? 0 : PROBABILITIES[0] * Math.exp((time - p05()) / lowerTail());
    }
    for (int i = 1; i < LEVELS; i++) {
      if (time <= quantiles[i]) {
        double share = (time - quantiles[i - 1]) / (quantiles[i] - quantiles[i - 1]);
        return PROBABILITIES[i - 1] + share * (PROBABILITIES[i] - PROBABILITIES[i - 1]);
      }
    }
    return 1 - PROBABILITIES[0] * Math.exp((p95() - time) / upperTail());
  }

  // The outermost gap halves the tail's probability, which fixes its scale.
  private double lowerTail() {
    return (quantiles[1] - quantiles[0]) / LN_2;
  }

  private double upperTail() {
    return (quantiles[LEVELS - 1] - quantiles[LEVELS - 2]) / LN_2;
  }
}
