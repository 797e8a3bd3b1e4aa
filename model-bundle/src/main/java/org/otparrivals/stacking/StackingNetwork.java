package org.otparrivals.stacking;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.otparrivals.forecast.Distribution;
import org.otparrivals.graph.Init;
import org.otparrivals.graph.Layers;
import org.otparrivals.graph.Net;
import org.otparrivals.graph.Network;
import org.otparrivals.graph.Node;
import org.otparrivals.prediction.CarryPredictor;
import org.otparrivals.prediction.KalmanPredictor;
import org.otparrivals.prediction.LastVehiclePredictor;

/**
 * Quantiles of a stop's arrival and departure. The <em>trunk</em> (the base model) is the mean of a
 * few small networks. It reads the context and the simple predictors and gives quantiles of its
 * own; a gate then draws them towards the members that answered.
 *
 * <p>The two learn from different examples. On its own examples the trunk looks better than it is,
 * and the gate would learn to ignore the members. And trained members meet only the gate, because
 * they answer only on the last days and the trunk would take their presence for those days'
 * weather.
 */
record StackingNetwork(int memberCount, int trunks, int width, double weightDecay)
    implements Network {
  static final String INPUTS = "stop";

  /** [batch, 2 * levels], the arrival's first. */
  static final String QUANTILES = "quantiles";

  /** [batch, 1], to be added to every quantile. */
  static final String PULL = "pull";

  /**
   * The arrival and departure, each one's weight in the loss, and 1 if it is the gate's example.
   */
  static final String OUTCOMES = "outcomes";

  /** These members come first and are always there. */
  static final List<String> SIMPLE_MEMBERS =
      List.of(CarryPredictor.NAME, LastVehiclePredictor.NAME, KalmanPredictor.NAME);

  private static final int LEVELS = Distribution.LEVELS;
  private static final double MEMBER_DROPOUT = 0.15;

  /**
   * A factor on the gate's weights. They are few and must move far, so they need to learn faster
   * than the trunk's.
   */
  private static final double GATE_GAIN = 3;

  @Override
  public Map<String, Node> outputs(Net net) {
    Node row = net.input(INPUTS, StackingInputs.width(memberCount));
    Node trunk = net.sum(listTrunks(row)).times(1.0 / trunks);
    Node departure = trunk.slice(1, LEVELS + Distribution.MEDIAN, 1).detached();
    Node pull =
        pull(
            net,
            row.slice(1, 0, memberCount).minus(departure),
            row.slice(1, memberCount, memberCount),
            row.slice(1, 2 * memberCount, memberCount));
    return Map.of(QUANTILES, trunk, PULL, pull);
  }

  /** Each trunk is trained on its own loss, so that their errors differ. */
  @Override
  public Node loss(Net net, Map<String, Node> outputs) {
    Node outcomes = net.input(OUTCOMES, 5);
    Node forGate = outcomes.slice(1, 4, 1);
    Node pulled =
        Objects.requireNonNull(outputs.get(QUANTILES))
            .detached()
            .plus(Objects.requireNonNull(outputs.get(PULL)))
            .times(forGate);
    List<Node> losses =
        listTrunks(net.input(INPUTS, StackingInputs.width(memberCount))).stream()
            .map(
                trunk ->
                    QuantileHead.pinball(
                        trunk.times(forGate.oneMinus()).plus(pulled),
                        outcomes.slice(1, 0, 2),
                        outcomes.slice(1, 2, 2)))
            .toList();
    return net.sum(losses).times(1.0 / trunks);
  }

  private List<Node> listTrunks(Node row) {
    Net net = row.net();
    int memberColumns = StackingInputs.PER_MEMBER * memberCount;
    Node context =
        net.concat(
            1,
            row.slice(1, 0, SIMPLE_MEMBERS.size()),
            row.slice(1, memberColumns, row.width() - memberColumns));
    List<Node> quantiles = new ArrayList<>();
    for (int trunk = 0; trunk < trunks; trunk++) {
      Node hidden = Layers.dense("trunk" + trunk + "/first", context, width).relu();
      hidden = Layers.dense("trunk" + trunk + "/second", hidden, width).relu();
      Node medians = Layers.dense("trunk" + trunk + "/medians", hidden, 2, Init.glorot(0.1));
      Node steps =
          Layers.dense("trunk" + trunk + "/gaps", hidden, QuantileHead.GAPS, Init.glorot(0.1));
      quantiles.add(QuantileHead.quantiles(medians, steps));
    }
    return quantiles;
  }

  /** The weighted mean of the members' disagreement, against a weight of 1 for the trunk. */
  private Node pull(Net net, Node disagreement, Node answered, Node recentErrors) {
    Node logit =
        net.weight("gate/trust", Init.constant(-0.5), memberCount)
            .minus(recentErrors.times(net.weight("gate/error", Init.constant(0.5), 1).abs()))
            .times(GATE_GAIN);
    Node weights =
        logit.softplus().times(net.dropout(answered, MEMBER_DROPOUT).above(net.scalar(0)));
    return weights.times(disagreement).sum(1).over(weights.sum(1).plus(1));
  }
}
