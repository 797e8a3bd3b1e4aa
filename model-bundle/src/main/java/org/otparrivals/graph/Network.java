package org.otparrivals.graph;

import java.util.Map;

/**
 * A network's structure, without weights. It is built anew for training and for serving. The first
 * axis of every input and output is the batch, and no row may depend on another.
 */
public interface Network {
  /** Declares the inputs and weights on {@code net} and gives the named outputs. */
  Map<String, Node> outputs(Net net);

  /** The scalar to minimise. Inputs first declared here, such as targets, are not served. */
  Node loss(Net net, Map<String, Node> outputs);

  /** The share of the learning rate by which each step shrinks the matrices, as in AdamW. */
  default double weightDecay() {
    return 0;
  }
}
