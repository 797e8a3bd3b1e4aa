package org.otparrivals.steps;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Made-up windows of white noise, one scale wide. */
final class StepSamples {
  static final double SCALE = 20;

  /** An excess in scales, by link and step; the steps ahead are 32 to 34. */
  interface Excess {
    double at(int link, int step);
  }

  private StepSamples() {}

  static StepSample of(int links, Excess excess) {
    List<StepWindow.LinkPast> pasts = new ArrayList<>();
    List<LinkSteps> outcome = new ArrayList<>();
    for (int link = 0; link < links; link++) {
      pasts.add(
          new StepWindow.LinkPast(
              SCALE, steps(excess, link, 0, 32), new float[3], new float[] {1, 1, 1, 1}));
      outcome.add(steps(excess, link, 32, 3));
    }
    return new StepSample(new StepWindow(pasts, 8 * 3600, false), outcome, false);
  }

  static List<StepSample> list(int count, long seed, Function<Random, StepSample> one) {
    Random random = new Random(seed);
    return IntStream.range(0, count).mapToObj(_ -> one.apply(random)).toList();
  }

  private static LinkSteps steps(Excess excess, int link, int first, int count) {
    LinkSteps steps = new LinkSteps(new float[count], new boolean[count]);
    Arrays.fill(steps.seen(), true);
    for (int i = 0; i < count; i++) {
      steps.excessSeconds()[i] = (float) (SCALE * excess.at(link, first + i));
    }
    return steps;
  }
}
