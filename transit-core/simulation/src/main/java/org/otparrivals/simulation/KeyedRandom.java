package org.otparrivals.simulation;

import java.util.SplittableRandom;

/**
 * Random numbers derived from a seed and a chain of topics, so that any day can be simulated
 * without the others.
 */
record KeyedRandom(long key) {
  KeyedRandom about(long topic) {
    return new KeyedRandom(new SplittableRandom(key * 0x2545F4914F6CDD1DL + topic).nextLong());
  }

  KeyedRandom about(String topic) {
    return about(topic.hashCode());
  }

  SplittableRandom random() {
    return new SplittableRandom(key);
  }

  double gaussian() {
    return random().nextGaussian();
  }

  /** A level that wanders smoothly, with a new Gaussian value at each whole step. */
  double drift(double steps) {
    long step = (long) Math.floor(steps);
    double share = steps - step;
    return about(step).gaussian() * (1 - share) + about(step + 1).gaussian() * share;
  }
}
