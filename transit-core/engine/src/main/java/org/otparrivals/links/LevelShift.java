package org.otparrivals.links;

import java.util.Arrays;

/**
 * Notices that a link itself has changed, as with road works or a new routing: several vehicles in
 * a row are all far off the usual running time in the same direction. Averages would take weeks.
 */
final class LevelShift {
  private static final int VEHICLES = 5;

  /** Every one of them must be off by this factor, and their mean by the next. */
  private static final double EACH_RATIO = 1.35;

  private static final double MEAN_RATIO = 1.5;

  /** The mean must also be this many typical errors off, which rules out times in whole minutes. */
  private static final double SPREADS = 2.5;

  /** Once found, a shift is followed until the averages have come this close. */
  private static final double CAUGHT_UP_RATIO = 1.1;

  /** Less than this is within the noise of a traffic light or of rounding. */
  private static final double LEAST_SECONDS = 10;

  private static final int LIFE_SECONDS = 2 * 3600;

  private final float[] runs = new float[VEHICLES];
  private int streak;
  private boolean slower;
  private double usualBefore;
  private double spreadBefore;
  private double level = Double.NaN;
  private long seenAt;

  /** The new running time, or NaN if the link is as usual. */
  double runSeconds(long now) {
    return now - seenAt > LIFE_SECONDS ? Double.NaN : level;
  }

  void learn(long now, double runSeconds, double usualSeconds, double spreadSeconds) {
    boolean following = !Double.isNaN(level);
    // The averages creep towards the new level, so a streak is judged by what was usual before it.
    double usual = streak == 0 || following ? usualSeconds : usualBefore;
    boolean off = isOff(runSeconds, usual, following ? CAUGHT_UP_RATIO : EACH_RATIO);
    seenAt = now;

    if (streak > 0 && (!off || slower != (runSeconds > usual))) {
      streak = 0;
      level = Double.NaN;
      // The vehicle that ends one streak may begin another.
      learn(now, runSeconds, usualSeconds, spreadSeconds);
      return;
    }
    if (!off) {
      return;
    }
    usualBefore = usual;
    spreadBefore = streak == 0 ? spreadSeconds : spreadBefore;
    slower = runSeconds > usual;
    runs[streak++ % VEHICLES] = (float) runSeconds;
    if (streak >= VEHICLES) {
      float[] sorted = runs.clone();
      Arrays.sort(sorted);
      double middle = (sorted[1] + sorted[2] + sorted[3]) / 3.0;
      boolean plain =
          isOff(middle, usual, MEAN_RATIO) && Math.abs(middle - usual) > SPREADS * spreadBefore;
      level = following || plain ? middle : Double.NaN;
    }
  }

  private static boolean isOff(double seconds, double usual, double ratio) {
    return Math.abs(seconds - usual) >= LEAST_SECONDS
        && (seconds > ratio * usual || ratio * seconds < usual);
  }
}
