package org.otparrivals.steps;

import java.util.List;
import org.otparrivals.graph.Network;

/** A network that gives the next three steps of a stretch of links. */
public interface StepNetwork extends Network {
  /** [batch, links, 3]: the expected excess, in units of each link's scale. */
  String MEAN = "mean";

  /** [batch, 3, 10], if it has any: the quantiles of the stretch's summed excess, in seconds. */
  String TOTAL_QUANTILES = "total_quantiles";

  /** The thesis's ten: the ends of the central 20, 60, 80, 90 and 95% intervals. */
  List<Double> LEVELS = List.of(0.025, 0.05, 0.1, 0.2, 0.4, 0.6, 0.8, 0.9, 0.95, 0.975);
}
