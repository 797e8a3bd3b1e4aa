package org.otparrivals.steps;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.otparrivals.graph.Example;
import org.otparrivals.graph.Floats;

/** The networks' equations as loops over [step][link][channel], to check the graphs against. */
record PlainLoops(Map<String, Floats> weights, StepSettings settings, Example example) {
  float[] weight(String name) {
    return weights.get(name).values();
  }

  /** Short stretches are padded with zeros, as in a batch. */
  double[][][] input(String name, int steps, int channels) {
    float[] values = Arrays.copyOf(example.get(name), settings.links() * steps * channels);
    double[][][] input = new double[steps][settings.links()][channels];
    for (int i = 0; i < values.length; i++) {
      input[i / channels % steps][i / channels / steps][i % channels] = values[i];
    }
    return input;
  }

  /** The decoder's states, given what one layer of a given name and number does. */
  double[][][] encodeAndDecode(Layer layer) {
    double[][][] steps = input(StepLayout.PAST, settings.unrolledSteps(), StepLayout.PAST_CHANNELS);
    for (int i = 0; i < settings.kernels().size(); i++) {
      steps = layer.apply("encoder" + i, settings.kernels().get(i), steps);
    }
    double[][] summary = steps[steps.length - 1];
    steps = input(StepLayout.AHEAD, 3, StepLayout.AHEAD_CHANNELS);
    for (double[][] step : steps) {
      Arrays.setAll(
          step, link -> com.google.common.primitives.Doubles.concat(summary[link], step[link]));
    }
    for (int i = 0; i < settings.kernels().size(); i++) {
      steps = layer.apply("decoder" + i, settings.kernels().get(i), steps);
    }
    return steps;
  }

  interface Layer {
    double[][][] apply(String name, int kernel, double[][][] steps);
  }

  double[][][] convLstm(String name, int kernel, double[][][] steps) {
    return lstm(
        steps, kernel, weight(name + "/input"), weight(name + "/state"), weight(name + "/bias"));
  }

  double[][][] lstm(double[][][] steps, int kernel, float[] input, float[] state, float[] bias) {
    int links = settings.links();
    int n = settings.filters();
    double[][][] states = new double[steps.length][links][n];
    double[][] cell = new double[links][n];
    for (int t = 0; t < steps.length; t++) {
      for (int link = 0; link < links; link++) {
        double[] gates = new double[4 * n];
        Arrays.setAll(gates, gate -> bias[gate]);
        for (int tap = 0; tap < kernel; tap++) {
          int from = link + tap - (kernel - 1) / 2;
          if (from >= 0 && from < links) {
            addProduct(gates, steps[t][from], input, tap);
            addProduct(gates, t == 0 ? new double[n] : states[t - 1][from], state, tap);
          }
        }
        for (int i = 0; i < n; i++) {
          cell[link][i] =
              sigmoid(gates[n + i] + 1) * cell[link][i]
                  + sigmoid(gates[i]) * Math.tanh(gates[2 * n + i]);
          states[t][link][i] = sigmoid(gates[3 * n + i]) * Math.tanh(cell[link][i]);
        }
      }
    }
    return states;
  }

  double[][][] batchNorm(String name, double[][][] steps) {
    for (double[][] step : steps) {
      for (double[] x : step) {
        Arrays.setAll(
            x,
            i ->
                (x[i] - weight(name + "/mean")[i])
                        / Math.sqrt(weight(name + "/variance")[i] + 1e-3)
                        * weight(name + "/gain")[i]
                    + weight(name + "/shift")[i]);
      }
    }
    return steps;
  }

  double[] dense(String name, double[] x) {
    return dense(x, weight(name + "/kernel"), weight(name + "/bias"));
  }

  static double[] dense(double[] x, float[] kernel, float[] bias) {
    double[] y = IntStream.range(0, bias.length).mapToDouble(i -> bias[i]).toArray();
    addProduct(y, x, kernel, 0);
    return y;
  }

  double mean(double[] head, int step, int link) {
    double[] shortcuts = input(StepLayout.SHORTCUTS, 3, StepLayout.SHORTCUT_CHANNELS)[step][link];
    return head[0]
        + IntStream.range(0, shortcuts.length).mapToDouble(i -> head[1 + i] * shortcuts[i]).sum();
  }

  static double softplus(double x) {
    return Math.log1p(Math.exp(x));
  }

  private static void addProduct(double[] sums, double[] x, float[] kernel, int tap) {
    for (int in = 0; in < x.length; in++) {
      for (int out = 0; out < sums.length; out++) {
        sums[out] += x[in] * kernel[(tap * x.length + in) * sums.length + out];
      }
    }
  }

  private static double sigmoid(double x) {
    return 1 / (1 + Math.exp(-x));
  }
}
