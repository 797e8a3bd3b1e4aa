package org.otparrivals.stacking;

/** Writes features one after another into a table, scaled to the range that suits a network. */
public final class FeatureRow {
  private static final double LARGEST = 6;

  private final float[] table;
  private int at;

  public FeatureRow(float[] table, int at) {
    this.table = table;
    this.at = at;
  }

  public int position() {
    return at;
  }

  /** A missing value reads 0. */
  public void add(double value) {
    table[at++] = Double.isNaN(value) ? 0 : (float) Math.clamp(value, -LARGEST, LARGEST);
  }

  public void flag(boolean value) {
    table[at++] = value ? 1 : 0;
  }

  /** About linear up to {@code unit}, and like a square root beyond. */
  public void soft(double value, double unit) {
    double scaled = value / unit;
    add(scaled / Math.sqrt(1 + Math.abs(scaled)));
  }

  /** The logarithm of an amount, from 0 up. */
  public void log(double amount, double unit) {
    add(0.5 * Math.log(1 + Math.max(0, amount) / unit));
  }
}
