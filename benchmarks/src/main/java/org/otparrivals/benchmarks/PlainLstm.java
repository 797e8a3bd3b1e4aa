package org.otparrivals.benchmarks;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.otparrivals.arrivalnet.ArrivalNetSettings;
import org.otparrivals.arrivalnet.StopWindow;
import org.otparrivals.correction.Corrections;
import org.otparrivals.graph.Layers;
import org.otparrivals.graph.Net;
import org.otparrivals.graph.Network;
import org.otparrivals.graph.Node;

/** The ArrivalNet paper's baseline: an LSTM over the raw window gives the delays ahead. */
record PlainLstm(ArrivalNetSettings settings) implements Network {
  private static final int WIDTH = 64;

  /** Delays are read and written in this many minutes, to keep them within the gates' range. */
  private static final double SCALE = 4;

  @Override
  public Map<String, Node> outputs(Net net) {
    Node window = net.input(StopWindow.WINDOW, settings.stopsBehind(), StopWindow.CHANNELS);
    Node context = net.input(StopWindow.CONTEXT, StopWindow.contextSize(settings));
    Node cell = context.slice(1, 0, 1).times(0).tile(1, WIDTH);
    Node hidden = cell;
    for (Node stop : window.times(1 / SCALE).unstack(1)) {
      List<Node> gates =
          Layers.dense("lstm", net.concat(1, stop, context, hidden), 4 * WIDTH).split(1, 4);
      cell =
          gates
              .get(0)
              .plus(1)
              .sigmoid()
              .times(cell)
              .plus(gates.get(1).sigmoid().times(gates.get(2).tanh()));
      hidden = gates.get(3).sigmoid().times(cell.tanh());
    }
    Node delays = Layers.dense("output", hidden, settings.stopsAhead()).times(SCALE);
    return Map.of(
        Corrections.OUTPUT, delays.minus(net.input(StopWindow.USUAL_DELAY, settings.stopsAhead())));
  }

  @Override
  public Node loss(Net net, Map<String, Node> outputs) {
    return Corrections.loss(net, Objects.requireNonNull(outputs.get(Corrections.OUTPUT)), true);
  }
}
