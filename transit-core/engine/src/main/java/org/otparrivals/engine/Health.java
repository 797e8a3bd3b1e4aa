package org.otparrivals.engine;

import org.jspecify.annotations.Nullable;

/** How one predictor or blend has fared. Written by the engine, readable from any thread. */
public final class Health {
  /**
   * A reading.
   *
   * @param shed the cycles in which it was left out or not waited for, for lack of time
   * @param problem what went wrong in the last cycle, or null
   */
  public record Reading(
      long failures,
      long shed,
      double lastSeconds,
      long trips,
      double totalSeconds,
      @Nullable String problem) {}

  private volatile Reading reading = new Reading(0, 0, 0, 0, 0, null);

  public Reading read() {
    return reading;
  }

  synchronized void ran(int trips, double seconds) {
    Reading old = reading;
    reading =
        new Reading(
            old.failures, old.shed, seconds, old.trips + trips, old.totalSeconds + seconds, null);
  }

  synchronized void failed(Throwable cause) {
    Reading old = reading;
    reading =
        new Reading(
            old.failures + 1,
            old.shed,
            old.lastSeconds,
            old.trips,
            old.totalSeconds,
            cause.toString());
  }

  /** Notes that it missed its deadline. How much longer it needs is not known. */
  synchronized void overran(double seconds) {
    Reading old = reading;
    reading =
        new Reading(
            old.failures,
            old.shed,
            1.5 * seconds,
            old.trips,
            old.totalSeconds + seconds,
            old.problem);
  }

  /**
   * Notes that it was skipped for lack of time. Its estimated cost falls each time, so that it is
   * tried again in the end.
   */
  synchronized void shed() {
    Reading old = reading;
    reading =
        new Reading(
            old.failures,
            old.shed + 1,
            0.9 * old.lastSeconds,
            old.trips,
            old.totalSeconds,
            "left out: too slow for the cycle");
  }
}
