package org.otparrivals.links;

import org.jspecify.annotations.Nullable;

/** A vehicle's recent residuals: how it, and so mostly one driver, has run in the last hours. */
public final class DriverHabit {
  static final DriverHabit NONE = new DriverHabit();

  private static final double FADE_SECONDS = 3 * 3600;

  private final FadingRatio pace = new FadingRatio(FADE_SECONDS, 1500);
  private final FadingRatio surplus = new FadingRatio(FADE_SECONDS, 30);
  private final FadingRatio surplusAtStart = new FadingRatio(2 * FADE_SECONDS, 4);

  /** Its link times over the usual ones. */
  public double pace(long now) {
    return pace.at(now);
  }

  /** How much later than usual it has been. */
  public double surplusSeconds(long now) {
    return surplus.at(now) - 1;
  }

  /** The same in the first minutes of its trips. */
  public double surplusAtStartSeconds(long now) {
    return surplusAtStart.at(now) - 1;
  }

  void learn(
      long now, double secondsIntoTrip, double surplusSeconds, @Nullable Traversal traversal) {
    surplus.add(now, 1 + surplusSeconds, 1);
    if (secondsIntoTrip < 240) {
      surplusAtStart.add(now, 1 + surplusSeconds, 1);
    }
    if (traversal != null) {
      pace.add(
          now,
          Math.min(traversal.seconds(), 2.5 * traversal.usualSeconds() + 60),
          traversal.usualSeconds());
    }
  }
}
