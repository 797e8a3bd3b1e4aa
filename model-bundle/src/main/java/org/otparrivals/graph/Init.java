package org.otparrivals.graph;

import java.util.SplittableRandom;

/** How a weight starts. */
public interface Init {
  Init ZEROS = constant(0);

  /** Glorot's uniform start; the last axis is the output. */
  Init GLOROT = glorot(1);

  float draw(SplittableRandom random, int[] shape);

  static Init constant(double value) {
    return (_, _) -> (float) value;
  }

  static Init glorot(double gain) {
    return (random, shape) -> {
      int outputs = shape[shape.length - 1];
      int inputs = Floats.sizeOf(shape) / outputs;
      return (float) (gain * Math.sqrt(6.0 / (inputs + outputs)) * random.nextDouble(-1, 1));
    };
  }
}
