package org.otparrivals.blend;

import org.otparrivals.prediction.Outlook;

/**
 * The typical error of a predicted time, which keeps near and far stops on one footing. Trained
 * blends answer in this unit, so a change needs a new bundle format. Internal.
 */
public final class ErrorScale {
  private ErrorScale() {}

  /** In seconds, for an event of the trip that is expected at {@code time}. */
  public static double of(Outlook trip, double time) {
    boolean started = trip.state().hasStarted();
    double since = started ? trip.state().placedAt() : trip.usual().departure(0);
    double driven = Math.max(0, time - since);
    // A long delay inherited from the block's previous trip is uncertain, since a spare vehicle
    // often ends it.
    return (started ? 10 : 80 + 0.3 * trip.delaySeconds())
        + 2.2 * Math.sqrt(driven)
        + 0.015 * driven;
  }
}
