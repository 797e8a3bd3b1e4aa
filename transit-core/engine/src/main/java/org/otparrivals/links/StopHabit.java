package org.otparrivals.links;

import org.otparrivals.observation.StopVisit;

/**
 * The mean delay of one route's vehicles at one stop, and the last vehicle's difference from it.
 */
public final class StopHabit {
  private final RunningMean delay = new RunningMean(200);
  private final HourlyMeans delayByHour = new HourlyMeans();
  private final PastDelays pastDelays = new PastDelays();
  private float lastSurprise;
  private long lastScheduled;
  private long lastLeftAt;
  private long leftBefore;

  /** The mean delay of vehicles scheduled at that time of day. */
  public double usualDelaySeconds(DayClass day, double secondsOfDay) {
    return delayByHour.mean(day, secondsOfDay, delay.mean(0, 1));
  }

  /** Of normal days only. */
  public PastDelays pastDelays() {
    return pastDelays;
  }

  /** How many visits that rests on, up to a few hundred. */
  public double experience() {
    return delay.weight();
  }

  /** How much later than usual the last vehicle was. */
  public double lastSurpriseSeconds() {
    return lastSurprise;
  }

  public long lastScheduled() {
    return lastScheduled;
  }

  /** When the last vehicle left; 0 if none has. */
  public long lastLeftAt() {
    return lastLeftAt;
  }

  /** When the vehicle before that left. */
  public long leftBefore() {
    return leftBefore;
  }

  /** Returns how much later than usual this visit was. */
  double learn(StopVisit visit, double delaySeconds, DayClass day, double secondsOfDay) {
    lastSurprise = (float) (delaySeconds - usualDelaySeconds(day, secondsOfDay));
    lastScheduled = visit.scheduledDeparture();
    leftBefore = lastLeftAt;
    lastLeftAt = Math.round(visit.left());
    if (!day.isRare()) {
      delay.add(delaySeconds);
      pastDelays.learn(visit.journey().serviceDate(), secondsOfDay, delaySeconds);
    }
    delayByHour.add(day, secondsOfDay, delaySeconds);
    return lastSurprise;
  }
}
