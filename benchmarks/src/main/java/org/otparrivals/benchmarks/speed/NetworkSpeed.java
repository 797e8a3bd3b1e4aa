package org.otparrivals.benchmarks.speed;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.otparrivals.arrivalnet.ArrivalNet;
import org.otparrivals.arrivalnet.ArrivalNetSettings;
import org.otparrivals.arrivalnet.Backbone;
import org.otparrivals.arrivalnet.StopWindow;
import org.otparrivals.correction.Corrections;
import org.otparrivals.graph.Example;
import org.otparrivals.graph.Floats;
import org.otparrivals.graph.Inference;
import org.otparrivals.graph.Learner;
import org.otparrivals.graph.Network;
import org.otparrivals.graph.SavedModels;

/** Our ArrivalNet against the paper's literal form, on the same weights and inputs. */
final class NetworkSpeed {
  private static final int WINDOWS = 2048;
  private static final int ROUNDS = 7;
  private static final double TOLERATED_MINUTES = 1e-3;

  private NetworkSpeed() {}

  static ObjectNode measure() throws Exception {
    Network tuned = new ArrivalNet(ArrivalNetSettings.DEFAULT, Backbone.CNN, false, 0);
    Network literal = new ArrivalNet(ArrivalNetSettings.DEFAULT, Backbone.LITERAL_CNN, false, 0);
    Map<String, Floats> weights;
    try (Learner learner = new Learner(tuned, 1, Map.of())) {
      weights = learner.weights();
    }
    try (Inference ours = SavedModels.freeze(tuned, weights);
        Inference papers = SavedModels.freeze(literal, weights)) {
      List<Example> windows = randomWindows(ours.inputShapes());
      double difference = largestDifference(answer(ours, windows), answer(papers, windows));
      if (!(difference <= TOLERATED_MINUTES)) {
        throw new IllegalStateException("the two forms differ by " + difference);
      }
      Timings tunedTimes = new Timings();
      Timings literalTimes = new Timings();
      for (int round = 0; round < ROUNDS; round++) {
        tunedTimes.time(() -> answer(ours, windows));
        literalTimes.time(() -> answer(papers, windows));
      }
      return JsonNodeFactory.instance
          .objectNode()
          .put("tuned_vs_literal", Timings.round(literalTimes.median() / tunedTimes.median()))
          .put("tuned_windows_per_second", Math.round(WINDOWS / tunedTimes.median()))
          .put("largest_output_difference", difference);
    }
  }

  private static float[][] answer(Inference network, List<Example> windows) {
    return Example.answer(network, windows, Corrections.OUTPUT);
  }

  private static List<Example> randomWindows(Map<String, int[]> shapes) {
    SplittableRandom random = new SplittableRandom(1);
    List<Example> windows = new ArrayList<>();
    while (windows.size() < WINDOWS) {
      Map<String, float[]> arrays = new HashMap<>();
      new TreeMap<>(shapes)
          .forEach(
              (name, shape) -> {
                float[] values = new float[Floats.sizeOf(shape)];
                for (int i = 0; i < values.length; i++) {
                  values[i] = name.equals(StopWindow.KNOWN) ? 1 : (float) random.nextGaussian();
                }
                arrays.put(name, values);
              });
      windows.add(new Example(arrays));
    }
    return windows;
  }

  private static double largestDifference(float[][] one, float[][] other) {
    double largest = 0;
    for (int row = 0; row < one.length; row++) {
      for (int i = 0; i < one[row].length; i++) {
        largest = Math.max(largest, Math.abs(one[row][i] - other[row][i]));
      }
    }
    return largest;
  }
}
