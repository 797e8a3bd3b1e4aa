package org.otparrivals.graph;

import java.util.Arrays;

/** A tensor of floats on the Java heap, in row-major order. */
public record Floats(float[] values, int... shape) {
  public Floats {
    if (values.length != sizeOf(shape)) {
      throw new IllegalArgumentException(
          values.length + " values for shape " + Arrays.toString(shape));
    }
  }

  public static Floats zeros(int... shape) {
    return new Floats(new float[sizeOf(shape)], shape);
  }

  public static int sizeOf(int... shape) {
    int size = 1;
    for (int length : shape) {
      size = Math.multiplyExact(size, length);
    }
    return size;
  }

  public int rowCount() {
    return shape[0];
  }

  /** A copy of everything at one index of the first axis. */
  public float[] row(int row) {
    int size = values.length / shape[0];
    return Arrays.copyOfRange(values, row * size, (row + 1) * size);
  }

  public boolean isFinite() {
    for (float value : values) {
      if (!Float.isFinite(value)) {
        return false;
      }
    }
    return true;
  }
}
