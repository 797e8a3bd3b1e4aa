package org.otparrivals.transfer;

/**
 * The time that a rider needs between two vehicles: a log-normal walk plus a fixed part, and never
 * less than the agency's minimum.
 *
 * @param logSpread the standard deviation of the walk's logarithm
 */
public record Walk(
    double medianSeconds, double logSpread, double fixedSeconds, double minimumSeconds) {
  /** Assumed until measured: nine walks in ten take from 0.8 to 1.3 times the planned time. */
  public static final double USUAL_SPREAD = 0.15;

  public static Walk exactly(double seconds) {
    return new Walk(0, 0, seconds, 0);
  }

  public static Walk about(double medianSeconds, double logSpread) {
    return new Walk(medianSeconds, logSpread, 0, 0);
  }

  public Walk plus(double seconds) {
    return new Walk(medianSeconds, logSpread, fixedSeconds + seconds, minimumSeconds);
  }

  public Walk atLeast(double seconds) {
    return new Walk(medianSeconds, logSpread, fixedSeconds, Math.max(minimumSeconds, seconds));
  }

  /** What half of all riders manage in. */
  public double typicalSeconds() {
    return secondsAt(0);
  }

  boolean varies() {
    return medianSeconds > 0 && logSpread > 0;
  }

  /** The time of a rider so many standard deviations slower than the median. */
  double secondsAt(double score) {
    return Math.max(minimumSeconds, fixedSeconds + medianSeconds * Math.exp(score * logSpread));
  }
}
