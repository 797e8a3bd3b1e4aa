package org.otparrivals.links;

import java.time.LocalDate;
import java.util.Arrays;

/**
 * A trip's mean residual delay: how much later than its route's mean it ran on earlier days, along
 * its length. It captures what only that trip has: its driver, a school letting out, a train that
 * it meets.
 */
public final class TripHabit {
  static final TripHabit NONE = new TripHabit();

  private static final int SEGMENT_SECONDS = 480;
  private static final int MOST_SEGMENTS = 24;
  private static final float KEPT_A_DAY = 0.93f;
  private static final double PRIOR_DAYS = 1.5;

  // Per segment: earlier days' weight and sum, then the latest day's count and sum.
  private static final int CELLS = 4;

  private float[] cells = new float[0];
  private LocalDate latest = LocalDate.EPOCH;

  /** The mean surplus delay this far into the trip, over the days before {@code date}. */
  public double surplusSeconds(LocalDate date, double secondsIntoTrip) {
    return blend(date, secondsIntoTrip, 1) / (days(date, secondsIntoTrip) + PRIOR_DAYS);
  }

  /** How many days that rests on. */
  public double days(LocalDate date, double secondsIntoTrip) {
    return blend(date, secondsIntoTrip, 0);
  }

  void learn(LocalDate date, double secondsIntoTrip, double surplusSeconds) {
    if (date.isAfter(latest)) {
      latest = date;
      for (int at = 0; at < cells.length; at += CELLS) {
        cells[at] = KEPT_A_DAY * cells[at] + latestDay(at, 0);
        cells[at + 1] = KEPT_A_DAY * cells[at + 1] + latestDay(at, 1);
        Arrays.fill(cells, at + 2, at + CELLS, 0);
      }
    }
    int at =
        CELLS * Math.clamp(Math.round(secondsIntoTrip / SEGMENT_SECONDS), 0, MOST_SEGMENTS - 1);
    cells = at < cells.length ? cells : Arrays.copyOf(cells, at + CELLS);
    cells[at + 2]++;
    cells[at + 3] += (float) surplusSeconds;
  }

  private double blend(LocalDate date, double secondsIntoTrip, int cell) {
    double position = Math.clamp(secondsIntoTrip / SEGMENT_SECONDS, 0, MOST_SEGMENTS - 1);
    int segment = (int) position;
    return (segment + 1 - position) * total(date, segment, cell)
        + (position - segment) * total(date, segment + 1, cell);
  }

  private double total(LocalDate date, int segment, int cell) {
    int at = CELLS * segment;
    return at >= cells.length
        ? 0
        : cells[at + cell] + (date.isAfter(latest) ? latestDay(at, cell) : 0);
  }

  private float latestDay(int at, int cell) {
    return cells[at + 2] == 0 ? 0 : cells[at + 2 + cell] / cells[at + 2];
  }
}
