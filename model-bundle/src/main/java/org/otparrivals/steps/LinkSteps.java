package org.otparrivals.steps;

/**
 * One link over a run of 15-minute steps, the earliest first.
 *
 * @param excessSeconds the step's mean time less the usual one
 * @param seen whether the value stems from a vehicle, or was filled in
 */
@SuppressWarnings("ArrayRecordComponent")
public record LinkSteps(float[] excessSeconds, boolean[] seen) {
  /** The same with every vehicle from a step on slower by some seconds, and more erratic. */
  LinkSteps disturbed(int fromStep, double seconds, double spreadFactor) {
    float[] excess = excessSeconds.clone();
    for (int step = Math.max(0, fromStep); step < excess.length; step++) {
      if (seen[step]) {
        excess[step] = (float) (spreadFactor * excess[step] + seconds);
      }
    }
    return new LinkSteps(excess, seen);
  }
}
