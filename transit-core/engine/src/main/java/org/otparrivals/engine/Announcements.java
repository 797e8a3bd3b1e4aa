package org.otparrivals.engine;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.otparrivals.blend.Opinions;
import org.otparrivals.forecast.Distribution;
import org.otparrivals.forecast.Events;
import org.otparrivals.forecast.QuantileTable;
import org.otparrivals.prediction.AgencyPredictor;
import org.otparrivals.prediction.Handover;
import org.otparrivals.prediction.Outlook;
import org.otparrivals.prediction.Prediction;
import org.otparrivals.tracking.AgencyView;
import org.otparrivals.tracking.TripState;

/**
 * Follows the agency where it predicts a delay that nothing we can see explains: a late start, a
 * hold, or a slow stretch ahead. Smaller differences are noise, and are left to the blend.
 */
final class Announcements {
  /**
   * The least delay to follow before the start. It is low, since no observation speaks for or
   * against it.
   */
  private static final int LATE_START_SECONDS = 60;

  /** The least delay to follow for a vehicle that stands still, or that only the agency sees. */
  private static final int UNSEEN_SECONDS = 120;

  /** More than a moving vehicle loses from one stop to the next without a cause. */
  private static final int HOLD_SECONDS = 300;

  /** A delay that builds up stop by stop is told from drift only when it is this large. */
  private static final int SLOW_STRETCH_SECONDS = 600;

  private static final int STANDING_SECONDS = 45;

  /** By quantile, the share of an announced delay by which it may prove shorter or longer. */
  private static final double[] SPREAD = {0.35, 0.25, 0.08, 0, 0.15, 0.4, 0.6};

  private Announcements() {}

  /** Moves the table in place, from the first event that an announcement covers. */
  static void follow(Outlook trip, QuantileTable ahead) {
    AgencyView view = trip.moment().tracker().findStandingView(trip.run(), trip.now()).orElse(null);
    if (view == null) {
      return;
    }
    double[] said = view.propagatedTimes(trip.run());
    int from = findFirstAnnounced(trip, said);
    if (from < 0 || isDisproved(trip, from, said[from])) {
      return;
    }
    double announced = 0;
    double time = said[from];
    for (int event = from; event < said.length; event++) {
      if (Double.isNaN(said[event])) {
        time += trip.usual().time(event) - trip.usual().time(event - 1);
      } else {
        time = said[event];
        announced = Math.max(announced, excess(trip, event, time));
      }
      double own = ahead.median(event);
      double median = Math.max(own, time - trip.now());
      for (int level = 0; level < Distribution.LEVELS; level++) {
        double gap = Math.hypot(ahead.get(event, level) - own, SPREAD[level] * announced);
        ahead.set(event, level, median + Integer.signum(level - Distribution.MEDIAN) * gap);
      }
    }
    ahead.putInOrder();
  }

  /** The members' predictions, without the agency's if its announcement has proved false. */
  static Opinions withoutDisproved(Opinions opinions) {
    Outlook trip = opinions.trip();
    Prediction agency = opinions.find(AgencyPredictor.NAME);
    if (agency == null) {
      return opinions;
    }
    double[] said = new double[2 * trip.stopCount()];
    Arrays.setAll(said, agency::time);
    int from = findFirstAnnounced(trip, said);
    if (from < 0 || !isDisproved(trip, from, said[from])) {
      return opinions;
    }
    @Nullable Prediction[] others = opinions.predictions().clone();
    others[opinions.members().indexOf(AgencyPredictor.NAME)] = null;
    return new Opinions(trip, opinions.members(), others);
  }

  /** Whether the vehicle has already passed a stop without much of the delay that is announced. */
  private static boolean isDisproved(Outlook trip, int event, double time) {
    double overstated = trip.moment().tracker().overstatedSeconds(trip.run());
    return overstated > Math.max(UNSEEN_SECONDS, excess(trip, event, time) / 3);
  }

  private static int findFirstAnnounced(Outlook trip, double[] said) {
    double before = 0;
    int timed = 0;
    int leastAtNext = leastAtNextStop(trip);
    // The later a moving vehicle is already, the wilder the agency's forecasts of it.
    double noise = leastAtNext == HOLD_SECONDS ? trip.delaySeconds() : 0;
    for (int event = trip.firstEvent(); event < said.length; event++) {
      if (!Double.isNaN(said[event])) {
        double excess = excess(trip, event, said[event]);
        // The first two are the next stop's arrival and departure.
        boolean next = timed++ < 2 && excess >= leastAtNext;
        boolean step = excess - Math.max(0, before) >= HOLD_SECONDS;
        if (excess >= noise && (next || step || excess >= SLOW_STRETCH_SECONDS)) {
          return event;
        }
        before = excess;
      }
    }
    return -1;
  }

  /** How much later a time is than both the usual running times and the present delay make it. */
  private static double excess(Outlook trip, int event, double time) {
    double carried = Events.scheduled(trip.run(), event) + Math.max(0, trip.delaySeconds());
    return time - Math.max((double) trip.now(), Math.max(carried, trip.usual().time(event)));
  }

  private static int leastAtNextStop(Outlook trip) {
    TripState state = trip.state();
    if (!state.hasStarted()) {
      Handover handover = trip.findHandover();
      // While the block's vehicle is on its way, the agency's late start is a forecast like ours.
      boolean stillComing = handover != null && !handover.earlier().hasEnded();
      return stillComing ? HOLD_SECONDS : LATE_START_SECONDS;
    }
    boolean seenMoving =
        trip.now() - state.positionAt() <= HOLD_SECONDS && state.stillSeconds() < STANDING_SECONDS;
    return seenMoving ? HOLD_SECONDS : UNSEEN_SECONDS;
  }
}
