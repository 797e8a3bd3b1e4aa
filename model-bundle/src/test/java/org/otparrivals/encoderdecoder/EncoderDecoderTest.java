package org.otparrivals.encoderdecoder;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.lessThan;
import static org.otparrivals.graph.PlainLayers.add;
import static org.otparrivals.graph.PlainLayers.doubles;
import static org.otparrivals.graph.PlainLayers.join;
import static org.otparrivals.graph.PlainLayers.relu;
import static org.otparrivals.graph.PlainLayers.vector;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.otparrivals.correction.Corrections;
import org.otparrivals.graph.Example;
import org.otparrivals.graph.Floats;
import org.otparrivals.graph.Inference;
import org.otparrivals.graph.NetworkChecks;
import org.otparrivals.graph.PlainLayers;
import org.otparrivals.graph.SavedModels;
import org.otparrivals.training.Trainer;
import org.otparrivals.training.TrainerSettings;
import org.otparrivals.training.TrainingProgress;

@Tag("slow")
class EncoderDecoderTest {
  private static final int CHANNELS = 7;
  private static final int PREVIOUS_VEHICLE = 2;

  private static EncoderDecoder tiny(boolean bidirectional) {
    return new EncoderDecoder(
        new EncoderDecoderSettings(bidirectional, 3, 6, 3, 4, false, true), 2);
  }

  private static Example example(Random random, int links) {
    float[] weights = new float[links];
    Arrays.fill(weights, 1);
    return new Example(
        Map.of(
            TripLinks.BEHIND, NetworkChecks.gaussians(random, 3 * TripLinks.BEHIND_CHANNELS),
            TripLinks.AHEAD, NetworkChecks.gaussians(random, links * CHANNELS),
            TripLinks.LINK_COUNT, new float[] {links},
            TripLinks.CONTEXT, NetworkChecks.gaussians(random, 4),
            Corrections.DAY, NetworkChecks.gaussians(random, 2),
            Corrections.TARGET, NetworkChecks.gaussians(random, links),
            Corrections.WEIGHT, weights,
            Corrections.PROGRESS, new float[] {0}));
  }

  private static List<Example> ofLengths(int... lengths) {
    Random random = new Random(3);
    return Arrays.stream(lengths).mapToObj(links -> example(random, links)).toList();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void gradientsAreRightAndAnswersSurviveBatchingAndSaving(
      boolean bidirectional, @TempDir Path scratch) {
    NetworkChecks.assertSound(tiny(bidirectional), ofLengths(2, 4, 1, 4, 3), scratch);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void outputsAreThoseOfPlainLoopsOverEachTrip(boolean bidirectional) {
    Map<String, Floats> weights = NetworkChecks.randomWeights(tiny(bidirectional));
    try (Inference inference = SavedModels.freeze(tiny(bidirectional), weights)) {
      for (List<Example> batch : List.of(ofLengths(2, 6, 1, 6, 3), ofLengths(1, 3))) {
        float[][] answers = Example.answer(inference, batch, Corrections.OUTPUT);
        for (int row = 0; row < answers.length; row++) {
          float[] expected = plain(new PlainLayers(weights), batch.get(row), bidirectional);
          NetworkChecks.assertClose(
              "trip " + row, Arrays.copyOf(answers[row], expected.length), expected);
        }
      }
    }
  }

  @Test
  void onlyTheBidirectionalDecoderSeesCongestionFurtherDownTheRoute() {
    Random random = new Random(5);
    List<Example> examples = new ArrayList<>();
    for (int i = 0; i < 1500; i++) {
      Example trip = example(random, 4 + i % 3);
      float[] ahead = trip.get(TripLinks.AHEAD);
      IntStream.range(0, ahead.length)
          .filter(at -> at % CHANNELS != PREVIOUS_VEHICLE)
          .forEach(at -> ahead[at] = 0);
      float jam = ahead[2 * CHANNELS + PREVIOUS_VEHICLE];
      examples.add(
          trip.with(
              Map.of(Corrections.TARGET, new float[] {jam}, Corrections.WEIGHT, new float[] {1})));
    }
    Trainer trainer =
        new Trainer(
            "test", new TrainerSettings(400, 1000, 64, 0.02, 10, 1, 600), TrainingProgress.SILENT);
    List<Example> training = examples.subList(200, examples.size());
    assertThat(
        trainer.fit(tiny(true), training, examples.subList(0, 200)).validationLoss(),
        lessThan(0.15));
    assertThat(
        trainer.fit(tiny(false), training, examples.subList(0, 200)).validationLoss(),
        greaterThan(0.7));
  }

  @Test
  void theSmallestSettingsGiveASoundNetwork(@TempDir Path scratch) {
    Example trip = ofLengths(1).getFirst().with(Map.of(TripLinks.BEHIND, new float[] {1, 2, 3}));
    NetworkChecks.assertSound(
        new EncoderDecoder(new EncoderDecoderSettings(true, 1, 1, 1, 1, false, false), 2),
        List.of(trip),
        scratch);
  }

  @Test
  void bothFormsHaveAboutAsManyParameters() {
    ToDoubleFunction<Boolean> parameters =
        bidirectional -> {
          var settings = new EncoderDecoderSettings(bidirectional, 2, 2, 12, 16, true, false);
          return NetworkChecks.randomWeights(new EncoderDecoder(settings, 0)).values().stream()
              .mapToInt(weight -> weight.values().length)
              .sum();
        };
    assertThat(parameters.applyAsDouble(false) / parameters.applyAsDouble(true), closeTo(1, 0.02));
  }

  private static float[] plain(PlainLayers layers, Example trip, boolean bidirectional) {
    double[] encoded = new double[3];
    for (double[] link : PlainLayers.rows(trip.get(TripLinks.BEHIND), TripLinks.BEHIND_CHANNELS)) {
      encoded = gru(layers, "encoder", link, encoded);
    }
    double[] summary =
        relu(
            layers.dense(
                "summary",
                join(
                    encoded,
                    doubles(trip.get(TripLinks.CONTEXT)),
                    doubles(trip.get(Corrections.DAY)))));
    List<double[]> links =
        Arrays.stream(PlainLayers.rows(trip.get(TripLinks.AHEAD), CHANNELS))
            .map(link -> relu(add(layers.dense("link", link), layers.dense("trip", summary))))
            .toList();
    List<double[]> forward = walk(layers, "forward", links, summary);
    double[] corrections = new double[links.size()];
    for (int i = 0; i < corrections.length; i++) {
      double[] state =
          bidirectional
              ? join(
                  forward.get(i),
                  walk(layers, "backward", links.reversed(), summary).reversed().get(i))
              : forward.get(i);
      corrections[i] =
          layers.dense("excess", relu(add(layers.dense("hidden", state), links.get(i))))[0];
    }
    Arrays.parallelPrefix(corrections, Double::sum);
    return PlainLayers.floats(corrections);
  }

  private static List<double[]> walk(
      PlainLayers layers, String name, List<double[]> links, double[] summary) {
    List<double[]> states = new ArrayList<>();
    double[] state =
        Arrays.stream(layers.dense(name + "/start", summary)).map(Math::tanh).toArray();
    for (double[] link : links) {
      state = gru(layers, name, link, state);
      states.add(state);
    }
    return states;
  }

  private static double[] gru(PlainLayers layers, String name, double[] input, double[] state) {
    int width = state.length;
    double[] gates =
        Arrays.stream(
                add(
                    layers.dense(name + "/gates", input),
                    layers.product(name + "/gates/recurrent", state)))
            .map(x -> 1 / (1 + Math.exp(-x)))
            .toArray();
    double[] candidate =
        add(
            layers.dense(name + "/candidate", input),
            layers.product(
                name + "/candidate/recurrent", vector(width, i -> gates[width + i] * state[i])));
    return vector(width, i -> (1 - gates[i]) * state[i] + gates[i] * Math.tanh(candidate[i]));
  }
}
