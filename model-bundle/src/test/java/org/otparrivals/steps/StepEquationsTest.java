package org.otparrivals.steps;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.otparrivals.steps.PlainLoops.softplus;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.otparrivals.graph.Example;
import org.otparrivals.graph.Floats;
import org.otparrivals.graph.Inference;
import org.otparrivals.graph.Learner;
import org.otparrivals.graph.Network;
import org.otparrivals.graph.NetworkChecks;
import org.otparrivals.graph.SavedModels;

@Tag("slow")
class StepEquationsTest {
  /** An even kernel, as the paper's 10, pads unevenly. */
  private static final StepSettings SETTINGS =
      new StepSettings(4, 3, 2, List.of(4, 1), 0.1, true, 0);

  private static final List<Example> EXAMPLES =
      StepSamples.list(4, 1, random -> StepSamples.of(4, (_, _) -> random.nextGaussian())).stream()
          .map(SETTINGS.layout()::describe)
          .toList();

  @TempDir Path scratch;

  private static PlainLoops loops(Network network) {
    return new PlainLoops(NetworkChecks.randomWeights(network), SETTINGS, EXAMPLES.getFirst());
  }

  private static void assertOutput(
      Network network, PlainLoops loops, String output, float[] expected) {
    try (Inference inference = SavedModels.freeze(network, loops.weights())) {
      NetworkChecks.assertClose(
          output, Example.answer(inference, List.of(loops.example()), output)[0], expected);
    }
  }

  @Test
  void gradientsBatchesAndSavingAreSound() {
    List<Example> withAShortStretch = new ArrayList<>(EXAMPLES);
    withAShortStretch.add(
        SETTINGS.layout().describe(StepSamples.of(2, (link, step) -> Math.sin(link + step))));
    for (Network network :
        List.of(new ConvLstm(SETTINGS), new Dqr(SETTINGS), new Brnn(SETTINGS, 500))) {
      NetworkChecks.assertSound(
          network, withAShortStretch, scratch.resolve(network.getClass().getSimpleName()));
    }
  }

  @Test
  void convLstmAgreesWithPlainLoops() {
    Network network = new ConvLstm(SETTINGS);
    PlainLoops loops = loops(network);
    double[][][] states =
        loops.encodeAndDecode(
            (name, kernel, steps) ->
                loops.convLstm(name, kernel, loops.batchNorm(name + "/norm", steps)));
    float[] means = new float[12];
    for (int i = 0; i < means.length; i++) {
      means[i] = (float) loops.mean(loops.dense("mean", states[i % 3][i / 3]), i % 3, i / 3);
    }
    assertOutput(network, loops, StepNetwork.MEAN, means);
  }

  @Test
  void dqrAgreesWithPlainLoops() {
    Network network = new Dqr(SETTINGS);
    PlainLoops loops = loops(network);
    double[][][] states = loops.encodeAndDecode(loops::convLstm);
    float[] quantiles = new float[120];
    float[] totals = new float[30];
    for (int step = 0; step < 3; step++) {
      double sum = 0;
      double variance = 1;
      double[] pooled = new double[2];
      for (int link = 0; link < 4; link++) {
        double[] state = states[step][link];
        double mean = loops.mean(loops.dense("mean", state), step, link);
        double[] offsets = ascending(loops.dense("quantiles", state));
        for (int level = 0; level < 10; level++) {
          quantiles[(link * 3 + step) * 10 + level] = (float) (mean + offsets[level]);
        }
        sum += mean * StepSamples.SCALE;
        variance += Math.pow((offsets[9] - offsets[0]) * StepSamples.SCALE / 3.92, 2);
        Arrays.setAll(
            pooled, i -> pooled[i] + state[i] * StepSamples.SCALE / (4 * StepSamples.SCALE + 1));
      }
      double[] shape = ascending(loops.dense("total", pooled));
      for (int level = 0; level < 10; level++) {
        totals[step * 10 + level] = (float) (sum + Math.sqrt(variance) * shape[level]);
      }
    }
    assertOutput(network, loops, Dqr.QUANTILES, quantiles);
    assertOutput(network, loops, StepNetwork.TOTAL_QUANTILES, totals);
  }

  private static double[] ascending(double[] raw) {
    double[] values = new double[raw.length];
    Arrays.setAll(
        values, i -> i == 0 ? -softplus(raw[0] + 2) : values[i - 1] + softplus(raw[i] - 0.6));
    return values;
  }

  @Test
  void brnnAgreesWithPlainLoopsOverItsDraws() {
    Network network = new Brnn(SETTINGS, 500);
    PlainLoops loops = loops(network);
    loops
        .weights()
        .forEach(
            (name, weight) -> {
              if (name.endsWith("/rho")) {
                Arrays.fill(weight.values(), -1.5f);
              }
            });
    float[] means = new float[12];
    double[] squares = new double[3];
    double[] sums = new double[3];
    for (int draw = 0; draw < Brnn.SERVED_DRAWS; draw++) {
      Function<String, float[]> drawn = drawn(loops, draw);
      double[][][] states =
          loops.encodeAndDecode(
              (name, _, steps) ->
                  loops.lstm(
                      steps,
                      1,
                      drawn.apply(name + "/input/kernel"),
                      drawn.apply(name + "/state"),
                      drawn.apply(name + "/input/bias")));
      for (int step = 0; step < 3; step++) {
        double total = 0;
        for (int link = 0; link < 4; link++) {
          double[] head =
              PlainLoops.dense(
                  states[step][link], drawn.apply("head/kernel"), drawn.apply("head/bias"));
          means[link * 3 + step] += (float) (loops.mean(head, step, link) / Brnn.SERVED_DRAWS);
          total += loops.mean(head, step, link) * StepSamples.SCALE;
          squares[step] +=
              Math.pow((softplus(head[9]) + Brnn.LEAST_NOISE) * StepSamples.SCALE, 2)
                  / Brnn.SERVED_DRAWS;
        }
        sums[step] += total / Brnn.SERVED_DRAWS;
        squares[step] += total * total / Brnn.SERVED_DRAWS;
      }
    }
    float[] totals = new float[30];
    for (int i = 0; i < totals.length; i++) {
      double deviation = Math.sqrt(1 + squares[i / 10] - sums[i / 10] * sums[i / 10]);
      totals[i] = (float) (sums[i / 10] + deviation * Brnn.NORMAL_SCORES.get(i % 10));
    }
    assertOutput(network, loops, StepNetwork.MEAN, means);
    assertOutput(network, loops, StepNetwork.TOTAL_QUANTILES, totals);
  }

  private static Function<String, float[]> drawn(PlainLoops loops, int draw) {
    return name -> {
      float[] weights = loops.weight(name + "/mu").clone();
      float[] noise = BayesianWeights.fixedNoise(name, Brnn.SERVED_DRAWS, weights.length);
      for (int i = 0; i < weights.length; i++) {
        weights[i] +=
            (float) (softplus(loops.weight(name + "/rho")[i]) * noise[draw * weights.length + i]);
      }
      return weights;
    };
  }

  @Test
  void brnnLossHoldsTheScaleMixturePrior() {
    Map<String, Floats> weights = NetworkChecks.randomWeights(new Brnn(SETTINGS, 1));
    double divergence = 0;
    for (Map.Entry<String, Floats> weight : weights.entrySet()) {
      for (float w : weight.getValue().values()) {
        divergence -=
            weight.getKey().endsWith("/rho")
                ? Math.log(softplus(w))
                : Math.log(
                    0.5 * Math.exp(-w * w / 2) + 0.5 / 0.05 * Math.exp(-w * w / (2 * 0.05 * 0.05)));
      }
    }
    assertThat(
        loss(new Brnn(SETTINGS, 100), weights) - loss(new Brnn(SETTINGS, 200), weights),
        closeTo(divergence / 200, 1e-3));
  }

  private static double loss(Network network, Map<String, Floats> weights) {
    try (Learner learner = new Learner(network, 1, weights)) {
      return learner.loss(Example.batch(EXAMPLES, learner.inputShapes()));
    }
  }
}
