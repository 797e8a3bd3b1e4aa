package org.otparrivals.arrivalnet;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.lessThan;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.otparrivals.correction.Corrections;
import org.otparrivals.graph.Example;
import org.otparrivals.graph.Floats;
import org.otparrivals.graph.Inference;
import org.otparrivals.graph.Learner;
import org.otparrivals.graph.Network;
import org.otparrivals.graph.NetworkChecks;
import org.otparrivals.graph.PlainLayers;
import org.otparrivals.graph.SavedModels;
import org.otparrivals.training.Trainer;
import org.otparrivals.training.TrainerSettings;
import org.otparrivals.training.TrainingProgress;

@Tag("slow")
class ArrivalNetTest {
  /** Eleven steps fold into periods 11, 5, 3, 2 and 2, nearly all with padding. */
  private static final ArrivalNetSettings TINY =
      new ArrivalNetSettings(6, 5, 4, 2, 3, 3, 2, 2, 8, false, true);

  private static final ArrivalNetSettings SMALL =
      new ArrivalNetSettings(4, 2, 8, 1, 2, 2, 2, 1, 16, false, true);

  private static List<Example> randomExamples(ArrivalNetSettings settings) {
    Random random = new Random(3);
    List<Example> examples = new ArrayList<>();
    for (int padded = 0; padded < 4; padded++) {
      Map<String, float[]> arrays = new HashMap<>();
      Map.of(
              StopWindow.WINDOW,
              5 * settings.stopsBehind(),
              StopWindow.CONTEXT,
              StopWindow.contextSize(settings),
              Corrections.DAY,
              2,
              StopWindow.USUAL_DELAY,
              settings.stopsAhead(),
              StopWindow.AHEAD,
              3 * StopWindow.AHEAD_CHANNELS,
              Corrections.TARGET,
              3)
          .entrySet()
          .stream()
          .sorted(Map.Entry.comparingByKey())
          .forEach(
              input ->
                  arrays.put(input.getKey(), NetworkChecks.gaussians(random, input.getValue())));
      float[] known = new float[settings.stopsBehind()];
      Arrays.fill(known, padded, known.length, 1);
      examples.add(
          new Example(arrays)
              .with(
                  Map.of(
                      StopWindow.KNOWN,
                      known,
                      Corrections.WEIGHT,
                      new float[] {1, 0, 1},
                      Corrections.PROGRESS,
                      new float[] {0.3f})));
    }
    return examples;
  }

  private static float[][] answer(
      Network network, Map<String, Floats> weights, List<Example> examples) {
    try (Inference inference = SavedModels.freeze(network, weights)) {
      return Example.answer(inference, examples, Corrections.OUTPUT);
    }
  }

  /** A window of {@link #SMALL} with these delays, followed by a steady delay. */
  private static Example window(double[] delays, double next) {
    float[] window = new float[5 * delays.length];
    IntStream.range(0, delays.length)
        .forEach(stop -> window[5 * stop + StopWindow.DELAY_CHANNEL] = (float) delays[stop]);
    float[] none = {};
    return new Example(
        Map.of(
            StopWindow.WINDOW,
            window,
            StopWindow.KNOWN,
            new float[] {1, 1, 1, 1},
            StopWindow.CONTEXT,
            none,
            StopWindow.USUAL_DELAY,
            none,
            Corrections.TARGET,
            new float[] {(float) next, (float) next},
            Corrections.WEIGHT,
            new float[] {1, 1},
            Corrections.PROGRESS,
            none));
  }

  private static double lossAfterTraining(Network network, List<Example> examples, int steps) {
    return new Trainer("test", TrainerSettings.of(steps, 1000, 64, 0.02), TrainingProgress.SILENT)
        .fit(network, examples.subList(100, examples.size()), examples.subList(0, 100))
        .validationLoss();
  }

  @ParameterizedTest
  @CsvSource({"CNN,false", "CNN,true", "SWIN,false", "SWIN,true"})
  void gradientsAreRightAndAnswersSurviveBatchingAndSaving(
      Backbone backbone, boolean recovers, @TempDir Path scratch) {
    var settings = new ArrivalNetSettings(6, 5, 4, 2, 3, 3, 2, 2, 8, !recovers, true);
    NetworkChecks.assertSound(
        new ArrivalNet(settings, backbone, recovers, 2), randomExamples(settings), scratch);
  }

  @ParameterizedTest
  @CsvSource({
    "CNN,false,2",
    "CNN,true,2",
    "LITERAL_CNN,false,2",
    "SWIN,false,2",
    "SWIN,true,2",
    "SWIN,true,3"
  })
  void outputsAreThoseOfThePapersEquations(Backbone backbone, boolean recovers, int swinWindow) {
    ArrivalNet network =
        new ArrivalNet(
            new ArrivalNetSettings(6, 5, 4, 2, 3, 3, swinWindow, 2, 8, false, true),
            backbone,
            recovers,
            2);
    Map<String, Floats> weights = NetworkChecks.randomWeights(network);
    List<Example> examples = randomExamples(TINY);
    float[][] answers = answer(network, weights, examples);
    for (int row = 0; row < answers.length; row++) {
      NetworkChecks.assertClose(
          "example " + row,
          answers[row],
          new PlainArrivalNet(network, weights, examples.get(row)).corrections());
    }
  }

  @Test
  void theMatrixFormEqualsTheLiteralOneAtFullSize() {
    var settings = ArrivalNetSettings.DEFAULT;
    Map<String, Floats> weights;
    try (Learner learner =
        new Learner(new ArrivalNet(settings, Backbone.CNN, false, 2), 1, Map.of())) {
      weights = learner.weights();
    }
    float[][] fast =
        answer(new ArrivalNet(settings, Backbone.CNN, false, 2), weights, randomExamples(settings));
    float[][] literal =
        answer(
            new ArrivalNet(settings, Backbone.LITERAL_CNN, false, 2),
            weights,
            randomExamples(settings));
    IntStream.range(0, fast.length)
        .forEach(row -> NetworkChecks.assertClose("example " + row, fast[row], literal[row]));
  }

  @ParameterizedTest
  @EnumSource(names = {"CNN", "SWIN"})
  void theSmallestSettingsGiveASoundNetwork(Backbone backbone, @TempDir Path scratch) {
    float[] one = {1};
    Map<String, float[]> arrays = new HashMap<>();
    Stream.of(
            StopWindow.WINDOW,
            StopWindow.KNOWN,
            StopWindow.CONTEXT,
            StopWindow.AHEAD,
            Corrections.TARGET,
            Corrections.WEIGHT)
        .forEach(name -> arrays.put(name, one));
    arrays.put(Corrections.PROGRESS, new float[0]);
    var settings = new ArrivalNetSettings(1, 1, 1, 1, 1, 1, 1, 1, 1, true, false);
    NetworkChecks.assertSound(
        new ArrivalNet(settings, backbone, true, 0), List.of(new Example(arrays)), scratch);
  }

  @Test
  void aConstantWindowKeepsItsDelay() {
    ArrivalNet network = new ArrivalNet(SMALL, Backbone.CNN, false, 0);
    float[] answer =
        answer(
            network,
            NetworkChecks.randomWeights(network),
            List.of(window(new double[] {3, 3, 3, 3}, 0)))[0];
    assertThat((double) answer[0], closeTo(3, 0.1));
  }

  /**
   * Without its 2D blocks the network is linear in the normalised window, and so blind to a swing's
   * size.
   */
  @ParameterizedTest
  @EnumSource(names = {"CNN", "SWIN"})
  void theBlocksLearnFromTheSwingBetweenPeriods(Backbone backbone) {
    Random random = new Random(5);
    List<Example> examples = new ArrayList<>();
    double swings = 0;
    double crossed = 0;
    double variances = 0;
    for (int i = 0; i < 1000; i++) {
      double[] delays = PlainLayers.doubles(NetworkChecks.gaussians(random, 4));
      double mean = Arrays.stream(delays).average().orElseThrow();
      double variance =
          Arrays.stream(delays)
              .map(delay -> (delay - mean) * (delay - mean))
              .average()
              .orElseThrow();
      double swing = Math.abs(delays[3] - delays[1]);
      examples.add(window(delays, mean + swing));
      swings += swing * swing;
      crossed += swing * Math.sqrt(variance);
      variances += variance;
    }
    double bestWithoutBlocks = (swings - crossed * crossed / variances) / examples.size();
    assertThat(
        lossAfterTraining(new ArrivalNet(SMALL, backbone, false, 0), examples, 250),
        lessThan(bestWithoutBlocks / 3));
  }

  @ParameterizedTest
  @EnumSource(names = {"CNN", "SWIN"})
  void onlyNsatpTellsApartWindowsThatDifferInScaleAndLevel(Backbone backbone) {
    Example slipping = window(new double[] {-1, 1, -1, 1}, 2);
    Example recovering = window(new double[] {4, 8, 4, 8}, 2);
    List<Example> examples =
        IntStream.range(0, 200).mapToObj(i -> i % 2 == 0 ? slipping : recovering).toList();
    assertThat(
        lossAfterTraining(new ArrivalNet(SMALL, backbone, false, 0), examples, 80),
        greaterThan(6.0));
    assertThat(
        lossAfterTraining(new ArrivalNet(SMALL, backbone, true, 0), examples, 80), lessThan(0.1));
  }
}
