package org.otparrivals.hours;

import java.util.Arrays;
import java.util.List;
import org.otparrivals.day.DayType;
import org.otparrivals.links.DayClass;

/**
 * How each normal day compares with a link's other normal days of its class, hour for hour.
 *
 * @param meanSeconds over the normal days, or over all days of a link that has seen none
 * @param ratios by day; NaN on rare days and on days without a vehicle
 * @param weights what each day's ratio is worth
 */
record NormalDays(double meanSeconds, double[] ratios, double[] weights) {
  static NormalDays of(LinkMatrix link, List<DayType> days) {
    double[][] sums = new double[DayClass.values().length][LinkHours.HOURS];
    double[][] totals = new double[DayClass.values().length][LinkHours.HOURS];
    for (int day = 0; day < days.size(); day++) {
      int row = DayClass.of(days.get(day)).ordinal();
      for (int hour = 0; hour < LinkHours.HOURS; hour++) {
        if (link.vehicles(day, hour) > 0) {
          sums[row][hour] += link.weight(day, hour) * link.meanSeconds(day, hour);
          totals[row][hour] += link.weight(day, hour);
        }
      }
    }
    double[] ratios = new double[days.size()];
    double[] weights = new double[days.size()];
    double normalSum = 0;
    for (int day = 0; day < days.size(); day++) {
      int row = DayClass.of(days.get(day)).ordinal();
      double actual = 0;
      double usual = 0;
      for (int hour = 0; hour < LinkHours.HOURS && !days.get(day).isRare(); hour++) {
        if (link.vehicles(day, hour) > 0) {
          actual += link.weight(day, hour) * link.meanSeconds(day, hour);
          usual += link.weight(day, hour) * sums[row][hour] / totals[row][hour];
          weights[day] += link.weight(day, hour);
        }
      }
      ratios[day] = actual > 0 ? actual / usual : Double.NaN;
      normalSum += actual;
    }
    double mean =
        normalSum > 0 ? normalSum / Arrays.stream(weights).sum() : total(sums) / total(totals);
    return new NormalDays(Math.max(1, mean), ratios, weights);
  }

  private static double total(double[][] table) {
    return Arrays.stream(table).flatMapToDouble(Arrays::stream).sum();
  }
}
