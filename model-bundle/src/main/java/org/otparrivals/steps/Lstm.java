package org.otparrivals.steps;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.otparrivals.graph.Init;
import org.otparrivals.graph.Net;
import org.otparrivals.graph.Node;

/** An LSTM over steps. Its two linear maps decide what kind: convolutional or Bayesian. */
final class Lstm {
  private static final double FORGET_BIAS = 1;

  private Lstm() {}

  /**
   * The state after each step, from a state of zeros. Both maps give the input, forget, candidate
   * and output gates side by side on the last axis.
   */
  static List<Node> run(
      List<Node> inputs, UnaryOperator<Node> fromInput, UnaryOperator<Node> fromState) {
    List<Node> states = new ArrayList<>();
    Node cell = null;
    for (Node input : inputs) {
      Node sums = fromInput.apply(input);
      sums = states.isEmpty() ? sums : sums.plus(fromState.apply(states.getLast()));
      List<Node> gates = sums.split(sums.lastAxis(), 4);
      Node written = gates.get(0).sigmoid().times(gates.get(2).tanh());
      cell =
          cell == null
              ? written
              : gates.get(1).plus(FORGET_BIAS).sigmoid().times(cell).plus(written);
      states.add(gates.get(3).sigmoid().times(cell.tanh()));
    }
    return states;
  }

  /**
   * A ConvLSTM (Shi and others): both maps are convolutions along the links of [batch, links, n].
   */
  static List<Node> convolutional(String name, List<Node> inputs, int filters, int kernel) {
    Net net = inputs.getFirst().net();
    Node bias = net.weight(name + "/bias", Init.ZEROS, 4 * filters);
    return run(
        inputs,
        x -> alongLinks(name + "/input", x, kernel, 4 * filters).plusBias(bias),
        state -> alongLinks(name + "/state", state, kernel, 4 * filters));
  }

  /** A decoder's inputs: the encoder's last state, repeated, beside what is known of each step. */
  static List<Node> repeatBeside(Node summary, List<Node> steps) {
    return steps.stream()
        .map(step -> summary.net().concat(step.lastAxis(), summary, step))
        .toList();
  }

  private static Node alongLinks(String name, Node x, int kernel, int width) {
    Node weights = x.net().weight(name, Init.GLOROT, kernel * x.width(), width);
    if (kernel == 1) {
      return x.matmul(weights);
    }
    int links = x.size(1);
    return x.reshape(-1, 1, links, x.width())
        .conv2d(weights.reshape(1, kernel, x.width(), width))
        .reshape(-1, links, width);
  }
}
