package org.otparrivals.steps;

/**
 * One link over a run of 15-minute steps, the earliest first.
 *
 * @param excessSeconds the step's mean time less the usual one
 * @param seen whether the value stems from a vehicle, or was filled in
 */
@SuppressWarnings("ArrayRecordComponent")
public record LinkSteps(float[] excessSeconds, boolean[] seen) {
  /** The same with every vehicle from a step on slower by so many seconds. */
  LinkSteps shifted(int fromStep, double seconds) {
    float[] shifted = excessSeconds.clone();
    for (int step = Math.max(0, fromStep); step < shifted.length; step++) {
      shifted[step] += seen[step] ? (float) seconds : 0;
    }
    return new LinkSteps(shifted, seen);
  }
}
