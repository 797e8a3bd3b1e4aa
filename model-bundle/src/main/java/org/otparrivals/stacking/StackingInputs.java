package org.otparrivals.stacking;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.otparrivals.blend.ErrorScale;
import org.otparrivals.blend.MemberErrors;
import org.otparrivals.blend.Opinions;
import org.otparrivals.forecast.Events;
import org.otparrivals.links.DayClass;
import org.otparrivals.links.StopHabit;
import org.otparrivals.links.TripHabit;
import org.otparrivals.prediction.Outlook;
import org.otparrivals.prediction.Prediction;
import org.otparrivals.timetable.Pattern;

/**
 * One trip's rows for the stacking network, a row per stop ahead. The network answers in units of
 * {@link #scale} from the {@code average} predictor's time, and sees the other members that way
 * too.
 */
final class StackingInputs {
  /**
   * Three blocks: each member's difference from the average, whether it answered, its recent error.
   */
  static final int PER_MEMBER = 3;

  private static final int PER_STOP = 22;

  private final Outlook trip;
  private final @Nullable Prediction[] members;
  private final double[] memberErrors;
  private final float[] tripFeatures = new float[TripFeatures.COUNT];
  private final Stretch road;
  private final StopHabit[] habits;
  private final TripHabit tripHabit;
  private final DayClass day;
  private final double presentUsualDelay;
  private final double presentSurplus;
  private int extendedTo;

  StackingInputs(
      Opinions opinions, List<String> memberNames, MemberErrors errors, RecentExcess.Table recent) {
    trip = opinions.trip();
    members = new Prediction[memberNames.size()];
    memberErrors = new double[members.length];
    for (int member = 0; member < members.length; member++) {
      MemberErrors.Errors record = errors.of(memberNames.get(member));
      members[member] = record.isTrusted() ? opinions.find(memberNames.get(member)) : null;
      memberErrors[member] = record.relative() - 1;
    }
    TripFeatures.write(trip, new FeatureRow(tripFeatures, 0));
    road = new Stretch(trip, recent);
    habits = trip.moment().conditions().habits().along(trip.run().pattern());
    tripHabit = trip.moment().conditions().habits().of(trip.run().trip());
    day = DayClass.of(trip.dayType());
    presentUsualDelay = usualDelay(TripFeatures.presentStop(trip));
    presentSurplus = surplus(TripFeatures.presentStop(trip));
    extendedTo = trip.nextStop() - 1;
  }

  static int width(int memberCount) {
    return PER_MEMBER * memberCount + TripFeatures.COUNT + Stretch.COUNT + PER_STOP;
  }

  /** The time from which the network's answer for an event counts. */
  static double base(Outlook trip, int event) {
    return Math.max(trip.usual().time(event), trip.now());
  }

  /** A typical error at a stop, which keeps near and far stops on one footing. */
  static double scale(Outlook trip, int stop) {
    return ErrorScale.of(trip, base(trip, Events.departureFrom(stop)));
  }

  /** Writes a stop's row; ask for stops in their order. The members' columns come first. */
  void write(int stop, float[] table, int at) {
    while (extendedTo < stop) {
      road.extendTo(++extendedTo);
    }
    double scale = scale(trip, stop);
    FeatureRow row = new FeatureRow(table, at);
    for (int member = 0; member < members.length; member++) {
      Prediction times = members[member];
      double difference =
          times == null
              ? Double.NaN
              : Math.max(times.departure(stop), trip.now())
                  - base(trip, Events.departureFrom(stop));
      row.add(difference / scale);
      table[at + members.length + member] = Double.isNaN(difference) ? 0 : 1;
      table[at + 2 * members.length + member] = (float) Math.clamp(2 * memberErrors[member], -2, 4);
    }
    row = new FeatureRow(table, at + PER_MEMBER * members.length);
    road.write(row, scale);
    writeStop(stop, row, scale);
    writeHabits(stop, row, scale);
    System.arraycopy(tripFeatures, 0, table, row.position(), tripFeatures.length);
  }

  private void writeStop(int stop, FeatureRow row, double scale) {
    Pattern pattern = trip.run().pattern();
    double ahead = trip.usual().departure(stop) - trip.now();
    double meters = pattern.stopMeters(stop) - trip.state().meters();
    row.log(ahead, 20);
    row.add(ahead / 1500);
    row.soft(Math.min(0, ahead), 60);
    row.add(scale / 100);
    row.log(stop - trip.nextStop(), 1);
    row.log(meters, 200);
    row.flag(stop == trip.nextStop());
    row.flag(stop == trip.stopCount() - 1);
    row.flag(trip.run().trip().times().timepoints()[stop]);
    row.add(trip.waitingShare(stop));
    row.soft(trip.usual().departure(stop) - trip.usual().arrival(stop), 15);
    row.add(stop / (double) trip.stopCount());
  }

  private void writeHabits(int stop, FeatureRow row, double scale) {
    double delay = base(trip, Events.departureFrom(stop)) - trip.run().scheduledDeparture(stop);
    double usualDelay = usualDelay(stop);
    double surplus = surplus(stop);
    double carried =
        trip.state().hasStarted() ? trip.delaySeconds() - presentUsualDelay - presentSurplus : 0;
    row.soft(delay, 150);
    row.add(-delay / (3 * scale));
    row.soft(usualDelay, 150);
    row.add((usualDelay + surplus - delay) / (2 * scale));
    row.add((usualDelay + surplus + carried - delay) / scale);
    row.soft(surplus, 60);
    row.soft(surplus - presentSurplus, 0.5 * scale);
    row.soft(carried, 150);
    row.log(tripHabit.days(trip.run().serviceDate(), intoTrip(stop)), 1);
    StopHabit habit = habits[stop];
    row.soft(habit.lastSurpriseSeconds() / (1 + (trip.now() - habit.lastLeftAt()) / 1800.0), 120);
  }

  private double usualDelay(int stop) {
    return habits[stop].usualDelaySeconds(
        day, trip.run().scheduledDeparture(stop) - trip.run().dayStart());
  }

  private double surplus(int stop) {
    return tripHabit.surplusSeconds(trip.run().serviceDate(), intoTrip(stop));
  }

  private double intoTrip(int stop) {
    return trip.run().scheduledDeparture(stop) - trip.run().scheduledStart();
  }
}
