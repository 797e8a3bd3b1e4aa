package org.otparrivals.blend;

import org.otparrivals.forecast.QuantileTable;
import org.otparrivals.prediction.Outlook;

/**
 * The typical error of a predicted time, which keeps near and far stops on one footing. Trained
 * blends answer in this unit, so a change needs a new bundle format. Internal.
 */
public final class ErrorScale {
  /** A right-skewed error's quantiles, in units of its typical size. */
  private static final double[] SHAPE = {-1.8, -1.35, -0.7, 0, 0.8, 1.7, 2.4};

  private ErrorScale() {}

  /** In seconds, for an event of the trip that is expected at {@code time}. */
  public static double of(Outlook trip, double time) {
    boolean started = trip.state().hasStarted();
    double since = started ? trip.state().placedAt() : trip.usual().departure(0);
    double driven = Math.max(0, time - since);
    // A long delay inherited from the block's previous trip is uncertain, since a spare vehicle
    // often ends it.
    return after(started ? 10 : 80 + 0.3 * trip.delaySeconds(), driven);
  }

  /** In seconds: an error at the outset, and what some seconds of driving add to it. */
  public static double after(double firstError, double drivenSeconds) {
    return firstError + 2.2 * Math.sqrt(drivenSeconds) + 0.015 * drivenSeconds;
  }

  /** Sets an event's quantiles around a median, for an error of a typical size. */
  public static void spread(QuantileTable table, int event, double median, double size) {
    for (int level = 0; level < SHAPE.length; level++) {
      table.set(event, level, median + size * SHAPE[level]);
    }
  }
}
