package org.otparrivals.embedding;

/** Fills the holes of a matrix from their neighbours, with a Gaussian kernel of 5 by 5. */
final class Imputation {
  private static final int REACH = 2;
  private static final double HOURS_DEVIATION = 1;

  /**
   * The kernel is narrow across days, since the next day may be of another type. Other days matter
   * only where the hole's own day has no data.
   */
  private static final double DAYS_DEVIATION = 0.4;

  private Imputation() {}

  /** A copy without NaN. A hole with no neighbour becomes 0, so the values should be centred. */
  static double[][] fill(double[][] matrix) {
    double[][] filled = new double[matrix.length][];
    for (int day = 0; day < matrix.length; day++) {
      filled[day] = matrix[day].clone();
      for (int hour = 0; hour < filled[day].length; hour++) {
        if (Double.isNaN(matrix[day][hour])) {
          filled[day][hour] = around(matrix, day, hour);
        }
      }
    }
    return filled;
  }

  private static double around(double[][] matrix, int day, int hour) {
    double sum = 0;
    double total = 0;
    for (int row = Math.max(0, day - REACH); row <= day + REACH && row < matrix.length; row++) {
      for (int later = -REACH; later <= REACH; later++) {
        double value = matrix[row][Math.floorMod(hour + later, matrix[row].length)];
        if (!Double.isNaN(value)) {
          double distance = Math.hypot((row - day) / DAYS_DEVIATION, later / HOURS_DEVIATION);
          double weight = Math.exp(-distance * distance / 2);
          sum += weight * value;
          total += weight;
        }
      }
    }
    return total == 0 ? 0 : sum / total;
  }
}
