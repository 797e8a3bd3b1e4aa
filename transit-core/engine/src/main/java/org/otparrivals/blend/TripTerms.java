package org.otparrivals.blend;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.otparrivals.forecast.Events;
import org.otparrivals.links.DayClass;
import org.otparrivals.links.DelayHabits;
import org.otparrivals.links.LinkRecord;
import org.otparrivals.links.StopHabit;
import org.otparrivals.links.Traversal;
import org.otparrivals.links.TripHabit;
import org.otparrivals.prediction.AgencyPredictor;
import org.otparrivals.prediction.CarryPredictor;
import org.otparrivals.prediction.Handover;
import org.otparrivals.prediction.KalmanPredictor;
import org.otparrivals.prediction.LastVehiclePredictor;
import org.otparrivals.prediction.Outlook;
import org.otparrivals.prediction.Prediction;
import org.otparrivals.timetable.TripRun;

/**
 * Works out the {@link Term}s of one trip, event by event along it, in units of {@link ErrorScale}.
 * After them comes one for each further member.
 */
final class TripTerms {
  private static final double MEMBER_LIMIT = 2;
  private static final double EXCESS_FADE_SECONDS = 2700;
  private static final int EXCESS_VEHICLES = 4;
  private static final double ORDINARY_PACE_CHANGE = 0.1;

  /**
   * A stop's usual delay has no weight up to this many visits, and half its weight after {@link
   * #HALF_TRUSTED_VISITS} more.
   */
  private static final double UNTRUSTED_VISITS = 2;

  private static final double HALF_TRUSTED_VISITS = 5;

  private final Outlook trip;
  private final TripRun run;
  private final @Nullable Prediction carry;
  private final @Nullable Prediction lastVehicle;
  private final @Nullable Prediction kalman;
  private final @Nullable Prediction agency;
  private final @Nullable Prediction[] further;
  private final StopHabit[] stopHabits;
  private final TripHabit tripHabit;
  private final DayClass day;
  private final double since;
  private final double paceChange;
  private final double driverSurplus;
  private final double unusualDelay;
  private final double delayOnLink;
  private final float[] terms;

  private int reached;
  private double usualDelay;
  private double recentExcess;
  private double earlyAtTimepoint;
  private double base;
  private double scale;

  TripTerms(Opinions opinions, List<String> furtherMembers, MemberErrors errors) {
    trip = opinions.trip();
    run = trip.run();
    carry = opinions.find(CarryPredictor.NAME);
    lastVehicle = opinions.find(LastVehiclePredictor.NAME);
    kalman = opinions.find(KalmanPredictor.NAME);
    agency = findTrusted(opinions, AgencyPredictor.NAME, errors);
    further = new Prediction[furtherMembers.size()];
    for (int i = 0; i < further.length; i++) {
      further[i] = findTrusted(opinions, furtherMembers.get(i), errors);
    }
    terms = new float[Term.COUNT + further.length];
    DelayHabits habits = trip.moment().conditions().habits();
    stopHabits = habits.along(run.pattern());
    tripHabit = habits.of(run.trip());
    day = DayClass.of(trip.dayType());
    boolean started = trip.state().hasStarted();
    int last = trip.state().lastLeft();
    since = started ? trip.state().placedAt() : trip.usual().departure(0);
    paceChange = trip.moment().conditions().city().recentPace(trip.now()) - 1;
    driverSurplus = habits.ofVehicle(vehicleId(trip)).surplusSeconds(trip.now());
    unusualDelay = started ? trip.delaySeconds() - usualDelayAt(last) : 0;
    delayOnLink =
        started
            ? trip.delaySeconds() - (trip.state().leftAt(last) - run.scheduledDeparture(last))
            : 0;
    reached = trip.nextStop() - 1;
  }

  /** The usual time of the event last asked for, from which the terms count. */
  double base() {
    return base;
  }

  /** Their unit, in seconds. */
  double scale() {
    return scale;
  }

  /** Ask for events in their order. The next call overwrites the array. */
  float[] of(int event) {
    int stop = Events.stopOf(event);
    while (reached < stop) {
      advanceTo(++reached);
    }
    Arrays.fill(terms, 0);
    base = Math.max(trip.usual().time(event), trip.now());
    scale = ErrorScale.of(trip, base);
    setMembers(event);

    double scheduled = Events.scheduled(run, event);
    double visits = Math.max(0, stopHabits[stop].experience() - UNTRUSTED_VISITS);
    double trust = visits / (visits + HALF_TRUSTED_VISITS);
    set(Term.USUAL_DELAY, trust * fromBase(scheduled + usualDelay));
    set(Term.USUAL_GAIN, trust * fromBase(scheduled + usualDelay + unusualDelay));
    set(Term.EARLY, Math.max(0, scheduled - base));
    set(Term.EARLY_AT_TIMEPOINT, earlyAtTimepoint);

    double driven = Math.max(0, base - since);
    double ordinary = Math.clamp(paceChange, -ORDINARY_PACE_CHANGE, ORDINARY_PACE_CHANGE);
    set(Term.CITY_PACE, ordinary * driven);
    set(Term.CITY_DISRUPTION, (paceChange - ordinary) * driven);
    set(Term.RECENT_EXCESS, recentExcess);
    set(Term.DRIVER, driverSurplus);
    set(Term.DELAY_ON_LINK, delayOnLink);
    set(Term.OVERDUE, Math.max(0, trip.now() - trip.usual().time(trip.firstEvent())));
    set(Term.CONSTANT, scale);
    return terms;
  }

  private void setMembers(int event) {
    set(Term.CARRY, differenceOf(carry, event));
    set(Term.LAST_VEHICLE, differenceOf(lastVehicle, event));
    set(Term.KALMAN, differenceOf(kalman, event));
    double rest = differenceOf(agency, event);
    if (!Double.isNaN(rest)) {
      set(Term.AGENCY_SPEAKS, scale);
      rest -= set(Term.AGENCY_SMALL, rest);
      rest -= set(Term.AGENCY_MIDDLE, rest);
      set(Term.AGENCY_LARGE, Math.max(0, rest));
    }
    for (int i = 0; i < further.length; i++) {
      terms[Term.COUNT + i] = inUnits(differenceOf(further[i], event), MEMBER_LIMIT);
    }
  }

  private void advanceTo(int stop) {
    usualDelay = usualDelayAt(stop);
    int before = stop - 1;
    if (before >= Math.max(1, trip.nextStop()) && run.trip().times().timepoints()[before]) {
      double early = run.scheduledDeparture(before) - trip.usual().departure(before);
      earlyAtTimepoint = Math.max(earlyAtTimepoint, early);
    }
    if (stop > 0 && !trip.hasShifted(stop)) {
      double share = stop == trip.nextStop() ? 1 - trip.linkProgress() : 1;
      recentExcess += share * recentExcessOn(stop);
    }
  }

  private double recentExcessOn(int stop) {
    LinkRecord link = trip.link(stop);
    double cut = 2 * link.spreadSeconds(trip.usualLinkSeconds(stop));
    double sum = 0;
    double weights = 1;
    for (int back = 0; back < EXCESS_VEHICLES; back++) {
      Traversal vehicle = link.findRecent(back);
      if (vehicle == null) {
        break;
      }
      double weight = Math.exp(Math.min(0, vehicle.leftAt() - trip.now()) / EXCESS_FADE_SECONDS);
      sum += weight * Math.clamp(vehicle.excessSeconds(), -cut, cut);
      weights += weight;
    }
    return sum / weights;
  }

  private double usualDelayAt(int stop) {
    long scheduled = run.scheduledDeparture(stop);
    return stopHabits[stop].usualDelaySeconds(day, (double) (scheduled - run.dayStart()))
        + tripHabit.surplusSeconds(run.serviceDate(), (double) (scheduled - run.scheduledStart()));
  }

  private double differenceOf(@Nullable Prediction member, int event) {
    return member == null ? Double.NaN : fromBase(member.time(event));
  }

  private double fromBase(double time) {
    return Math.max(time, trip.now()) - base;
  }

  /** Returns the seconds that the term took, after its cut. */
  private double set(Term term, double seconds) {
    terms[term.ordinal()] = inUnits(seconds, term.limit);
    return terms[term.ordinal()] * scale;
  }

  private float inUnits(double seconds, double limit) {
    return Double.isNaN(seconds) ? 0 : (float) Math.clamp(seconds / scale, -limit, limit);
  }

  private static @Nullable Prediction findTrusted(
      Opinions opinions, String member, MemberErrors errors) {
    return errors.of(member).isTrusted() ? opinions.find(member) : null;
  }

  private static String vehicleId(Outlook trip) {
    Handover handover = trip.findHandover();
    return trip.state().vehicleId().isEmpty() && handover != null
        ? handover.earlier().vehicleId()
        : trip.state().vehicleId();
  }
}
