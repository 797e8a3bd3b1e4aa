package org.otparrivals.blend;

import org.otparrivals.forecast.QuantileTable;
import org.otparrivals.prediction.Outlook;
import org.otparrivals.prediction.Prediction;

/** Wraps a single time in quantiles of a typical width, which calibration then corrects. */
final class PriorSpread {
  private PriorSpread() {}

  static QuantileTable around(Outlook trip, Prediction times) {
    QuantileTable table = QuantileTable.empty(trip.firstEvent(), trip.stopCount());
    for (int event = table.firstEvent(); event < table.endEvent(); event++) {
      double time = times.time(event);
      ErrorScale.spread(table, event, time - trip.now(), ErrorScale.of(trip, time));
    }
    return table;
  }
}
