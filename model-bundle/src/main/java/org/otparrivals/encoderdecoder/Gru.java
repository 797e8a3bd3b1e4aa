package org.otparrivals.encoderdecoder;

import java.util.ArrayList;
import java.util.List;
import org.otparrivals.graph.Init;
import org.otparrivals.graph.Layers;
import org.otparrivals.graph.Net;
import org.otparrivals.graph.Node;

/** One layer of gated recurrent units. Loops have no gradient, so it is unrolled. */
record Gru(String name, int width) {
  /**
   * The state after each step.
   *
   * @param inputs those of all steps, one step's rows after the other's; a step has no more rows
   *     than the one before
   * @param rowsPerStep [steps], int32
   */
  List<Node> unroll(Node inputs, Node rowsPerStep, Node start) {
    Net net = inputs.net();
    List<Node> gateInputs = Layers.dense(name + "/gates", inputs, 2 * width).splitRows(rowsPerStep);
    List<Node> candidateInputs =
        Layers.dense(name + "/candidate", inputs, width).splitRows(rowsPerStep);
    Node gateWeights = net.weight(name + "/gates/recurrent", Init.GLOROT, width, 2 * width);
    Node candidateWeights = net.weight(name + "/candidate/recurrent", Init.GLOROT, width, width);
    List<Node> sizes = rowsPerStep.unstack(0);
    List<Node> states = new ArrayList<>();
    Node state = start;
    for (int step = 0; step < sizes.size(); step++) {
      state = state.firstRows(sizes.get(step));
      List<Node> gates =
          gateInputs.get(step).plusAlike(state.matmul(gateWeights)).sigmoid().split(1, 2);
      Node update = gates.getFirst();
      Node reset = gates.getLast();
      Node candidate =
          candidateInputs.get(step).plusAlike(reset.times(state).matmul(candidateWeights)).tanh();
      state = state.plusAlike(update.times(candidate.minus(state)));
      states.add(state);
    }
    return states;
  }
}
