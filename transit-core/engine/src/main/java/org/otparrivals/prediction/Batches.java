package org.otparrivals.prediction;

import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Spreads independent work on the trips of a cycle over the cores. */
public final class Batches {
  private static final int WORTH_SHARING = 64;

  private Batches() {}

  public static void forEach(int count, IntConsumer work) {
    IntStream indices = IntStream.range(0, count);
    (count < WORTH_SHARING ? indices : indices.parallel()).forEach(work);
  }
}
