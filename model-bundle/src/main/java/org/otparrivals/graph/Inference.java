package org.otparrivals.graph;

import java.util.Map;

/** A trained network that answers: named float tensors in and out. Safe for several threads. */
public interface Inference extends AutoCloseable {
  /** The shape of one example of each input, without the batch axis. */
  Map<String, int[]> inputShapes();

  /** The first axis of every tensor is the batch, which is never empty. */
  Map<String, Floats> run(Map<String, Floats> inputs);

  @Override
  void close();
}
