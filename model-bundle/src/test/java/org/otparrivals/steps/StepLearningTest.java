package org.otparrivals.steps;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.lessThan;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.otparrivals.graph.Example;
import org.otparrivals.graph.Inference;
import org.otparrivals.graph.Network;
import org.otparrivals.graph.NetworkChecks;
import org.otparrivals.graph.SavedModels;
import org.otparrivals.training.Trained;
import org.otparrivals.training.Trainer;
import org.otparrivals.training.TrainerSettings;
import org.otparrivals.training.TrainingProgress;

/** Each network learns what only its special part can see. */
@Tag("slow")
class StepLearningTest {
  private static final int LINKS = 6;

  private static StepSettings settings(int kernel, double roadWorksShare) {
    return new StepSettings(LINKS, 2, 6, List.of(kernel), 0, true, roadWorksShare);
  }

  private static Inference train(Network network, StepSettings settings, List<StepSample> samples) {
    int cut = samples.size() * 4 / 5;
    List<Example> examples = settings.listTrainingExamples(samples, 1);
    Trained trained =
        new Trainer(
                "test",
                new TrainerSettings(400, 400, 32, 0.03, 10, 1, 600),
                TrainingProgress.SILENT)
            .fit(network, examples.subList(0, cut), examples.subList(cut, samples.size()));
    return SavedModels.freeze(network, trained.weights());
  }

  private static float[] answer(Inference network, StepSample sample, String output) {
    return Example.answer(
        network, List.of(settings(1, 0).layout().describe(sample.window())), output)[0];
  }

  private static StepSample jamMovingUpstream(int jammed) {
    return StepSamples.of(
        LINKS,
        (link, step) ->
            (step == 31 && link == jammed) || (step == 32 && link == jammed - 1) ? 3 : 0);
  }

  @Test
  void convLstmFollowsAJamToTheLinkBeforeWhichAKernelOfOneCannot() {
    List<StepSample> samples =
        StepSamples.list(200, 1, random -> jamMovingUpstream(1 + random.nextInt(LINKS - 1)));
    try (Inference wide = train(new ConvLstm(settings(3, 0)), settings(3, 0), samples);
        Inference narrow = train(new ConvLstm(settings(1, 0)), settings(1, 0), samples)) {
      assertThat(
          (double) answer(wide, jamMovingUpstream(3), StepNetwork.MEAN)[2 * 3], closeTo(3, 0.6));
      assertThat(
          (double) answer(narrow, jamMovingUpstream(3), StepNetwork.MEAN)[2 * 3], lessThan(1.2));
    }
  }

  @Test
  void dqrLearnsTheSpreadOfASumOfLinksThatAreSlowTogether() {
    List<StepSample> samples =
        StepSamples.list(
            1500,
            1,
            random -> {
              float[] common = NetworkChecks.gaussians(random, 35);
              return StepSamples.of(LINKS, (_, step) -> step < 32 ? 0 : common[step]);
            });
    try (Inference dqr = train(new Dqr(settings(1, 0)), settings(1, 0), samples)) {
      float[] link = answer(dqr, samples.getFirst(), Dqr.QUANTILES);
      float[] total = answer(dqr, samples.getFirst(), StepNetwork.TOTAL_QUANTILES);
      assertThat((double) link[8] - link[1], closeTo(3.29, 0.4));
      // Independent links would give the root of 6 in place of 6.
      assertThat((total[8] - total[1]) / 3.29 / StepSamples.SCALE, closeTo(LINKS, 0.9));
    }
  }

  @Test
  void brnnIsLessSureOfWhatItNeverSaw() {
    List<StepSample> samples =
        StepSamples.list(
            100, 1, random -> StepSamples.of(LINKS, (_, _) -> 0.5 * random.nextGaussian()));
    try (Inference brnn = train(new Brnn(settings(1, 0), 80 * LINKS), settings(1, 0), samples)) {
      float[] familiar = answer(brnn, samples.getLast(), StepNetwork.TOTAL_QUANTILES);
      float[] strange =
          answer(brnn, StepSamples.of(LINKS, (_, _) -> 8), StepNetwork.TOTAL_QUANTILES);
      assertThat(strange[8] - strange[1], greaterThan(2 * (familiar[8] - familiar[1])));
    }
  }

  @Test
  void madeUpRoadWorksTeachThatASteadyExcessStays() {
    List<StepSample> samples =
        StepSamples.list(1000, 1, random -> StepSamples.of(LINKS, (_, _) -> random.nextGaussian()));
    Random random = new Random(2);
    StepSample works =
        StepSamples.of(LINKS, (link, _) -> (link == 0 ? 6 : 0) + random.nextGaussian());
    try (Inference dqr = train(new Dqr(settings(1, 0.5)), settings(1, 0.5), samples)) {
      assertThat((double) answer(dqr, works, StepNetwork.MEAN)[2], closeTo(6, 1.2));
    }
  }
}
