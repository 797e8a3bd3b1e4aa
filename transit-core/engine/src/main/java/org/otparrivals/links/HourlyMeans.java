package org.otparrivals.links;

import org.jspecify.annotations.Nullable;

/**
 * Running means of one quantity by class of day and hour. A cell with few values is shrunk towards
 * the same hour of similar days, and that towards a prior. Rare days never move normal ones.
 */
final class HourlyMeans {
  private static final int HOURS = 24;
  private static final int ANY_NORMAL_DAY = DayClass.values().length;

  /** A full cell becomes an exponential moving average, which lets it follow the seasons. */
  private static final float FULL_WEIGHT = 120;

  private static final double OTHER_DAYS_PRIOR_WEIGHT = 8;
  private static final double OWN_DAYS_PRIOR_WEIGHT = 10;

  /** Per row, pairs of weight and weighted sum; a row is made on first use. */
  private final float[] @Nullable [] rows = new float[ANY_NORMAL_DAY + 1][];

  void add(DayClass day, double secondsOfDay, double value) {
    add(day.ordinal(), secondsOfDay, value);
    if (!day.isRare()) {
      add(ANY_NORMAL_DAY, secondsOfDay, value);
    }
  }

  double mean(DayClass day, double secondsOfDay, double prior) {
    int hour = Math.floorMod((int) Math.floor(secondsOfDay / 3600), HOURS);
    double share = secondsOfDay / 3600 - Math.floor(secondsOfDay / 3600);
    double mean =
        shrink(
            ANY_NORMAL_DAY, hour, share, prior, OTHER_DAYS_PRIOR_WEIGHT, day != DayClass.WEEKDAY);
    if (day != DayClass.WEEKDAY) {
      mean = shrink(day.standIn().ordinal(), hour, share, mean, OWN_DAYS_PRIOR_WEIGHT, false);
    }
    return shrink(day.ordinal(), hour, share, mean, OWN_DAYS_PRIOR_WEIGHT, false);
  }

  /** {@code doubtful} evidence never outweighs the prior, however much of it there is. */
  private double shrink(
      int row, int hour, double share, double prior, double priorWeight, boolean doubtful) {
    float[] cells = rows[row];
    if (cells == null) {
      return prior;
    }
    int next = (hour + 1) % HOURS;
    double weight = (1 - share) * cells[2 * hour] + share * cells[2 * next];
    double sum = (1 - share) * cells[2 * hour + 1] + share * cells[2 * next + 1];
    double against = doubtful ? priorWeight + weight : priorWeight;
    return (sum + against * prior) / (weight + against);
  }

  private void add(int row, double secondsOfDay, double value) {
    float[] cells = rows[row];
    if (cells == null) {
      cells = new float[2 * HOURS];
      rows[row] = cells;
    }
    int hour = (int) Math.floor(secondsOfDay / 3600);
    double share = secondsOfDay / 3600 - hour;
    addToCell(cells, Math.floorMod(hour, HOURS), 1 - share, value);
    addToCell(cells, Math.floorMod(hour + 1, HOURS), share, value);
  }

  private static void addToCell(float[] cells, int hour, double weight, double value) {
    double kept = Math.min(1, FULL_WEIGHT / (cells[2 * hour] + weight));
    cells[2 * hour] = (float) ((cells[2 * hour] + weight) * kept);
    cells[2 * hour + 1] = (float) ((cells[2 * hour + 1] + weight * value) * kept);
  }
}
