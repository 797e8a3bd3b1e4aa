package org.otparrivals.forecaster;

import java.util.Collection;
import java.util.Map;
import org.otparrivals.day.DayType;
import org.otparrivals.links.DayClass;

/**
 * How much a network was trained on, and so how much of the forecast it leaves to {@code online}.
 *
 * @param rareRestDays the holidays, and other rare days at weekends, that gave examples
 * @param rareWeekdays the other rare days that did
 */
record Experience(double examples, double rareRestDays, double rareWeekdays) {
  /** Leaves nothing to {@code online}, so that a network can be scored alone. */
  static final Experience UNLIMITED =
      new Experience(Double.MAX_VALUE, Double.MAX_VALUE, Double.MAX_VALUE);

  private static final String EXAMPLES = "trainingExamples";
  private static final String RARE_REST_DAYS = "rareRestDays";
  private static final String RARE_WEEKDAYS = "rareWeekdays";

  /** After a few days of a small fleet, the network is no better than the online blend. */
  private static final double MOST_ONLINE_SHARE = 0.5;

  /**
   * Normal days teach a network to follow the timetable and the days before, which mislead on a
   * rare day. It takes this many to unlearn that.
   */
  private static final double ENOUGH_RARE_DAYS = 20;

  /** {@code days} has an entry for each date that gave examples. */
  static Experience of(int examples, Collection<DayType> days) {
    return new Experience(
        examples, count(days, DayClass.RARE_REST_DAY), count(days, DayClass.RARE_WEEKDAY));
  }

  static Experience fromScores(Map<String, Double> scores) {
    return new Experience(
        scores.getOrDefault(EXAMPLES, 0.0),
        scores.getOrDefault(RARE_REST_DAYS, 0.0),
        scores.getOrDefault(RARE_WEEKDAYS, 0.0));
  }

  /** As the manifest keeps it. */
  Map<String, Double> toScores() {
    return Map.of(EXAMPLES, examples, RARE_REST_DAYS, rareRestDays, RARE_WEEKDAYS, rareWeekdays);
  }

  double onlineShare(DayType day) {
    double seen = day.isRestDay() ? rareRestDays : rareWeekdays;
    return Math.max(
        MOST_ONLINE_SHARE * ForecasterSettings.scarcity(examples),
        day.isRare() ? 1 - seen / ENOUGH_RARE_DAYS : 0);
  }

  private static long count(Collection<DayType> days, DayClass wanted) {
    return days.stream().map(DayClass::of).filter(wanted::equals).count();
  }
}
