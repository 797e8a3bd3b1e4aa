package org.otparrivals.forecaster;

import java.time.DayOfWeek;
import java.util.List;
import org.otparrivals.links.PastDelays;
import org.otparrivals.links.StopHabit;
import org.otparrivals.prediction.Outlook;
import org.otparrivals.stacking.FeatureRow;
import org.otparrivals.stacking.TrunkInputs;
import org.otparrivals.timetable.TripRun;

/** One trip's delays on earlier days: at a stop ahead, and gained from where it is now to there. */
final class PastDays {
  static final List<String> STOP_COLUMNS =
      TrunkInputs.names(
          """
          past_days past_median past_spread to_past_median to_past_latest past_gain_days
          to_past_gain to_past_gain_alike past_gain_spread
          """);
  static final List<String> TRIP_COLUMNS =
      TrunkInputs.names("past_days_here past_median_here past_spread_here surprise_here");

  /** A weekday counts this much for a weekend, and the other way round. */
  private static final double OTHER_DAYS_WEIGHT = 0.2;

  private static final double KEPT_A_DAY = 0.97;

  /** A day whose delay here differed from today's by this much counts half as a day alike. */
  private static final double ALIKE_SECONDS = 90;

  private final TripRun run;
  private final StopHabit[] habits;
  private final double delayNow;
  private final double[] dayWeights = new double[PastDelays.DAYS];
  private final double[] alikeWeights = new double[PastDelays.DAYS];
  private final float[] here = new float[PastDelays.DAYS];
  private final float[] there = new float[PastDelays.DAYS];
  private final float[] gains = new float[PastDelays.DAYS];
  private double typicalDelay;
  private double delayByGain;

  PastDays(Outlook trip) {
    run = trip.run();
    habits = trip.moment().conditions().habits().along(run.pattern());
    int stop = Math.max(0, trip.state().lastLeft());
    double seen = trip.state().leftAt(stop) - run.scheduledDeparture(stop);
    delayNow = Double.isNaN(seen) ? trip.delaySeconds() : seen;
    read(stop, here);
    DayOfWeek today = run.serviceDate().getDayOfWeek();
    double weight = 1;
    for (int back = 0; back < dayWeights.length; back++) {
      boolean rest = today.minus(back + 1L).compareTo(DayOfWeek.FRIDAY) > 0;
      dayWeights[back] = weight * (rest == trip.dayType().isRestDay() ? 1 : OTHER_DAYS_WEIGHT);
      double unlike = (here[back] - delayNow) / ALIKE_SECONDS;
      alikeWeights[back] = dayWeights[back] / (1 + unlike * unlike);
      weight *= KEPT_A_DAY;
    }
  }

  void writeTrip(FeatureRow row) {
    Summary delay = Summary.of(here, dayWeights);
    row.log(delay.days(), 1);
    row.soft(delay.centre(), 120);
    row.log(delay.spread(), 20);
    row.soft(delayNow - delay.centre(), 120);
  }

  /** {@code baseDelay} is the stop's delay at the usual link times. */
  void writeStop(int stop, double baseDelay, double scale, FeatureRow row) {
    read(stop, there);
    double latest = Double.NaN;
    for (int back = there.length - 1; back >= 0; back--) {
      gains[back] = there[back] - here[back];
      latest = Float.isNaN(there[back]) || dayWeights[back] < 0.5 ? latest : there[back];
    }
    Summary delay = Summary.of(there, dayWeights);
    Summary gain = Summary.of(gains, dayWeights);
    Summary alike = Summary.of(gains, alikeWeights);
    typicalDelay = delay.centre();
    delayByGain = delayNow + gain.centre();
    row.log(delay.days(), 1);
    row.soft(typicalDelay, 150);
    row.soft(delay.spread(), scale);
    row.soft(typicalDelay - baseDelay, scale);
    row.soft(latest - typicalDelay, 2 * scale);
    row.log(gain.days(), 1);
    row.soft(gain.trust() * (delayByGain - baseDelay), 0.5 * scale);
    row.soft(alike.trust() * (delayNow + alike.centre() - baseDelay), 0.5 * scale);
    row.soft(gain.spread(), 0.5 * scale);
  }

  /** The usual delay at the stop last written; NaN if it was never seen. */
  double typicalDelay() {
    return typicalDelay;
  }

  /** Its delay if the trip gains as much on the way there as it usually does; or NaN. */
  double delayByGain() {
    return delayByGain;
  }

  private void read(int stop, float[] delays) {
    habits[stop]
        .pastDelays()
        .read(run.serviceDate(), run.scheduledDeparture(stop) - run.dayStart(), delays);
  }

  /** The weight of the days known, a robust centre, and the mean distance from that. */
  private record Summary(double days, double centre, double spread) {
    private static final Summary NONE = new Summary(0, Double.NaN, Double.NaN);
    private static final int ROUNDS = 3;

    /** Days nearer to the centre than this count about alike, and others as in a median. */
    private static final double NEAR_SECONDS = 30;

    /** Reweighting comes close to the median, and costs less than sorting. */
    static Summary of(float[] values, double[] weights) {
      double days = 0;
      double sum = 0;
      for (int i = 0; i < values.length; i++) {
        if (!Float.isNaN(values[i])) {
          days += weights[i];
          sum += weights[i] * values[i];
        }
      }
      if (days == 0) {
        return NONE;
      }
      double centre = sum / days;
      double distances = 0;
      for (int round = 0; round < ROUNDS; round++) {
        double total = 0;
        sum = 0;
        distances = 0;
        for (int i = 0; i < values.length; i++) {
          if (!Float.isNaN(values[i])) {
            double distance = Math.abs(values[i] - centre);
            double weight = weights[i] / (NEAR_SECONDS + distance);
            total += weight;
            sum += weight * values[i];
            distances += weights[i] * distance;
          }
        }
        centre = sum / total;
      }
      return new Summary(days, centre, distances / days);
    }

    double trust() {
      return days / (days + 1);
    }
  }
}
