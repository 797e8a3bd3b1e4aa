package org.otparrivals.stacking;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.otparrivals.forecast.Distribution;
import org.otparrivals.graph.Floats;
import org.otparrivals.graph.Init;
import org.otparrivals.graph.Layers;
import org.otparrivals.graph.Net;
import org.otparrivals.graph.Network;
import org.otparrivals.graph.Node;
import org.otparrivals.prediction.CarryPredictor;
import org.otparrivals.prediction.KalmanPredictor;
import org.otparrivals.prediction.LastVehiclePredictor;

/**
 * Quantiles of a stop's arrival and departure. A trunk reads the context and the simple predictors
 * and gives quantiles of its own; a gate then draws them towards the members that answered. Trained
 * members meet only the gate, because they answer only on the last days of the history and the
 * trunk would take their presence for those days' weather.
 */
record StackingNetwork(int memberCount, int width, double weightDecay) implements Network {
  static final String INPUTS = "stop";
  static final String QUANTILES = "quantiles";

  /** The arrival and departure, then each one's weight in the loss. */
  static final String OUTCOMES = "outcomes";

  /** These members come first and are always there. */
  static final List<String> SIMPLE_MEMBERS =
      List.of(CarryPredictor.NAME, LastVehiclePredictor.NAME, KalmanPredictor.NAME);

  private static final int LEVELS = Distribution.LEVELS;
  private static final double MEMBER_DROPOUT = 0.25;

  /** The median is the published time, so it counts for more than the other quantiles. */
  private static final float MEDIAN_WEIGHT = 3;

  @Override
  public Map<String, Node> outputs(Net net) {
    int memberColumns = StackingInputs.PER_MEMBER * memberCount;
    Node row = net.input(INPUTS, StackingInputs.width(memberCount));
    Node said = row.slice(1, 0, memberCount); // [batch, members]
    Node context =
        net.concat(
            1,
            row.slice(1, 0, SIMPLE_MEMBERS.size()),
            row.slice(1, memberColumns, row.width() - memberColumns));
    Node hidden =
        Layers.dense("second", Layers.dense("first", context, width).relu(), width).relu();
    Node medians = Layers.dense("medians", hidden, 2, Init.glorot(0.1)); // [batch, 2]
    Node pull =
        pull(
            net,
            hidden,
            said.minus(medians.slice(1, 1, 1)),
            row.slice(1, memberCount, memberCount),
            row.slice(1, 2 * memberCount, memberCount));
    Node gaps = Layers.dense("gaps", hidden, 2 * (LEVELS - 1), Init.glorot(0.1)).softplus();
    Node quantiles =
        net.concat(1, medians.plus(pull), gaps).matmul(net.constant(gapsToQuantiles()));
    return Map.of(QUANTILES, quantiles); // [batch, 2 * levels], the arrival's first
  }

  /** The pinball loss, max(p e, (p - 1) e). */
  @Override
  public Node loss(Net net, Map<String, Node> outputs) {
    Node outcomes = net.input(OUTCOMES, 4);
    Node quantiles = Objects.requireNonNull(outputs.get(QUANTILES)).reshape(-1, 2, LEVELS);
    Node error = outcomes.slice(1, 0, 2).reshape(-1, 2, 1).minus(quantiles);
    Floats levels = Floats.zeros(LEVELS);
    Floats emphasis = Floats.zeros(LEVELS);
    for (int level = 0; level < LEVELS; level++) {
      levels.values()[level] = (float) Distribution.level(level);
      emphasis.values()[level] = level == Distribution.MEDIAN ? MEDIAN_WEIGHT : 1;
    }
    Node under = error.times(net.constant(levels));
    Node pinball = under.max(under.minus(error)).times(net.constant(emphasis));
    return Layers.weightedMean(pinball.sum(2).reshape(-1, 2), outcomes.slice(1, 2, 2));
  }

  /** The weighted mean of the members' disagreement, against a weight of 1 for the trunk. */
  private Node pull(Net net, Node hidden, Node disagreement, Node answered, Node recentErrors) {
    Node logit =
        Layers.dense("gate", hidden, memberCount, Init.glorot(0.1))
            .plus(-1)
            .minus(recentErrors.times(net.weight("gate/error", Init.constant(0.5), memberCount)))
            .minus(
                disagreement
                    .detached()
                    .abs()
                    .times(net.weight("gate/disagreement", Init.constant(0.1), memberCount)));
    Node weights =
        logit.softplus().times(net.dropout(answered, MEMBER_DROPOUT).above(net.scalar(0)));
    return weights.times(disagreement).sum(1).over(weights.sum(1).plus(1));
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
