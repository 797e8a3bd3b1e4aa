package org.otparrivals.steps;

import static org.otparrivals.steps.StepWindow.STEPS_AHEAD;

import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.otparrivals.graph.Floats;
import org.otparrivals.graph.Init;
import org.otparrivals.graph.Layers;
import org.otparrivals.graph.Net;
import org.otparrivals.graph.Node;

/**
 * The thesis's Bayesian LSTM (3.3), trained by Bayes by backprop. It has no convolution. Its
 * weights are shared by the links, since one network serves every pattern. An interval holds both
 * the spread over draws of the weights and the noise that the network expects on each link.
 *
 * @param trainingCells the links times steps of the training data, among which the prior is shared
 */
record Brnn(StepSettings settings, long trainingCells) implements StepNetwork {
  static final int SERVED_DRAWS = 8;
  static final double LEAST_NOISE = 0.4;

  /** The standard normal's quantiles at {@link #LEVELS}. */
  static final List<Double> NORMAL_SCORES =
      List.of(-1.96, -1.645, -1.282, -0.842, -0.253, 0.253, 0.842, 1.282, 1.645, 1.96);

  /** Both [draws, batch, links, 3], in units of each link's scale. */
  private record Draws(Node mean, Node noise) {}

  @Override
  public Map<String, Node> outputs(Net net) {
    StepInputs inputs = new StepInputs(net, settings.layout());
    Draws draws = run(inputs, BayesianWeights.forServing(net, SERVED_DRAWS));
    Node totals = draws.mean().times(inputs.scale()).sum(2);
    Node total = totals.mean(0);
    Node noise = draws.noise().times(inputs.scale()).square().sum(2);
    Node deviation = totals.minus(total).square().plus(noise).mean(0).sqrt(1);
    float[] scores = com.google.common.primitives.Floats.toArray(NORMAL_SCORES);
    Node quantiles =
        total
            .reshape(-1, STEPS_AHEAD, 1)
            .plus(
                deviation
                    .reshape(-1, STEPS_AHEAD, 1)
                    .times(net.constant(new Floats(scores, scores.length))));
    return Map.of(MEAN, draws.mean().mean(0).unstack(0).getFirst(), TOTAL_QUANTILES, quantiles);
  }

  /** The negative evidence lower bound for one link and step (equation 8), from a fresh draw. */
  @Override
  public Node loss(Net net, Map<String, Node> outputs) {
    StepInputs inputs = new StepInputs(net, settings.layout());
    BayesianWeights weights = BayesianWeights.forTraining(net);
    Draws draw = run(inputs, weights);
    Node surprise =
        inputs
            .target()
            .minus(draw.mean())
            .over(draw.noise())
            .square()
            .times(0.5)
            .plus(draw.noise().log());
    return Layers.weightedMean(surprise, inputs.countedScale())
        .plus(weights.divergence().times(1.0 / trainingCells));
  }

  private Draws run(StepInputs inputs, BayesianWeights weights) {
    UnaryOperator<Node> forEachDraw =
        step -> step.reshape(1, -1, step.width()).tile(weights.draws(), 1, 1);
    Node summary =
        stack("encoder", inputs.past().stream().map(forEachDraw).toList(), weights).getLast();
    List<Node> ahead =
        Lstm.repeatBeside(summary, inputs.ahead().stream().map(forEachDraw).toList());
    Node states =
        inputs
            .net()
            .stack(2, stack("decoder", ahead, weights))
            .reshape(weights.draws(), -1, settings.filters());
    int width = StepInputs.meanWidth(settings.shortcuts());
    Node head =
        weights
            .dense("head", states, width + 1, StepInputs.HEAD)
            .reshape(weights.draws(), -1, settings.links(), STEPS_AHEAD, width + 1);
    Node noise = head.slice(4, width, 1).unstack(4).getFirst().softplus().plus(LEAST_NOISE);
    return new Draws(inputs.mean(head.slice(4, 0, width)), noise);
  }

  /** Each step is [draws, batch × links, channels]. */
  private List<Node> stack(String name, List<Node> inputs, BayesianWeights weights) {
    List<Node> steps = inputs;
    for (int layer = 0; layer < settings.kernels().size(); layer++) {
      String prefix = name + layer;
      int width = 4 * settings.filters();
      steps =
          Lstm.run(
              steps,
              x -> weights.dense(prefix + "/input", x, width, Init.GLOROT),
              state -> weights.apply(prefix + "/state", state, width, Init.GLOROT));
    }
    return steps;
  }
}
