package org.otparrivals.blend;

import org.otparrivals.forecast.Distribution;
import org.otparrivals.forecast.QuantileTable;
import org.otparrivals.prediction.AgencyPredictor;
import org.otparrivals.prediction.Prediction;

/**
 * Moves a trained blend's times towards the agency's own prediction, by the share that has lately
 * reduced the error at each horizon. It is learned as the server runs, so it needs no record of the
 * agency's predictions.
 */
public final class AgencyPull {
  private static final double MEMORY_OUTCOMES = 20_000;
  private static final double PRIOR_OUTCOMES = 200;

  /** Differences are clipped at this many half widths of the 90% interval, to limit outliers. */
  private static final double CUT = 2;

  private final double[] products = new double[2 * Horizons.COUNT];
  private final double[] squares = new double[2 * Horizons.COUNT];

  /** Takes an outcome and the agency's time, both in seconds from the forecast. */
  public void learn(
      QuantileTable blended,
      int event,
      boolean started,
      double agencySeconds,
      double actualSeconds) {
    if (!Double.isNaN(agencySeconds)) {
      int row = row(blended, event, started);
      double said = scaled(blended, event, agencySeconds);
      products[row] =
          products[row] * (1 - 1 / MEMORY_OUTCOMES) + said * scaled(blended, event, actualSeconds);
      squares[row] = squares[row] * (1 - 1 / MEMORY_OUTCOMES) + said * said;
    }
  }

  /** A moved copy, or the table itself if the agency says nothing of the trip. */
  public QuantileTable apply(QuantileTable blended, Opinions opinions) {
    Prediction agency = opinions.find(AgencyPredictor.NAME);
    if (agency == null) {
      return blended;
    }
    QuantileTable pulled = new QuantileTable(blended.firstEvent(), blended.seconds().clone());
    for (int event = blended.firstEvent(); event < blended.endEvent(); event++) {
      int row = row(blended, event, opinions.trip().state().hasStarted());
      double weight = Math.clamp(products[row] / (squares[row] + 0.25 * PRIOR_OUTCOMES), 0, 1);
      double said = scaled(blended, event, agency.time(event) - opinions.trip().now());
      for (int level = 0; !Double.isNaN(said) && level < Distribution.LEVELS; level++) {
        pulled.set(
            event, level, blended.get(event, level) + weight * said * halfWidth(blended, event));
      }
    }
    return pulled;
  }

  private static double scaled(QuantileTable table, int event, double seconds) {
    return Math.clamp((seconds - table.median(event)) / halfWidth(table, event), -CUT, CUT);
  }

  private static double halfWidth(QuantileTable table, int event) {
    return Math.max(5, (table.get(event, Distribution.LEVELS - 1) - table.get(event, 0)) / 2);
  }

  private static int row(QuantileTable table, int event, boolean started) {
    return Horizons.bandOf(table.median(event)) + (started ? 0 : Horizons.COUNT);
  }
}
