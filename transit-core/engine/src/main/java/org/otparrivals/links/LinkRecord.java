package org.otparrivals.links;

import org.jspecify.annotations.Nullable;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.timetable.Link;

/** All that has been learned of one link, over every route that uses it. */
public final class LinkRecord {
  public static final int RECENT_KEPT = 8;

  private static final double SCHEDULE_WEIGHT = 1.5;
  private static final int EARLY_SECONDS = 45;
  private static final int LONGEST_UNPLANNED_DWELL = 180;

  /**
   * How likely an early vehicle is thought to wait where no dwell is scheduled, until one is seen.
   */
  static final double WAITING_PRIOR = 0.3;

  private static final double KALMAN_FIRST_ERROR = 100;

  private final Link link;
  private final int index;
  private final CityPace city;
  private final RunningMean run = new RunningMean(300);
  private final RunningMean dwell = new RunningMean(300);
  private final RunningMean spread = new RunningMean(100);
  private final RunningMean runSpread = new RunningMean(300);
  private final RunningMean waitsWhenEarly = new RunningMean(40);
  private final HourlyMeans runByHour = new HourlyMeans();
  private final HourlyMeans dwellByHour = new HourlyMeans();
  private final QuarterHours quarterHours = new QuarterHours(16);
  private final QuarterHours usualQuarterHours = new QuarterHours(3);
  private final @Nullable Traversal[] recent = new Traversal[RECENT_KEPT];
  private final LevelShift shift = new LevelShift();
  private double kalmanError = KALMAN_FIRST_ERROR;

  LinkRecord(Link link, int index, CityPace city) {
    this.link = link;
    this.index = index;
    this.city = city;
  }

  public Link link() {
    return link;
  }

  /** Counts the links of one engine from 0, for tables that others keep by link. */
  public int index() {
    return index;
  }

  /** How many traversals the averages rest on, up to a few hundred. */
  public double experience() {
    return run.weight();
  }

  /** The mean running time at that time of day; {@code prior} counts until the link is known. */
  public double usualRunSeconds(DayClass day, double secondsOfDay, double prior) {
    double pace = city.usualPace(day, secondsOfDay);
    return Math.max(
        0, pace * runByHour.mean(day, secondsOfDay, run.mean(prior / pace, SCHEDULE_WEIGHT)));
  }

  /** The mean dwell at the link's stop, without any waiting for the timetable. */
  public double usualDwellSeconds(DayClass day, double secondsOfDay) {
    return city.usualPace(day, secondsOfDay)
        * dwellByHour.mean(day, secondsOfDay, dwell.mean(0, 0.01));
  }

  /** The mean absolute difference between a traversal and the usual time. */
  public double spreadSeconds(double usualSeconds) {
    return spread.mean(5 + 0.25 * usualSeconds, 3);
  }

  /** The share of early vehicles that were seen to wait here for their scheduled departure. */
  public double waitingShare(double prior) {
    return waitsWhenEarly.mean(prior, 2);
  }

  /** The running time of the last vehicles if the link itself has plainly changed; else NaN. */
  public double shiftedRunSeconds(long now) {
    return shift.runSeconds(now);
  }

  /** The last vehicle of any route over this link (0), the one before (1), and so on. */
  public @Nullable Traversal findRecent(int back) {
    return recent[back];
  }

  public QuarterHours quarterHours() {
    return quarterHours;
  }

  /** What the averages had expected of the same vehicles, for the last two days only. */
  public QuarterHours usualQuarterHours() {
    return usualQuarterHours;
  }

  /** The Kalman predictor's weight on the last days, given their variance. */
  public double kalmanGain(double variance) {
    return (kalmanError + variance) / (kalmanError + 2 * variance + 1e-9);
  }

  Traversal learn(
      StopVisit visit, StopVisit.Approach approach, UsualDay usual, double secondsOfDay) {
    DayClass day = usual.dayClass();
    double scheduled = visit.scheduledArrival() - approach.scheduledDeparture();
    double usualRun = usual.runSeconds(this, secondsOfDay, scheduled);
    double usualDwell = usual.dwellSeconds(this, secondsOfDay);
    double runSeconds = Math.max(0, visit.runSeconds());
    double dwellSeconds = visit.left() - approach.departure() - runSeconds;
    if (hasWaited(visit, approach.departure() + usualRun + usualDwell)) {
      runSeconds = Double.isNaN(visit.arrival()) ? usualRun : runSeconds;
      dwellSeconds = usualDwell;
    }
    // An extreme time is kept among the recent traversals, but must not spoil the mean.
    double usualRunBound = run.weight() < 3 ? 4 * usualRun + 900 : 3 * usualRun + 180;
    double pace = city.usualPace(day, secondsOfDay);
    double levelRun = Math.min(runSeconds, usualRunBound) / pace;
    double levelDwell = Math.clamp(dwellSeconds, 0, usualDwell + LONGEST_UNPLANNED_DWELL) / pace;
    if (run.weight() >= 10) {
      double mean = run.mean(0, 0) + dwell.mean(0, 0);
      city.learn(
          day,
          secondsOfDay,
          visit.time(),
          (levelRun + levelDwell) * pace,
          mean,
          usualRun + usualDwell);
    }
    if (!day.isRare()) {
      run.add(levelRun);
      dwell.add(levelDwell);
      runSpread.add(Math.min(Math.abs(runSeconds - usualRun), usualRun + 60));
      spread.add(Math.abs((levelRun + levelDwell) * pace - usualRun - usualDwell));
    }
    if (run.weight() >= 10) {
      shift.learn(visit.time(), runSeconds, usualRun, runSpread.mean(0, 1e-3));
    }
    runByHour.add(day, secondsOfDay, levelRun);
    dwellByHour.add(day, secondsOfDay, levelDwell);
    var traversal =
        new Traversal(
            Math.round(approach.departure()),
            (float) runSeconds,
            (float) Math.max(0, dwellSeconds),
            (float) (usualRun + usualDwell),
            visit.journey().vehicleId());
    remember(traversal, visit.left());
    return traversal;
  }

  private boolean hasWaited(StopVisit visit, double unhurriedDeparture) {
    double ready =
        Double.isNaN(visit.arrival()) ? unhurriedDeparture : visit.arrival() + dwell.mean(0, 0.01);
    if (Double.isNaN(visit.departure()) || ready > visit.scheduledDeparture() - EARLY_SECONDS) {
      return false;
    }
    boolean waited = visit.departure() > visit.scheduledDeparture() - EARLY_SECONDS / 2.0;
    waitsWhenEarly.add(waited ? 1 : 0);
    return waited
        && waitingShare(visit.scheduledDeparture() > visit.scheduledArrival() ? 1 : WAITING_PRIOR)
            > 0.5;
  }

  private void remember(Traversal traversal, double leftAt) {
    System.arraycopy(recent, 0, recent, 1, RECENT_KEPT - 1);
    recent[0] = traversal;
    quarterHours.add(leftAt, traversal.seconds());
    usualQuarterHours.add(leftAt, traversal.usualSeconds());
    double variance = LastDays.at(quarterHours, leftAt).variance();
    if (!Double.isNaN(variance)) {
      kalmanError = variance * kalmanGain(variance);
    }
  }
}
