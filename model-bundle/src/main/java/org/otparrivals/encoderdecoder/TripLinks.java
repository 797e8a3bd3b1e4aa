package org.otparrivals.encoderdecoder;

import java.time.LocalDate;
import java.util.Map;
import org.otparrivals.correction.Features;
import org.otparrivals.correction.RoadAhead;
import org.otparrivals.correction.TripReader;
import org.otparrivals.graph.Example;
import org.otparrivals.links.LinkConditions;
import org.otparrivals.links.LinkRecord;
import org.otparrivals.links.QuarterHours;
import org.otparrivals.links.StopHabit;
import org.otparrivals.links.Traversal;
import org.otparrivals.links.TripHabit;
import org.otparrivals.prediction.Moment;
import org.otparrivals.prediction.Outlook;
import org.otparrivals.timetable.TripRun;
import org.otparrivals.tracking.TripState;

/**
 * The encoder-decoder's inputs: the links driven and the links ahead. A previous vehicle's or last
 * week's time is given as its excess over the link's mean, so one that is missing is the mean and a
 * flag.
 */
record TripLinks(EncoderDecoderSettings settings) implements TripReader {
  static final String BEHIND = "behind";
  static final String AHEAD = "ahead";
  static final String LINK_COUNT = "link_count";
  static final String CONTEXT = "context";
  static final int BEHIND_CHANNELS = 5;

  private static final double FINE = 4096;
  private static final double DAY_SECONDS = 86_400;

  int aheadChannels() {
    return 7 + (settings.conditions() ? 13 + RoadAhead.RECENT_FEATURES : 0);
  }

  int contextSize() {
    return 4 + (settings.conditions() ? 15 : 0);
  }

  @Override
  public int stopsAhead() {
    return settings.linksAhead();
  }

  @Override
  public boolean isAnchoredAtLastStop() {
    return !settings.conditions();
  }

  @Override
  public boolean continuesPastReach() {
    return true;
  }

  @Override
  public Example describe(Outlook trip) {
    Moment moment = trip.moment();
    LocalDate lastWeek = moment.conditions().dayTypes().likeDayBefore(trip.run().serviceDate());
    long weekSeconds = trip.run().dayStart() - moment.timetable().dayStart(lastWeek);
    StopHabit[] habits = moment.conditions().habits().along(trip.run().pattern());
    TripHabit tripHabit = moment.conditions().habits().of(trip.run().trip());
    int count = Math.min(settings.linksAhead(), trip.stopCount() - trip.nextStop());
    Features ahead = new Features(count * aheadChannels(), FINE);
    for (int stop = trip.nextStop(); stop < trip.nextStop() + count; stop++) {
      addLinkAhead(ahead, trip, stop, weekSeconds);
      if (settings.conditions()) {
        addConditions(ahead, trip, stop, habits[stop], tripHabit);
      }
    }
    return new Example(
        Map.of(
            BEHIND,
            describeBehind(trip, weekSeconds),
            AHEAD,
            ahead.values(),
            LINK_COUNT,
            new float[] {count},
            CONTEXT,
            describeContext(trip)));
  }

  private float[] describeBehind(Outlook trip, long weekSeconds) {
    Features behind = new Features(settings.linksBehind() * BEHIND_CHANNELS, FINE);
    for (int stop = trip.nextStop() - settings.linksBehind(); stop < trip.nextStop(); stop++) {
      double seconds = drivenSeconds(trip, stop);
      if (Double.isNaN(seconds)) {
        behind.skip(BEHIND_CHANNELS);
      } else {
        double usual = trip.usualLinkSeconds(stop);
        double lastWeek =
            trip.link(stop).quarterHours().secondsNear(trip.state().leftAt(stop) - weekSeconds);
        behind
            .flag(true)
            .squashed(usual)
            .squashed(3 * (seconds - usual))
            .flag(!Double.isNaN(lastWeek))
            .squashed(lastWeek - usual);
      }
    }
    return behind.values();
  }

  /** The paper's inputs: the travel and entry times of the previous vehicle and of last week's. */
  private static void addLinkAhead(Features ahead, Outlook trip, int stop, long weekSeconds) {
    double usual = trip.usualLinkSeconds(stop);
    double due = trip.usual().departure(stop);
    ahead.squashed(usual);
    Traversal previous = trip.link(stop).findRecent(0);
    if (previous == null) {
      ahead.skip(3);
    } else {
      ahead
          .flag(true)
          .squashed(previous.seconds() - usual)
          .add(1800 / (900 + Math.max(0, due - usual - previous.enteredAt())));
    }
    QuarterHours record = trip.link(stop).quarterHours();
    long step = record.findStepNear(due - weekSeconds);
    if (step < 0) {
      ahead.skip(3);
    } else {
      ahead
          .flag(true)
          .squashed(record.meanSeconds(step) - usual)
          .add(((step + 0.5) * QuarterHours.STEP_SECONDS + weekSeconds - due) / 3600);
    }
  }

  private static void addConditions(
      Features ahead, Outlook trip, int stop, StopHabit habit, TripHabit tripHabit) {
    TripRun run = trip.run();
    LinkRecord link = trip.link(stop);
    double usual = trip.usualLinkSeconds(stop);
    double arrival = trip.usual().arrival(stop);
    double delay = arrival - run.scheduledArrival(stop);
    double surplus =
        tripHabit.surplusSeconds(
            run.serviceDate(), run.scheduledArrival(stop) - run.scheduledStart());
    ahead
        .squashed(run.scheduledRunSeconds(stop) - usual)
        .squashed(3 * trip.usualDwellSeconds(stop))
        .squashed(3 * link.spreadSeconds(usual))
        .add(3 / Math.sqrt(link.experience() + 4))
        .squashed(delay / 2)
        .squashed((delay - RoadAhead.usualDelaySeconds(trip, habit, stop)) / 2)
        .squashed(surplus)
        .add(trip.waitingShare(stop))
        .squashed((arrival - trip.now()) / 6)
        .add(Math.min(2.5, (arrival - habit.lastLeftAt()) / 900))
        .add(Math.min(3, run.pattern().linkMeters(stop) / 500))
        .flag(stop == trip.nextStop())
        .add(1.0 / (trip.stopCount() - stop));
    RoadAhead.addRecentVehicles(ahead, link, arrival);
  }

  private float[] describeContext(Outlook trip) {
    TripState state = trip.state();
    double angle = 2 * Math.PI * (state.placedAt() - trip.run().dayStart()) / DAY_SECONDS;
    Features context =
        new Features(contextSize(), FINE)
            .add(trip.nextStop() / (double) trip.stopCount())
            .add(Math.sin(angle) / 2)
            .add(Math.cos(angle) / 2)
            .flag(trip.dayType().isRestDay());
    if (settings.conditions()) {
      LinkConditions conditions = trip.moment().conditions();
      int stop = trip.nextStop();
      double usualRun = trip.usualRunSeconds(stop);
      double inLink = state.placedAt() - state.leftAt(stop - 1);
      context
          .add(trip.linkProgress())
          .squashed(usualRun * (1 - trip.linkProgress()))
          .squashed(inLink - usualRun * trip.linkProgress())
          .flag(state.lastReached() >= stop)
          .squashed(state.placedAt() - state.reachedAt(stop))
          .flag(Double.isNaN(state.speedOver(1)))
          .add(Math.min(3, state.speedOver(1) / 8))
          .add(Math.min(3, state.speedOver(60) / 8))
          .squashed(state.stillSeconds())
          .squashed(trip.now() - state.placedAt())
          .add(1.0 / stop)
          .add(6 * (conditions.city().recentPace(trip.now()) - 1))
          .add(6 * (conditions.city().dayPace(trip.now()) - 1))
          .add(10 * (conditions.habits().ofVehicle(state.vehicleId()).pace(trip.now()) - 1))
          .add(5 * (ownPace(trip) - 1));
    }
    return context.values();
  }

  /** The time taken over the usual time, on all links driven so far. */
  private static double ownPace(Outlook trip) {
    double taken = 300;
    double usual = 300;
    for (int stop = 1; stop < trip.nextStop(); stop++) {
      double seconds = drivenSeconds(trip, stop);
      if (!Double.isNaN(seconds)) {
        taken += Math.min(seconds, 3 * trip.usualLinkSeconds(stop) + 60);
        usual += trip.usualLinkSeconds(stop);
      }
    }
    return taken / usual;
  }

  private static double drivenSeconds(Outlook trip, int stop) {
    return stop < 1 ? Double.NaN : trip.state().leftAt(stop) - trip.state().leftAt(stop - 1);
  }
}
