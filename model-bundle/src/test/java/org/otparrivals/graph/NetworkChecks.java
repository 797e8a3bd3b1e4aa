package org.otparrivals.graph;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.is;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;

/** What every network must pass. The examples need the loss's inputs too. */
public final class NetworkChecks {
  private static final double NUDGE = 2e-3;

  private NetworkChecks() {}

  /** Gradients, alone against in a batch, and save and load. */
  public static void assertSound(Network network, List<Example> examples, Path scratch) {
    Map<String, Floats> weights = randomWeights(network);
    assertGradientsMatchFiniteDifferences(network, weights, examples);
    SavedModels.write(network, weights, scratch);
    try (Inference frozen = SavedModels.freeze(network, weights);
        Inference loaded = SavedModels.open(scratch)) {
      Map<String, Floats> together = frozen.run(Example.batch(examples, frozen.inputShapes()));
      Map<String, Floats> reloaded = loaded.run(Example.batch(examples, loaded.inputShapes()));
      together.forEach(
          (name, output) -> {
            assertThat(
                name + " after save and load", reloaded.get(name).values(), is(output.values()));
            for (int row = 0; row < examples.size(); row++) {
              assertClose(
                  name + " alone",
                  Example.answer(frozen, List.of(examples.get(row)), name)[0],
                  output.row(row));
            }
          });
    }
  }

  /** The starting weights, disturbed so that no bias or layer is left at zero. */
  public static Map<String, Floats> randomWeights(Network network) {
    try (Learner learner = new Learner(network, 7, Map.of())) {
      Random random = new Random(7);
      Map<String, Floats> weights = learner.weights();
      for (Floats weight : weights.values()) {
        for (int i = 0; i < weight.values().length; i++) {
          weight.values()[i] += (float) (0.1 * random.nextGaussian());
        }
      }
      return weights;
    }
  }

  public static float[] gaussians(Random random, int count) {
    float[] values = new float[count];
    for (int i = 0; i < count; i++) {
      values[i] = (float) random.nextGaussian();
    }
    return values;
  }

  public static void assertClose(String what, float[] actual, float[] expected) {
    assertThat(what, actual.length, is(expected.length));
    for (int i = 0; i < actual.length; i++) {
      assertThat(
          what + "[" + i + "]",
          (double) actual[i],
          closeTo(expected[i], 2e-4 * (1 + Math.abs(expected[i]))));
    }
  }

  /** Nudges each weight along its own gradient and along a random direction. */
  public static void assertGradientsMatchFiniteDifferences(
      Network network, Map<String, Floats> weights, List<Example> examples) {
    try (Learner learner = new Learner(network, 7, weights)) {
      Map<String, Floats> batch = Example.batch(examples, learner.inputShapes());
      Random random = new Random(7);
      double loss = learner.loss(batch);
      // Float32 rounding of the loss, magnified by the division by the nudge.
      double rounding = 4e-7 * Math.max(1, Math.abs(loss)) / NUDGE;
      learner
          .gradients(batch)
          .forEach(
              (name, gradient) -> {
                float[] slopes = gradient.values();
                double length = Math.sqrt(dot(slopes, slopes));
                for (float[] direction : List.of(slopes, gaussians(random, slopes.length))) {
                  double step = NUDGE / Math.max(1e-12, Math.sqrt(dot(direction, direction)));
                  double above =
                      learner.lossWith(
                          batch, Map.of(name, moved(weights.get(name), direction, step)));
                  double below =
                      learner.lossWith(
                          batch, Map.of(name, moved(weights.get(name), direction, -step)));
                  // A ReLU's kink or a change of period within the nudge spoils one side only.
                  assertThat(
                      "gradient of " + name,
                      List.of(
                          (above - below) / (2 * NUDGE),
                          (above - loss) / NUDGE,
                          (loss - below) / NUDGE),
                      hasItem(
                          closeTo(
                              dot(slopes, direction) * step / NUDGE, 0.03 * length + rounding)));
                }
              });
    }
  }

  private static Floats moved(Floats weight, float[] direction, double step) {
    float[] values = weight.values().clone();
    for (int i = 0; i < values.length; i++) {
      values[i] += (float) (step * direction[i]);
    }
    return new Floats(values, weight.shape());
  }

  private static double dot(float[] a, float[] b) {
    return IntStream.range(0, a.length).mapToDouble(i -> (double) a[i] * b[i]).sum();
  }
}
