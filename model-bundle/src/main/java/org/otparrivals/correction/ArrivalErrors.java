package org.otparrivals.correction;

import java.util.List;
import java.util.Map;
import org.otparrivals.graph.Example;
import org.otparrivals.graph.Floats;
import org.otparrivals.graph.Inference;
import org.otparrivals.graph.Network;
import org.otparrivals.graph.SavedModels;

/**
 * A network's errors over every observed arrival of some examples.
 *
 * @param usualMaeSeconds that of the usual times uncorrected, on the same arrivals
 */
public record ArrivalErrors(double maeSeconds, double rmseSeconds, double usualMaeSeconds) {
  public static ArrivalErrors measure(
      Network network, Map<String, Floats> weights, List<Example> examples) {
    float[][] answers;
    try (Inference inference = SavedModels.freeze(network, weights)) {
      answers = Example.answer(inference, examples, Corrections.OUTPUT);
    }
    double absolute = 0;
    double squared = 0;
    double usual = 0;
    long count = 0;
    for (int row = 0; row < answers.length; row++) {
      Example example = examples.get(row);
      float[] targets = example.get(Corrections.TARGET);
      float[] known = example.get(Corrections.WEIGHT);
      double driven = example.get(Corrections.PROGRESS)[0] * answers[row][0];
      for (int i = 0; i < Math.min(targets.length, answers[row].length); i++) {
        if (known[i] > 0) {
          double error = targets[i] - answers[row][i] + driven;
          absolute += Math.abs(error);
          squared += error * error;
          usual += Math.abs(targets[i]);
          count++;
        }
      }
    }
    double unit = Corrections.UNIT_SECONDS;
    return new ArrivalErrors(
        unit * absolute / count, unit * Math.sqrt(squared / count), unit * usual / count);
  }
}
