package org.otparrivals.training;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.hamcrest.Matchers.not;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.otparrivals.graph.Example;
import org.otparrivals.graph.Inference;
import org.otparrivals.graph.Init;
import org.otparrivals.graph.Layers;
import org.otparrivals.graph.Learner;
import org.otparrivals.graph.Net;
import org.otparrivals.graph.Network;
import org.otparrivals.graph.NetworkChecks;
import org.otparrivals.graph.Node;
import org.otparrivals.graph.SavedModels;

class TrainerTest {
  private static final TrainerSettings QUICK = TrainerSettings.of(200, 1000, 32, 0.03);

  /** A small regression with dropout, noise and a moving average. */
  private record Regression() implements Network {
    @Override
    public Map<String, Node> outputs(Net net) {
      Node x = net.input("x", 2);
      Node hidden =
          Layers.dense("hidden", x.minus(net.movingAverage("mean", Init.ZEROS, x.mean(0))), 16)
              .tanh();
      return Map.of(
          "y",
          Layers.dense(
              "out", net.dropout(hidden, 0.02).plus(net.noiseLike(hidden).times(0.01)), 1));
    }

    @Override
    public Node loss(Net net, Map<String, Node> outputs) {
      return outputs.get("y").minus(net.input("target", 1)).square().meanAll();
    }
  }

  private static List<Example> examples(long seed, double slope) {
    Random random = new Random(seed);
    return Stream.generate(() -> NetworkChecks.gaussians(random, 2))
        .limit(200)
        .map(
            x ->
                new Example(
                    Map.of(
                        "x",
                        new float[] {x[0] + 5, x[1]},
                        "target",
                        new float[] {(float) (slope * (x[0] - x[1]))})))
        .toList();
  }

  private static Trained fit(TrainerSettings settings, double slope, double validationSlope) {
    return new Trainer("test", settings, TrainingProgress.SILENT)
        .fit(new Regression(), examples(1, slope), examples(2, validationSlope));
  }

  @Test
  void aNetworkWithNoiseAndStatisticsIsSound(@TempDir Path scratch) {
    NetworkChecks.assertSound(new Regression(), examples(1, 1).subList(0, 5), scratch);
  }

  @Test
  void aSeedGivesIdenticalWeightsThatFitTheData() {
    Trained first = fit(QUICK, 1, 1);
    Trained second = fit(QUICK, 1, 1);
    assertThat(first.validationLoss(), lessThan(0.2));
    assertThat((double) first.weights().get("mean").values()[0], closeTo(5, 0.3));
    first
        .weights()
        .forEach(
            (name, weight) -> assertThat(second.weights().get(name).values(), is(weight.values())));
    assertThat(fit(QUICK.withSeed(2), 1, 1).validationLoss(), not(first.validationLoss()));
  }

  @Test
  void validationThatOnlyGetsWorseStopsEarlyAndKeepsTheBestWeights() {
    Trained trained = fit(TrainerSettings.of(200, 1000, 32, 0.002), 1, -1);
    assertThat(trained.stoppedBy(), is("early stopping"));
    try (Learner learner = new Learner(new Regression(), 1, trained.weights())) {
      assertThat(
          learner.loss(Example.batch(examples(2, -1), learner.inputShapes())),
          closeTo(trained.validationLoss(), 1e-3));
    }
  }

  @Test
  void anInputThatNeverCameInTrainingIsIgnoredWhenItComes() {
    List<Example> firstOnly =
        examples(1, 1).stream()
            .map(one -> one.with(Map.of("x", new float[] {one.get("x")[0]})))
            .toList();
    Trained trained =
        new Trainer("test", QUICK, TrainingProgress.SILENT)
            .fit(new Regression(), firstOnly, firstOnly);
    try (Inference inference = SavedModels.freeze(new Regression(), trained.weights())) {
      float[][] answers =
          Example.answer(
              inference,
              Stream.of(0f, 3f).map(x -> new Example(Map.of("x", new float[] {4, x}))).toList(),
              "y");
      assertThat((double) answers[0][0], closeTo(-1, 0.4));
      assertThat((double) answers[1][0], closeTo(answers[0][0], 1e-5));
    }
  }

  @Test
  void aSpentTimeBudgetStopsAfterTheStepUnderWay() {
    Trained trained = fit(new TrainerSettings(200, 1000, 32, 0.03, 4, 1, 0), 1, 1);
    assertThat(trained.stoppedBy(), is("time budget"));
    assertThat(trained.steps(), is(1));
  }

  @Test
  void aLossThatIsNotANumberYieldsNoWeights() {
    assertThat(
        assertThrows(CannotTrainException.class, () -> fit(QUICK, Double.NaN, 1)).getMessage(),
        containsString("not a number"));
    assertThrows(CannotTrainException.class, () -> fit(QUICK, 1, Double.NaN));
  }
}
