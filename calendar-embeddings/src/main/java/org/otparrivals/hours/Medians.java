package org.otparrivals.hours;

/** The middle of some values. */
public final class Medians {
  /** Turns the median of absolute normal errors into their standard deviation. */
  public static final double TO_DEVIATION = 1.4826;

  private Medians() {}

  /** Leaves out NaN, and is NaN if nothing is left. */
  public static double of(java.util.stream.DoubleStream values) {
    double[] sorted = values.filter(value -> !Double.isNaN(value)).sorted().toArray();
    return sorted.length == 0
        ? Double.NaN
        : (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }
}
