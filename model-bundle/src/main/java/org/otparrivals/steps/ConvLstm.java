package org.otparrivals.steps;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.otparrivals.graph.Init;
import org.otparrivals.graph.Layers;
import org.otparrivals.graph.Net;
import org.otparrivals.graph.Node;

/**
 * Petersen, Rodrigues and Pereira's network: stacked ConvLSTM layers as encoder and decoder, with
 * batch normalisation and dropout between them. The output is linear, as excesses can be negative.
 */
record ConvLstm(StepSettings settings) implements StepNetwork {
  private static final double NORM_EPSILON = 1e-3;

  @Override
  public Map<String, Node> outputs(Net net) {
    StepInputs inputs = new StepInputs(net, settings.layout());
    Node summary = stack("encoder", inputs.past()).getLast();
    Node states = net.stack(2, stack("decoder", Lstm.repeatBeside(summary, inputs.ahead())));
    Node head =
        Layers.dense("mean", states, StepInputs.meanWidth(settings.shortcuts()), StepInputs.HEAD);
    return Map.of(MEAN, inputs.mean(head));
  }

  @Override
  public Node loss(Net net, Map<String, Node> outputs) {
    return new StepInputs(net, settings.layout())
        .squaredError(Objects.requireNonNull(outputs.get(MEAN)));
  }

  /** Each step is [batch, links, channels]. */
  private List<Node> stack(String name, List<Node> inputs) {
    Net net = inputs.getFirst().net();
    List<Node> steps = inputs;
    for (int layer = 0; layer < settings.kernels().size(); layer++) {
      Node all = net.stack(0, steps);
      Node normal =
          batchNorm(
              name + layer + "/norm", layer == 0 ? all : net.dropout(all, settings.dropout()));
      steps =
          Lstm.convolutional(
              name + layer, normal.unstack(0), settings.filters(), settings.kernels().get(layer));
    }
    return steps;
  }

  private static Node batchNorm(String name, Node x) {
    Net net = x.net();
    int width = x.width();
    Node rows = x.reshape(-1, width);
    Node batchMean = rows.mean(0);
    Node mean = net.movingAverage(name + "/mean", Init.ZEROS, batchMean.reshape(width));
    Node variance =
        net.movingAverage(
            name + "/variance",
            Init.constant(1),
            rows.minus(batchMean).square().mean(0).reshape(width));
    Node factor =
        net.weight(name + "/gain", Init.constant(1), width).over(variance.sqrt(NORM_EPSILON));
    return x.times(factor)
        .plusBias(net.weight(name + "/shift", Init.ZEROS, width).minus(mean.times(factor)));
  }
}
