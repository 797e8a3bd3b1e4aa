package org.otparrivals.blend;

import java.util.Arrays;
import org.otparrivals.forecast.Distribution;
import org.otparrivals.forecast.QuantileTable;

/**
 * Calibrates a blend's quantiles. For each horizon it counts where recent outcomes fell among the
 * quantiles as the blend gave them, and moves each quantile to where its share is really reached.
 * It counts rather than steers, since feedback that comes half an hour late would oscillate.
 */
public final class Calibration {
  /** Ranks are on the scale of the quantiles' indices, continued outwards by the outer gaps. */
  private static final int OUTER_RANKS = 12;

  private static final int CELLS_PER_RANK = 8;
  private static final int CELLS = (Distribution.LEVELS - 1 + 2 * OUTER_RANKS) * CELLS_PER_RANK;
  private static final double HALF_LIFE_SECONDS = 3600;

  /**
   * The weight of the blend's own quantiles, in outcomes. It is large because the outcomes of one
   * trip are alike.
   */
  private static final double PRIOR_OUTCOMES = 150;

  /** A small fleet keeps this many outcomes, however old. */
  private static final double KEPT_OUTCOMES = 800;

  private static final double SMALLEST_GAP_SECONDS = 0.5;

  private final double[][] counts = new double[2 * Horizons.COUNT][CELLS];
  private final double[][] ranks = new double[2 * Horizons.COUNT][Distribution.LEVELS];
  private final double medianShare;
  private long refreshedAt;

  /** The median moves by a share of its correction; at 0 the times remain the blend's own. */
  public Calibration(double medianShare) {
    this.medianShare = medianShare;
    refresh(0);
  }

  /** Counts an outcome, in seconds from the forecast, against the table before calibration. */
  public void learn(QuantileTable raw, int event, boolean started, double actualSeconds) {
    int gap = 0;
    while (gap < Distribution.LEVELS - 2 && actualSeconds > raw.get(event, gap + 1)) {
      gap++;
    }
    double rank = gap + (actualSeconds - raw.get(event, gap)) / gapSeconds(raw, event, gap);
    int cell = (int) Math.clamp((rank + OUTER_RANKS) * CELLS_PER_RANK, 0, CELLS - 1);
    counts[row(raw, event, started)][cell]++;
  }

  /** Lets old outcomes fade and takes in those counted since the last call. */
  public void refresh(long now) {
    double fade = Math.pow(0.5, Math.max(0, now - refreshedAt) / HALF_LIFE_SECONDS);
    double kept = refreshedAt == 0 ? 1 : fade;
    refreshedAt = now;
    for (int row = 0; row < counts.length; row++) {
      double[] cells = counts[row];
      double total = Arrays.stream(cells).sum();
      double factor = Math.clamp(KEPT_OUTCOMES / Math.max(total, 1), kept, 1);
      Arrays.setAll(cells, cell -> cells[cell] * factor);
      total *= factor;
      for (int level = 0; level < Distribution.LEVELS; level++) {
        double seen = total == 0 ? level : rankHolding(cells, Distribution.level(level) * total);
        ranks[row][level] = (total * seen + PRIOR_OUTCOMES * level) / (total + PRIOR_OUTCOMES);
      }
    }
  }

  /** A corrected copy. */
  public QuantileTable apply(QuantileTable raw, boolean started) {
    QuantileTable table = new QuantileTable(raw.firstEvent(), new float[raw.seconds().length]);
    for (int event = raw.firstEvent(); event < raw.endEvent(); event++) {
      double[] wanted = ranks[row(raw, event, started)];
      for (int level = 0; level < Distribution.LEVELS; level++) {
        double rank =
            level == Distribution.MEDIAN
                ? level + medianShare * (wanted[level] - level)
                : wanted[level];
        int gap = Math.clamp((int) rank, 0, Distribution.LEVELS - 2);
        table.set(event, level, raw.get(event, gap) + (rank - gap) * gapSeconds(raw, event, gap));
      }
    }
    table.putInOrder();
    return table;
  }

  private static double gapSeconds(QuantileTable raw, int event, int gap) {
    return Math.max(SMALLEST_GAP_SECONDS, raw.get(event, gap + 1) - raw.get(event, gap));
  }

  private static int row(QuantileTable raw, int event, boolean started) {
    return Horizons.bandOf(raw.median(event)) + (started ? 0 : Horizons.COUNT);
  }

  private static double rankHolding(double[] cells, double count) {
    int cell = 0;
    double left = count;
    while (cell < CELLS - 1 && left > cells[cell]) {
      left -= cells[cell++];
    }
    return (cell + Math.min(1, left / Math.max(cells[cell], 1e-9))) / CELLS_PER_RANK - OUTER_RANKS;
  }
}
