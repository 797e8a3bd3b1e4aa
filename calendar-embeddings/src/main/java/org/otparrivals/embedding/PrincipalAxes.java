package org.otparrivals.embedding;

import org.ejml.data.DGrowArray;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.SingularOps_DDRM;

/** The main directions of a Gram matrix. */
final class PrincipalAxes {
  private PrincipalAxes() {}

  /**
   * The coordinates whose dot products come closest to {@code gram}, one row per point, the widest
   * axis first. Axes beyond the matrix's size are zero.
   */
  static DMatrixRMaj coordinates(DMatrixRMaj gram, int axes) {
    DMatrixRMaj directions = gram.createLike();
    DGrowArray values = new DGrowArray();
    SingularOps_DDRM.svd(gram, directions, values, gram.createLike());
    DMatrixRMaj coordinates = new DMatrixRMaj(gram.getNumRows(), axes);
    for (int axis = 0; axis < Math.min(axes, gram.getNumRows()); axis++) {
      double length = Math.sqrt(values.get(axis));
      // An axis may point either way; fixing one keeps a map the same way up after retraining.
      double sign = directions.get(0, axis) < 0 ? -1 : 1;
      for (int row = 0; row < gram.getNumRows(); row++) {
        coordinates.set(row, axis, sign * length * directions.get(row, axis));
      }
    }
    return coordinates;
  }
}
