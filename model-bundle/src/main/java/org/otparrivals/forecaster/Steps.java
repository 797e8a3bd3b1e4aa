package org.otparrivals.forecaster;

import java.util.Arrays;

/** Lays the rest of a trip out on a fixed number of decoder steps. */
final class Steps {
  /** The higher, the longer the steps stay one stop apart. */
  private static final double CURVE = 2.5;

  private Steps() {}

  /**
   * The stop of each step: every stop if they fit, and else every near one and ever fewer far ones.
   * The next stop and the last are always among them.
   */
  static int[] choose(int nextStop, int stopCount, int mostSteps) {
    int[] stops = new int[Math.min(mostSteps, stopCount - nextStop)];
    int leftOut = stopCount - nextStop - stops.length;
    Arrays.setAll(
        stops,
        step ->
            nextStop
                + step
                + (leftOut == 0 ? 0 : (int) (leftOut * Math.pow(step / (mostSteps - 1.0), CURVE))));
    return stops;
  }
}
