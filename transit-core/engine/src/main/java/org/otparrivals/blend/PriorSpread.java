package org.otparrivals.blend;

import org.otparrivals.forecast.Distribution;
import org.otparrivals.forecast.QuantileTable;
import org.otparrivals.prediction.Outlook;
import org.otparrivals.prediction.Prediction;

/** Wraps a single time in quantiles of a typical width, which calibration then corrects. */
final class PriorSpread {
  /** A right-skewed error in units of its mean absolute size. */
  private static final double[] SHAPE = {-1.8, -1.35, -0.7, 0, 0.8, 1.7, 2.4};

  private PriorSpread() {}

  static QuantileTable around(Outlook trip, Prediction times) {
    QuantileTable table = QuantileTable.empty(trip.firstEvent(), trip.stopCount());
    for (int event = table.firstEvent(); event < table.endEvent(); event++) {
      double size = ErrorScale.of(trip, times.time(event));
      for (int level = 0; level < Distribution.LEVELS; level++) {
        table.set(event, level, times.time(event) - trip.now() + size * SHAPE[level]);
      }
    }
    return table;
  }
}
