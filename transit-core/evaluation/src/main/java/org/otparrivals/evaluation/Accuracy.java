package org.otparrivals.evaluation;

import java.util.stream.IntStream;

/** Sums up one predictor's errors. An error is the actual time minus the predicted one. */
public final class Accuracy {
  /** The ETA Accuracy Benchmark: up to how many seconds ahead, and the errors it tolerates. */
  private static final int[][] ETA_BUCKETS = {
    {180, -30, 90}, {360, -60, 150}, {600, -60, 210}, {900, -90, 270}
  };

  /**
   * The figures, in seconds or percent; NaN where there was nothing to measure.
   *
   * @param answered the share of the scored events for which it had a prediction
   * @param jump the mean absolute change of a prediction from one scoring round to the next
   */
  public record Figures(
      long events,
      double answered,
      double mae,
      double rmse,
      double bias,
      double etaBenchmark,
      double cover90,
      double winkler90,
      double jump) {}

  private final long[] etaEvents = new long[ETA_BUCKETS.length];
  private final long[] etaHits = new long[ETA_BUCKETS.length];
  private long asked;
  private long answered;
  private double absolute;
  private double squared;
  private double signed;
  private long intervals;
  private long covered;
  private double winkler;
  private long jumps;
  private double jumped;

  /** Counts an event; the error is NaN if it was not predicted, the jump if it was not before. */
  public void add(double secondsAhead, double error, double jump) {
    asked++;
    if (Double.isNaN(error)) {
      return;
    }
    answered++;
    absolute += Math.abs(error);
    squared += error * error;
    signed += error;
    if (!Double.isNaN(jump)) {
      jumps++;
      jumped += Math.abs(jump);
    }
    for (int bucket = 0; bucket < ETA_BUCKETS.length; bucket++) {
      if (secondsAhead < ETA_BUCKETS[bucket][0]) {
        etaEvents[bucket]++;
        etaHits[bucket] +=
            error >= ETA_BUCKETS[bucket][1] && error <= ETA_BUCKETS[bucket][2] ? 1 : 0;
        break;
      }
    }
  }

  public void addInterval(double actual, double p05, double p95) {
    double outside = Math.max(0, Math.max(p05 - actual, actual - p95));
    intervals++;
    covered += outside == 0 ? 1 : 0;
    winkler += p95 - p05 + 20 * outside;
  }

  public Figures figures() {
    double eta =
        IntStream.range(0, ETA_BUCKETS.length)
            .filter(bucket -> etaEvents[bucket] > 0)
            .mapToDouble(bucket -> 100.0 * etaHits[bucket] / etaEvents[bucket])
            .average()
            .orElse(Double.NaN);
    return new Figures(
        answered,
        100.0 * answered / asked,
        absolute / answered,
        Math.sqrt(squared / answered),
        signed / answered,
        eta,
        100.0 * covered / intervals,
        winkler / intervals,
        jumped / jumps);
  }
}
