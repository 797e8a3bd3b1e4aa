package org.otparrivals.benchmarks;

import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.otparrivals.steps.StepWindow;

/**
 * The simple rival of the step networks: least squares of a line's excess over the same mean that
 * they start from, on a constant and its mean excess in the last 1, 2, 4, 12 and 32 steps.
 */
final class LagRegression {
  private static final int[] SPANS = {1, 2, 4, 12, StepWindow.STEPS_BEHIND};

  private LagRegression() {}

  static double rmse(List<MoviaLine.Window> training, List<MoviaLine.Window> scored, int step) {
    var weights = new DMatrixRMaj(SPANS.length + 1, 1);
    CommonOps_DDRM.solve(terms(training), excesses(training, step), weights);
    DMatrixRMaj errors = excesses(scored, step);
    CommonOps_DDRM.multAdd(-1, terms(scored), weights, errors);
    return Math.sqrt(CommonOps_DDRM.dot(errors, errors) / scored.size());
  }

  private static DMatrixRMaj terms(List<MoviaLine.Window> windows) {
    var terms = new DMatrixRMaj(windows.size(), SPANS.length + 1);
    for (int row = 0; row < windows.size(); row++) {
      terms.set(row, SPANS.length, 1);
      for (StepWindow.LinkPast link : windows.get(row).sample().window().links()) {
        float[] past = link.steps().excessSeconds();
        for (int term = 0; term < SPANS.length; term++) {
          for (int back = 1; back <= SPANS[term]; back++) {
            terms.add(row, term, past[past.length - back] / SPANS[term]);
          }
        }
      }
    }
    return terms;
  }

  private static DMatrixRMaj excesses(List<MoviaLine.Window> windows, int step) {
    return new DMatrixRMaj(
        windows.stream()
            .mapToDouble(one -> one.trueTotals()[step] - one.usualTotals()[step])
            .toArray());
  }
}
