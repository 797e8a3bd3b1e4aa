package org.otparrivals.stacking;

import org.otparrivals.forecast.Distribution;
import org.otparrivals.graph.Floats;
import org.otparrivals.graph.Layers;
import org.otparrivals.graph.Net;
import org.otparrivals.graph.Node;

/** The quantiles of a stop's arrival and departure, which cannot cross, and their loss. */
public final class QuantileHead {
  private static final int LEVELS = Distribution.LEVELS;

  /** How many gaps lie between the quantiles of two events. */
  public static final int GAPS = 2 * (LEVELS - 1);

  /** The median is the published time, so it counts for more than the other quantiles. */
  private static final float MEDIAN_WEIGHT = 3;

  private QuantileHead() {}

  /** From [rows, 2] and [rows, gaps], of any sign, to [rows, 2 * levels], the arrival's first. */
  public static Node quantiles(Node medians, Node gaps) {
    Net net = medians.net();
    return net.concat(1, medians, positive(gaps)).matmul(net.constant(gapsToQuantiles()));
  }

  /** The mean of max(p e, (p - 1) e). The outcomes and their weights are [rows, 2]. */
  public static Node pinball(Node quantiles, Node outcomes, Node weights) {
    Net net = quantiles.net();
    Node error = outcomes.reshape(-1, 2, 1).minus(quantiles.reshape(-1, 2, LEVELS));
    Floats levels = Floats.zeros(LEVELS);
    Floats emphasis = Floats.zeros(LEVELS);
    for (int level = 0; level < LEVELS; level++) {
      levels.values()[level] = (float) Distribution.level(level);
      emphasis.values()[level] = level == Distribution.MEDIAN ? MEDIAN_WEIGHT : 1;
    }
    Node under = error.times(net.constant(levels));
    Node pinball = under.max(under.minus(error)).times(net.constant(emphasis));
    return Layers.weightedMean(pinball.sum(2).reshape(-1, 2), weights);
  }

  /** Shaped like softplus, at a fraction of its cost. */
  private static Node positive(Node x) {
    return x.plus(x.square().sqrt(2)).times(0.5);
  }

  /** Adds up positive gaps outwards from each median, so that quantiles cannot cross. */
  private static Floats gapsToQuantiles() {
    int columns = 2 * LEVELS;
    Floats matrix = Floats.zeros(2 + 2 * (LEVELS - 1), columns);
    for (int event = 0; event < 2; event++) {
      for (int level = 0; level < LEVELS; level++) {
        int column = event * LEVELS + level;
        matrix.values()[event * columns + column] = 1;
        for (int gap = Math.min(level, Distribution.MEDIAN);
            gap < Math.max(level, Distribution.MEDIAN);
            gap++) {
          matrix.values()[(2 + event * (LEVELS - 1) + gap) * columns + column] =
              Math.signum(level - Distribution.MEDIAN);
        }
      }
    }
    return matrix;
  }
}
