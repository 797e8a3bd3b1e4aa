package org.otparrivals.transfer;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math.MathException;
import org.apache.commons.math.special.Erf;

/** The normal distribution from a table, because a plan request asks for it thousands of times. */
final class StandardNormal {
  private static final double LIMIT = 5;
  private static final double STEP = 0.02;
  private static final double[] BELOW =
      IntStream.rangeClosed(0, (int) Math.round(2 * LIMIT / STEP))
          .mapToDouble(i -> exactlyBelow(i * STEP - LIMIT))
          .toArray();

  private StandardNormal() {}

  static double probabilityBelow(double score) {
    if (Math.abs(score) >= LIMIT) {
      return score < 0 ? 0 : 1;
    }
    double place = (score + LIMIT) / STEP;
    int row = Math.min((int) place, BELOW.length - 2);
    return BELOW[row] + (place - row) * (BELOW[row + 1] - BELOW[row]);
  }

  /** The inverse of {@link #probabilityBelow}; infinite beyond the table. */
  static double scoreOf(double probability) {
    int found = Arrays.binarySearch(BELOW, probability);
    int row = found >= 0 ? found : -found - 2;
    if (row < 0 || row == BELOW.length - 1) {
      return row < 0 ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }
    return (row + (probability - BELOW[row]) / (BELOW[row + 1] - BELOW[row])) * STEP - LIMIT;
  }

  private static double exactlyBelow(double score) {
    try {
      return (1 + Erf.erf(score / Math.sqrt(2))) / 2;
    } catch (MathException e) {
      throw new IllegalStateException(e);
    }
  }
}
