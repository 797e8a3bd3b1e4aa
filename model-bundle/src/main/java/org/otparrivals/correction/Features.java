package org.otparrivals.correction;

/** Fills an input array value by value, in units near 1 and bounded, so that no outlier rules. */
public final class Features {
  private static final double BOUND = 20;

  private final float[] values;
  private final double steps;
  private final double step;
  private int next;

  /**
   * Values are rounded to 1 / {@code steps}; coarse steps keep an input still while little changes.
   */
  public Features(int size, double steps) {
    values = new float[size];
    this.steps = steps;
    step = 1 / steps;
  }

  /** Adds a value; one that is not known counts as 0. */
  public Features add(double value) {
    values[next++] =
        Double.isNaN(value)
            ? 0
            : (float) (Math.rint(Math.clamp(value, -BOUND, BOUND) * steps) * step);
    return this;
  }

  public Features flag(boolean set) {
    return add(set ? 1 : 0);
  }

  public Features minutes(double seconds) {
    return add(seconds / 60);
  }

  /** A duration of any size and sign: about its minutes while short, then growing slowly. */
  public Features squashed(double seconds) {
    return add(seconds / Math.sqrt(3600 + 60 * Math.abs(seconds)));
  }

  /** Leaves some values at 0. */
  public Features skip(int count) {
    next += count;
    return this;
  }

  public float[] values() {
    if (next != values.length) {
      throw new IllegalStateException(next + " of " + values.length + " features were given");
    }
    return values;
  }
}
