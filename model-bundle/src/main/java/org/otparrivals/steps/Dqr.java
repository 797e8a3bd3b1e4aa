package org.otparrivals.steps;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.otparrivals.graph.Floats;
import org.otparrivals.graph.Layers;
import org.otparrivals.graph.Net;
import org.otparrivals.graph.Node;

/**
 * The thesis's deep quantile regression (3.2): a ConvLSTM encoder and decoder that give each link's
 * mean and ten quantiles. The thesis adds links up as if they were independent; here a further head
 * learns the quantiles of their sum, since a slow bus is slow on every link.
 */
record Dqr(StepSettings settings) implements StepNetwork {
  /** [batch, links, 3, 10], in units of each link's scale. */
  static final String QUANTILES = "quantiles";

  /** [batch, 3, 10]: the total's quantiles less its mean, in units of the links' joint width. */
  private static final String TOTAL_SHAPE = "total_shape";

  /** Starts the outermost quantiles about two scales from the mean. */
  private static final double GAP_BIAS = -0.6;

  private static final double LOWEST_BIAS = -2;

  /** A normal distribution's 95% interval, in deviations. */
  private static final double OUTER_WIDTH = 3.92;

  @Override
  public Map<String, Node> outputs(Net net) {
    StepInputs inputs = new StepInputs(net, settings.layout());
    Node summary = net.dropout(stack("encoder", inputs.past()).getLast(), settings.dropout());
    Node states = net.stack(2, stack("decoder", Lstm.repeatBeside(summary, inputs.ahead())));
    Node mean =
        inputs.mean(
            Layers.dense(
                "mean", states, StepInputs.meanWidth(settings.shortcuts()), StepInputs.HEAD));
    Node quantiles = withLastAxis(mean).plus(ascending("quantiles", states));
    Node scale = withLastAxis(inputs.scale());
    Node pooled = states.times(scale).sum(1).over(scale.sum(1).plus(1)).unstack(1).getFirst();
    Node shape = ascending("total", pooled);
    return Map.of(
        MEAN,
        mean,
        QUANTILES,
        quantiles,
        TOTAL_SHAPE,
        shape,
        TOTAL_QUANTILES,
        total(mean, quantiles, shape, inputs.scale()));
  }

  /** Equation 3, and the same quantile loss on the sum of the links that count. */
  @Override
  public Node loss(Net net, Map<String, Node> outputs) {
    StepInputs inputs = new StepInputs(net, settings.layout());
    Node mean = Objects.requireNonNull(outputs.get(MEAN));
    Node quantiles = Objects.requireNonNull(outputs.get(QUANTILES));
    Node counted = inputs.countedScale();
    Node links =
        Layers.weightedMean(
            pinball(withLastAxis(inputs.target()).minus(quantiles)), withLastAxis(counted));
    Node actual = withLastAxis(inputs.target().times(counted).sum(1).unstack(1).getFirst());
    Node predicted =
        total(mean, quantiles, Objects.requireNonNull(outputs.get(TOTAL_SHAPE)), counted);
    Node deviation = withLastAxis(inputs.variance().sqrt(0).unstack(1).getFirst());
    return inputs
        .squaredError(mean)
        .plus(links)
        .plus(pinball(actual.minus(predicted).over(deviation)).meanAll());
  }

  private List<Node> stack(String name, List<Node> inputs) {
    List<Node> steps = inputs;
    for (int layer = 0; layer < settings.kernels().size(); layer++) {
      steps =
          Lstm.convolutional(
              name + layer, steps, settings.filters(), settings.kernels().get(layer));
    }
    return steps;
  }

  /** Ten values on the last axis, each a positive gap above the one before: they cannot cross. */
  private static Node ascending(String name, Node states) {
    Node raw = Layers.dense(name, states, LEVELS.size(), StepInputs.HEAD);
    int axis = raw.lastAxis();
    Node lowest = raw.slice(axis, 0, 1).plus(-LOWEST_BIAS).softplus().times(-1);
    Node gaps = raw.slice(axis, 1, LEVELS.size() - 1).plus(GAP_BIAS).softplus();
    return raw.net().concat(axis, lowest, gaps).cumsum(axis);
  }

  /** [batch, 3, 10] in seconds; {@code scale} is [batch, links, 1 or 3]. */
  private static Node total(Node mean, Node quantiles, Node shape, Node scale) {
    List<Node> levels = quantiles.unstack(3);
    Node deviations = levels.getLast().minus(levels.getFirst()).times(scale).times(1 / OUTER_WIDTH);
    Node joint = deviations.square().sum(1).sqrt(1).unstack(1).getFirst();
    Node sum = mean.times(scale).sum(1).unstack(1).getFirst();
    return withLastAxis(sum).plus(withLastAxis(joint).times(shape));
  }

  /** max(p e, (p - 1) e), averaged over the levels on the last axis. */
  private static Node pinball(Node errors) {
    float[] levels = com.google.common.primitives.Floats.toArray(LEVELS);
    Node above = errors.times(errors.net().constant(new Floats(levels, levels.length)));
    return above.max(above.minus(errors)).mean(errors.lastAxis());
  }

  private static Node withLastAxis(Node x) {
    return x.net().stack(x.lastAxis() + 1, List.of(x));
  }
}
