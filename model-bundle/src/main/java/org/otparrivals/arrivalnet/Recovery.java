package org.otparrivals.arrivalnet;

import org.otparrivals.graph.Init;
import org.otparrivals.graph.Layers;
import org.otparrivals.graph.Net;
import org.otparrivals.graph.Node;

/**
 * NSATP: scales and shifts, learned from the raw window, that put back what normalising took out.
 */
final class Recovery {
  private static final double EARLIEST_MINUTES = -300 / 60.0;
  private static final double LATEST_MINUTES = 1000 / 60.0;
  private static final double LARGEST_LOG_SCALE = 3;

  private final Node withDeviation;
  private final Node withMean;
  private final int hiddenWidth;

  /** The window is [batch, stops, channels], and its statistics [batch, 1, channels]. */
  Recovery(Node window, Node mean, Node deviation, int hiddenWidth) {
    Net net = window.net();
    int size = (window.size(1) + 1) * window.width();
    withDeviation = bounded(net.concat(1, window, deviation).reshape(-1, size));
    withMean = bounded(net.concat(1, window, mean).reshape(-1, size));
    this.hiddenWidth = hiddenWidth;
  }

  /** [batch, 1], positive (equations 23, 33 and 36). */
  Node scale(String name) {
    return perceptron(name + "/scale", withDeviation, 1)
        .times(1 / LARGEST_LOG_SCALE)
        .tanh()
        .times(LARGEST_LOG_SCALE)
        .exp();
  }

  /** [batch, size] (equations 24, 34 and 37). */
  Node shift(String name, int size) {
    return perceptron(name + "/shift", withMean, size);
  }

  private Node perceptron(String name, Node x, int outputs) {
    Node hidden =
        Layers.dense(name + "2", Layers.dense(name + "1", x, hiddenWidth).relu(), hiddenWidth)
            .relu();
    return Layers.dense(name + "3", hidden, outputs, Init.glorot(0.1));
  }

  private static Node bounded(Node minutes) {
    Net net = minutes.net();
    return net.op("Minimum", minutes.max(net.scalar(EARLIEST_MINUTES)), net.scalar(LATEST_MINUTES))
        .times(0.25);
  }
}
