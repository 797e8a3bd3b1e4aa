package org.otparrivals.arrivalnet;

import static org.otparrivals.graph.PlainLayers.add;
import static org.otparrivals.graph.PlainLayers.doubles;
import static org.otparrivals.graph.PlainLayers.join;
import static org.otparrivals.graph.PlainLayers.matrix;
import static org.otparrivals.graph.PlainLayers.relu;
import static org.otparrivals.graph.PlainLayers.scaled;
import static org.otparrivals.graph.PlainLayers.softmax;
import static org.otparrivals.graph.PlainLayers.vector;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.otparrivals.correction.Corrections;
import org.otparrivals.graph.Example;
import org.otparrivals.graph.Floats;
import org.otparrivals.graph.PlainLayers;

/**
 * The papers' form of ArrivalNet and NSATP for one example, in loops written from the equations.
 */
final class PlainArrivalNet {
  private final ArrivalNet network;
  private final ArrivalNetSettings settings;
  private final PlainLayers layers;
  private final Example example;
  private final double[][] window;
  private final float[] known;
  private final double[] mean;
  private final double[] deviation;
  private final int length;
  private final int width;

  PlainArrivalNet(ArrivalNet network, Map<String, Floats> weights, Example example) {
    this.network = network;
    this.example = example;
    settings = network.settings();
    layers = new PlainLayers(weights);
    length = settings.length();
    width = settings.width();
    window = PlainLayers.rows(example.get(StopWindow.WINDOW), StopWindow.CHANNELS);
    known = example.get(StopWindow.KNOWN);
    mean = vector(StopWindow.CHANNELS, c -> overKnownStops(stop -> window[stop][c]));
    deviation =
        vector(
            StopWindow.CHANNELS,
            c ->
                Math.sqrt(
                    overKnownStops(stop -> Math.pow(window[stop][c] - mean[c], 2))
                        + ArrivalNet.LEAST_VARIANCE));
  }

  float[] corrections() {
    double[][] x = embed();
    for (int block = 0; block < settings.blocks(); block++) {
      x = block("block" + block, x);
    }
    double[] answer = new double[settings.stopsAhead()];
    for (int i = 0; i < answer.length; i++) {
      int t = settings.stopsBehind() + i;
      double[] row = x[t];
      if (network.recovers()) {
        int from = network.backbone() == Backbone.SWIN ? 0 : t * width;
        row =
            add(
                scaled(row, scale("recovery")),
                Arrays.copyOfRange(shift("recovery"), from, from + width));
      }
      answer[i] =
          layers.dense("output", row)[0] * deviation[2]
              + mean[2]
              - example.get(StopWindow.USUAL_DELAY)[i];
    }
    return PlainLayers.floats(answer);
  }

  private double overKnownStops(IntToDoubleFunction value) {
    return IntStream.range(0, known.length)
        .filter(stop -> known[stop] > 0)
        .mapToDouble(value)
        .average()
        .orElseThrow();
  }

  private double[][] embed() {
    int behind = settings.stopsBehind();
    double[] context =
        join(doubles(example.get(StopWindow.CONTEXT)), doubles(example.get(Corrections.DAY)));
    IntFunction<double[]> features =
        t ->
            t < 0 || t >= behind
                ? new double[6 + context.length]
                : join(
                    vector(5, c -> known[t] * (window[t][c] - mean[c]) / deviation[c]),
                    new double[] {known[t]},
                    context);
    double[][] encoded =
        matrix(
            behind,
            t ->
                add(
                    layers.dense(
                        "value",
                        join(features.apply(t - 1), features.apply(t), features.apply(t + 1))),
                    vector(
                        width,
                        c ->
                            c % 2 == 0
                                ? Math.sin(t / Math.pow(2 * behind, c / (double) width))
                                : Math.cos(t / Math.pow(2 * behind, (c - 1.0) / width)))));
    return matrix(
        length,
        t ->
            vector(
                width, c -> layers.dense("stretch", vector(behind, from -> encoded[from][c]))[t]));
  }

  private double[][] block(String name, double[][] x) {
    int[] strongest =
        IntStream.rangeClosed(1, length / 2)
            .boxed()
            .sorted(Comparator.comparingDouble(f -> -amplitude(x, f)))
            .limit(settings.periods())
            .mapToInt(f -> f)
            .toArray();
    double[] shares = softmax(vector(strongest.length, j -> amplitude(x, strongest[j])));
    double[][] sum = x.clone();
    for (int j = 0; j < strongest.length; j++) {
      int period = length / strongest[j];
      double[][] seen =
          network.backbone() == Backbone.SWIN
              ? swinLayer(
                  name + "/shifted",
                  swinLayer(name + "/window", x, period, 0),
                  period,
                  settings.window() / 2)
              : inception(name, x, period);
      for (int t = 0; t < length; t++) {
        sum[t] = add(sum[t], scaled(seen[t], shares[j]));
      }
    }
    return sum;
  }

  private double amplitude(double[][] x, int frequency) {
    double total = 0;
    for (int c = 0; c < width; c++) {
      double real = 0;
      double imaginary = 0;
      for (int t = 0; t < length; t++) {
        real += x[t][c] * Math.cos(2 * Math.PI * frequency * t / length);
        imaginary -= x[t][c] * Math.sin(2 * Math.PI * frequency * t / length);
      }
      total += Math.hypot(real, imaginary);
    }
    return total / width;
  }

  private double[][] inception(String name, double[][] x, int period) {
    double[][] image =
        matrix(Math.ceilDiv(length, period) * period, t -> t < length ? x[t] : new double[width]);
    double[][] hidden =
        matrix(image.length, t -> relu(convolve(name + "/layer0", image, period, t)));
    return matrix(length, t -> convolve(name + "/layer1", hidden, period, t));
  }

  private double[] convolve(String name, double[][] image, int period, int cell) {
    double[] y = doubles(layers.get(name + "/bias"));
    for (int side = 1; side < 2 * settings.kernels(); side += 2) {
      float[] kernel = layers.get(name + "/kernel" + side);
      for (int tap = 0; tap < side * side; tap++) {
        int row = cell / period + tap / side - side / 2;
        int column = cell % period + tap % side - side / 2;
        if (row >= 0 && row < image.length / period && column >= 0 && column < period) {
          for (int i = 0; i < width * width; i++) {
            y[i % width] +=
                image[row * period + column][i / width] * kernel[tap * width * width + i];
          }
        }
      }
    }
    return y;
  }

  /**
   * Rolls the padded image, cuts it into windows, and masks the cells that the roll brought
   * together.
   */
  private double[][] swinLayer(String name, double[][] x, int period, int shift) {
    int side = settings.window();
    int rows = Math.ceilDiv(Math.ceilDiv(length, period), side) * side;
    int columns = Math.ceilDiv(period, side) * side;
    double[][] y = new double[length][];
    for (int top = 0; top < rows; top += side) {
      for (int left = 0; left < columns; left += side) {
        int[] stops = new int[side * side];
        int[] regions = new int[stops.length];
        for (int cell = 0; cell < stops.length; cell++) {
          int row = top + cell / side + shift;
          int column = left + cell % side + shift;
          int stop = row % rows * period + column % columns;
          stops[cell] = column % columns < period && stop < length ? stop : -1;
          regions[cell] = 2 * (row / rows) + column / columns;
        }
        for (int cell = 0; cell < stops.length; cell++) {
          if (stops[cell] >= 0) {
            double[] attended = add(x[stops[cell]], attend(name, x, stops, regions, cell));
            double[] hidden =
                relu(layers.dense(name + "/mlp1", layers.layerNorm(name + "/norm2", attended)));
            y[stops[cell]] = add(attended, layers.dense(name + "/mlp2", hidden));
          }
        }
      }
    }
    return y;
  }

  private double[] attend(String name, double[][] x, int[] stops, int[] regions, int cell) {
    int depth = width / settings.heads();
    Function<String, double[][]> project =
        part ->
            matrix(
                stops.length,
                i ->
                    layers.dense(
                        name + part, layers.layerNorm(name + "/norm1", x[Math.max(0, stops[i])])));
    double[] query = project.apply("/query")[cell];
    double[][] keys = project.apply("/key");
    double[][] values = project.apply("/value");
    double[] mixed = new double[width];
    for (int head = 0; head < settings.heads(); head++) {
      int from = head * depth;
      double[] attention =
          softmax(
              vector(
                  stops.length,
                  other -> {
                    double score =
                        IntStream.range(from, from + depth)
                            .mapToDouble(c -> query[c] * keys[other][c])
                            .sum();
                    score =
                        network.recovers()
                            ? scale("attention") * score + shift("attention")[other]
                            : score;
                    return stops[other] < 0 || regions[other] != regions[cell]
                        ? Double.NEGATIVE_INFINITY
                        : score / Math.sqrt(depth);
                  }));
      for (int c = from; c < from + depth; c++) {
        for (int other = 0; other < stops.length; other++) {
          mixed[c] += attention[other] * values[other][c];
        }
      }
    }
    return layers.dense(name + "/merge", mixed);
  }

  private double scale(String name) {
    return Math.exp(3 * Math.tanh(perceptron(name + "/scale", deviation)[0] / 3));
  }

  private double[] shift(String name) {
    return perceptron(name + "/shift", mean);
  }

  private double[] perceptron(String name, double[] statistic) {
    double[] raw =
        Arrays.stream(join(join(window), statistic))
            .map(minutes -> Math.clamp(minutes * 60, -300, 1000) / 240)
            .toArray();
    return layers.dense(
        name + "3", relu(layers.dense(name + "2", relu(layers.dense(name + "1", raw)))));
  }
}
