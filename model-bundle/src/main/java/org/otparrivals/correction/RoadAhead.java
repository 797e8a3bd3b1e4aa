package org.otparrivals.correction;

import org.otparrivals.links.DayClass;
import org.otparrivals.links.LinkRecord;
import org.otparrivals.links.StopHabit;
import org.otparrivals.links.Traversal;
import org.otparrivals.prediction.Outlook;

/** What the networks are told of a link that a trip has yet to drive. */
public final class RoadAhead {
  /** How many values {@link #addRecentVehicles} adds. */
  public static final int RECENT_FEATURES = 4;

  private static final double QUICK_FADE_SECONDS = 900;
  private static final double SLOW_FADE_SECONDS = 4000;

  private RoadAhead() {}

  /**
   * The recent vehicles' excess over the usual time and the weight of that evidence, at two fades.
   */
  public static void addRecentVehicles(Features features, LinkRecord link, double time) {
    double quickSum = 0;
    double quickWeight = 0;
    double slowSum = 0;
    double slowWeight = 0;
    for (int back = 0; back < LinkRecord.RECENT_KEPT; back++) {
      Traversal one = link.findRecent(back);
      if (one == null) {
        break;
      }
      double age = Math.max(0, time - one.leftAt());
      double excess = Math.min(one.excessSeconds(), 2 * one.usualSeconds() + 120);
      double quick = fade(age / QUICK_FADE_SECONDS);
      double slow = fade(age / SLOW_FADE_SECONDS);
      quickSum += quick * excess;
      quickWeight += quick;
      slowSum += slow * excess;
      slowWeight += slow;
    }
    features
        .minutes(4 * quickSum / (quickWeight + 1))
        .add(quickWeight / 2)
        .minutes(4 * slowSum / (slowWeight + 1))
        .add(slowWeight / 4);
  }

  /** The mean delay of this route at a stop, at the time of day when the trip is due there. */
  public static double usualDelaySeconds(Outlook trip, StopHabit habit, int stop) {
    return habit.usualDelaySeconds(
        DayClass.of(trip.dayType()), trip.run().scheduledDeparture(stop) - trip.run().dayStart());
  }

  private static double fade(double age) {
    return 1 / (1 + age * age);
  }
}
