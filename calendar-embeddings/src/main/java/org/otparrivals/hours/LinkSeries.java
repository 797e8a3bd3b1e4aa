package org.otparrivals.hours;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.otparrivals.day.DayType;
import org.otparrivals.day.DayTypes;

/**
 * A link's matrix with its level: what a normal day took around each day. Times relative to the
 * level can be compared across road works, seasons and links.
 */
public final class LinkSeries {
  private static final double HALF_LIFE_DAYS = 21;
  private static final int SHORTEST_REGIME_DAYS = 4;

  /**
   * The penalty for a change point, as a factor on the log of the number of days. It is far above
   * the textbook's 2, because weather lasts for days.
   */
  private static final double CHANGE_PENALTY = 10;

  private static final double LEAST_DAILY_NOISE = 0.015;
  private static final double OUTLIER_DEVIATIONS = 3;

  private final String link;
  private final LinkMatrix matrix;
  private final double[] levels;
  private final List<LocalDate> changes = new ArrayList<>();

  /** Every link's series. A change that the whole city shares is a season, not the link's own. */
  public static List<LinkSeries> listAll(LinkHours hours, DayTypes calendar) {
    List<LocalDate> dates = hours.listDays();
    List<DayType> days = dates.stream().map(calendar::of).toList();
    List<String> links = hours.listLinks();
    List<NormalDays> normal =
        links.stream().map(link -> NormalDays.of(hours.matrix(link), days)).toList();
    double[] city = new double[dates.size()];
    Arrays.setAll(city, day -> Medians.of(normal.stream().mapToDouble(one -> one.ratios()[day])));
    return IntStream.range(0, links.size())
        .mapToObj(
            i ->
                new LinkSeries(
                    links.get(i), hours.matrix(links.get(i)), normal.get(i), city, dates))
        .toList();
  }

  private LinkSeries(
      String link, LinkMatrix matrix, NormalDays normal, double[] city, List<LocalDate> dates) {
    this.link = link;
    this.matrix = matrix;
    levels = new double[dates.size()];
    Arrays.fill(levels, normal.meanSeconds());
    int[] seen =
        IntStream.range(0, levels.length).filter(day -> normal.ratios()[day] > 0).toArray();
    if (seen.length == 0) {
      return;
    }
    double[] own =
        Arrays.stream(seen)
            .mapToDouble(day -> Math.log(normal.ratios()[day] / city[day]))
            .toArray();
    double noise = dailyNoise(own);
    double[] tamed = tameOutliers(own, noise);
    double penalty = CHANGE_PENALTY * Math.log(seen.length) * noise * noise;
    List<Integer> cuts = Pelt.findChanges(tamed, penalty, SHORTEST_REGIME_DAYS);
    double[] seconds = new double[levels.length];
    double[] weights = new double[levels.length];
    for (int i = 0; i < seen.length; i++) {
      seconds[seen[i]] = normal.meanSeconds() * Math.exp(tamed[i]) * city[seen[i]];
      weights[seen[i]] = normal.weights()[seen[i]];
    }
    int from = 0;
    for (int cut : cuts) {
      changes.add(dates.get(seen[cut]));
      smooth(dates, seconds, weights, from, seen[cut]);
      from = seen[cut];
    }
    smooth(dates, seconds, weights, from, levels.length);
  }

  public String link() {
    return link;
  }

  public LinkMatrix matrix() {
    return matrix;
  }

  /** The first day of each new level. */
  public List<LocalDate> listChanges() {
    return Collections.unmodifiableList(changes);
  }

  public double latestLevelSeconds() {
    return levels[levels.length - 1];
  }

  /** A cell's excess over the day's level, as a share of it; NaN without a vehicle. */
  public double excess(int day, int hour) {
    return matrix.meanSeconds(day, hour) / levels[day] - 1;
  }

  /** Taken from one day to the next, which a change of level hardly touches. */
  private static double dailyNoise(double[] series) {
    double step =
        Medians.of(
            IntStream.range(1, series.length)
                .mapToDouble(i -> Math.abs(series[i] - series[i - 1])));
    double noise = step * Medians.TO_DEVIATION / Math.sqrt(2);
    return noise > LEAST_DAILY_NOISE ? noise : LEAST_DAILY_NOISE;
  }

  /** A day or two of snow is no new level. */
  private static double[] tameOutliers(double[] series, double noise) {
    double[] tamed = new double[series.length];
    double reach = OUTLIER_DEVIATIONS * noise;
    for (int i = 0; i < series.length; i++) {
      int from = Math.max(0, Math.min(i - 2, series.length - 5));
      double around = Medians.of(Arrays.stream(series, from, Math.min(series.length, from + 5)));
      tamed[i] = Math.clamp(series[i], around - reach, around + reach);
    }
    return tamed;
  }

  /** Within one regime, the mean of the normal days on both sides, the nearer counting more. */
  private void smooth(List<LocalDate> dates, double[] seconds, double[] weights, int from, int to) {
    double[] sums = new double[to];
    double[] totals = new double[to];
    for (int direction : new int[] {1, -1}) {
      int first = direction > 0 ? from : to - 1;
      double sum = 0;
      double total = 0;
      for (int day = first; day >= from && day < to; day += direction) {
        long gap =
            day == first
                ? 0
                : dates.get(day).toEpochDay() - dates.get(day - direction).toEpochDay();
        double kept = Math.pow(0.5, Math.abs(gap) / HALF_LIFE_DAYS);
        sum = sum * kept + weights[day] * seconds[day];
        total = total * kept + weights[day];
        // The forward and the backward pass both include the day itself, so each counts half of it.
        sums[day] += sum - weights[day] * seconds[day] / 2;
        totals[day] += total - weights[day] / 2;
      }
    }
    for (int day = from; day < to; day++) {
      levels[day] = totals[day] > 0 ? sums[day] / totals[day] : levels[day];
    }
  }
}
