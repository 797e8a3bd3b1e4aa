package org.otparrivals.graph;

import java.util.Arrays;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Layers as plain loops over a network's weights, for checking its graph against the equations. */
public record PlainLayers(Map<String, Floats> weights) {
  public float[] get(String name) {
    return weights.get(name).values();
  }

  public double[] dense(String name, double[] x) {
    return add(product(name + "/kernel", x), doubles(get(name + "/bias")));
  }

  public double[] product(String name, double[] x) {
    float[] matrix = get(name);
    double[] y = new double[matrix.length / x.length];
    for (int in = 0; in < x.length; in++) {
      for (int out = 0; out < y.length; out++) {
        y[out] += x[in] * matrix[in * y.length + out];
      }
    }
    return y;
  }

  public double[] layerNorm(String name, double[] x) {
    double mean = Arrays.stream(x).average().orElseThrow();
    double variance = Arrays.stream(x).map(v -> (v - mean) * (v - mean)).average().orElseThrow();
    return vector(
        x.length,
        i ->
            (x[i] - mean) / Math.sqrt(variance + 1e-5) * get(name + "/gain")[i]
                + get(name + "/bias")[i]);
  }

  public static double[] vector(int size, IntToDoubleFunction value) {
    return IntStream.range(0, size).mapToDouble(value).toArray();
  }

  public static double[][] matrix(int rows, IntFunction<double[]> row) {
    return IntStream.range(0, rows).mapToObj(row).toArray(double[][]::new);
  }

  public static double[] doubles(float[] values) {
    return vector(values.length, i -> values[i]);
  }

  public static float[] floats(double[] values) {
    float[] floats = new float[values.length];
    IntStream.range(0, values.length).forEach(i -> floats[i] = (float) values[i]);
    return floats;
  }

  public static double[][] rows(float[] values, int width) {
    return matrix(values.length / width, row -> vector(width, i -> values[row * width + i]));
  }

  public static double[] add(double[] a, double[] b) {
    return vector(a.length, i -> a[i] + b[i]);
  }

  public static double[] scaled(double[] x, double factor) {
    return vector(x.length, i -> x[i] * factor);
  }

  public static double[] relu(double[] x) {
    return vector(x.length, i -> Math.max(0, x[i]));
  }

  public static double[] softmax(double[] x) {
    double total = Arrays.stream(x).map(Math::exp).sum();
    return vector(x.length, i -> Math.exp(x[i]) / total);
  }

  public static double[] join(double[]... parts) {
    return Arrays.stream(parts).flatMapToDouble(Arrays::stream).toArray();
  }
}
