package org.otparrivals.blend;

import java.util.Arrays;

/**
 * Linear least absolute deviations, learned as outcomes come. Each outcome enters a ridge
 * regression weighted by one over its error under the present weights, so an outlier counts no more
 * than any other.
 */
final class MedianRegression {
  /**
   * Errors below this count as squared errors, since the weight 1 / error has no bound near zero.
   */
  private static final double SMALL_ERROR = 0.3;

  /** Outcomes of one trip are alike, so it takes many to outweigh the prior. */
  private static final double PRIOR_OUTCOMES = 400;

  private final int size;

  /** The lower triangle of the weighted Xᵀ X. */
  private final double[][] gram;

  private final double[] moments;
  private double[] weights;

  MedianRegression(double[] prior) {
    size = prior.length;
    gram = new double[size][];
    Arrays.setAll(gram, row -> new double[row + 1]);
    moments = new double[size];
    weights = prior.clone();
  }

  /** Shared: do not change it. */
  double[] weights() {
    return weights;
  }

  double predict(float[] terms) {
    double sum = 0;
    for (int i = 0; i < size; i++) {
      sum += weights[i] * terms[i];
    }
    return sum;
  }

  /** Counts an outcome by a share of one; {@link #refit} takes it into the weights. */
  void add(float[] terms, double outcome, double share) {
    double weight = share / Math.max(SMALL_ERROR, Math.abs(outcome - predict(terms)));
    for (int row = 0; row < size; row++) {
      double weighted = weight * terms[row];
      moments[row] += weighted * outcome;
      for (int column = 0; weighted != 0 && column <= row; column++) {
        gram[row][column] += weighted * terms[column];
      }
    }
  }

  /** Keeps a share of the evidence, and solves for the weights by Cholesky's method. */
  void refit(double kept, double[] prior) {
    double[][] lower = new double[size][size];
    double[] solution = new double[size];
    for (int row = 0; row < size; row++) {
      moments[row] *= kept;
      double rest = moments[row] + PRIOR_OUTCOMES * prior[row];
      for (int column = 0; column <= row; column++) {
        gram[row][column] *= kept;
        double sum = gram[row][column] + (row == column ? PRIOR_OUTCOMES : 0);
        for (int k = 0; k < column; k++) {
          sum -= lower[row][k] * lower[column][k];
        }
        lower[row][column] = row == column ? Math.sqrt(sum) : sum / lower[column][column];
        rest -= row == column ? 0 : lower[row][column] * solution[column];
      }
      solution[row] = rest / lower[row][row];
    }
    for (int row = size - 1; row >= 0; row--) {
      for (int below = row + 1; below < size; below++) {
        solution[row] -= lower[below][row] * solution[below];
      }
      solution[row] /= lower[row][row];
    }
    weights = solution;
  }
}
