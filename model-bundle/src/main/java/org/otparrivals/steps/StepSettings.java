package org.otparrivals.steps;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.otparrivals.graph.Example;

/**
 * The sizes and inputs of {@code convlstm}, {@code dqr} and {@code brnn}.
 *
 * @param links a pattern with more is cut into equal stretches of at most this many
 * @param unrolledSteps how many of the 32 steps the encoder reads one by one
 * @param filters the width of each LSTM's state
 * @param kernels the links that each layer of the encoder, and of the decoder, spans
 * @param shortcuts whether the answer may repeat recent excesses, which the papers' forms cannot
 * @param roadWorksShare the share of training windows that get made-up road works
 */
public record StepSettings(
    int links,
    int unrolledSteps,
    int filters,
    List<Integer> kernels,
    double dropout,
    boolean shortcuts,
    double roadWorksShare) {
  public StepSettings {
    if (links < 1
        || filters < 1
        || kernels.isEmpty()
        || kernels.stream().anyMatch(size -> size == null || size < 1)) {
      throw new IllegalArgumentException("links, filters and kernels must be at least 1");
    }
    if (unrolledSteps < 2 || unrolledSteps > StepWindow.STEPS_BEHIND) {
      throw new IllegalArgumentException("unrolledSteps must be from 2 to 32");
    }
    if (!(dropout >= 0 && dropout < 1 && roadWorksShare >= 0 && roadWorksShare <= 1)) {
      throw new IllegalArgumentException("dropout and roadWorksShare must be shares below 1");
    }
  }

  public StepLayout layout() {
    return new StepLayout(links, unrolledSteps);
  }

  /** The examples to train on, some of them with road works. */
  public List<Example> listTrainingExamples(List<StepSample> samples, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    List<Example> examples = new ArrayList<>();
    for (StepSample sample : samples) {
      examples.add(
          layout()
              .describe(
                  random.nextDouble() < roadWorksShare ? sample.withRoadWorks(random) : sample));
    }
    return examples;
  }
}
