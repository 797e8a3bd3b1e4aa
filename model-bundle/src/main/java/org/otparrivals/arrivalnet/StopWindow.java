package org.otparrivals.arrivalnet;

import java.util.Map;
import org.otparrivals.correction.Corrections;
import org.otparrivals.correction.Features;
import org.otparrivals.correction.RoadAhead;
import org.otparrivals.correction.TripReader;
import org.otparrivals.graph.Example;
import org.otparrivals.links.LinkConditions;
import org.otparrivals.links.StopHabit;
import org.otparrivals.prediction.Outlook;
import org.otparrivals.signals.TrafficSignals;
import org.otparrivals.timetable.Pattern;

/**
 * ArrivalNet's inputs: the last stops passed, and if asked the links ahead, as at the last
 * departure.
 */
public record StopWindow(ArrivalNetSettings settings, TrafficSignals signals)
    implements TripReader {
  /** [stops behind, 5]: distance, scheduled time, delay, signal and mean time (equation 4). */
  public static final String WINDOW = "window";

  public static final int CHANNELS = 5;
  public static final int DELAY_CHANNEL = 2;

  /** [stops behind, 1]: 0 before the trip's first stop and where the vehicle was not seen. */
  public static final String KNOWN = "known";

  /** The peak and weekend flags; with the road ahead also the city's and the driver's pace. */
  public static final String CONTEXT = "context";

  /** [stops ahead]: the delay at each arrival if the links take their usual time. */
  public static final String USUAL_DELAY = "usual_delay";

  static final String AHEAD = "ahead";
  static final int AHEAD_CHANNELS = 8 + RoadAhead.RECENT_FEATURES;

  private static final double WHOLE_SECONDS = 60;
  private static final double COARSE = 20;

  public static int contextSize(ArrivalNetSettings settings) {
    return settings.roadAhead() ? 5 : 2;
  }

  @Override
  public int stopsAhead() {
    return settings.stopsAhead();
  }

  @Override
  public boolean isAnchoredAtLastStop() {
    return true;
  }

  @Override
  public boolean continuesPastReach() {
    return false;
  }

  @Override
  public Example describe(Outlook trip) {
    int last = trip.state().lastLeft();
    double lastDelay =
        Double.isNaN(delayAt(trip, last)) ? trip.delaySeconds() : delayAt(trip, last);
    double leftAt = trip.run().scheduledDeparture(last) + lastDelay;
    float[] window = new float[settings.stopsBehind() * CHANNELS];
    float[] known = new float[settings.stopsBehind()];
    for (int row = 0; row < known.length; row++) {
      int stop = last - known.length + 1 + row;
      double delay = stop == last ? lastDelay : stop < 0 ? Double.NaN : delayAt(trip, stop);
      if (!Double.isNaN(delay)) {
        known[row] = 1;
        System.arraycopy(describeStop(trip, stop, delay), 0, window, row * CHANNELS, CHANNELS);
      }
    }
    float[] usualDelays = usualDelays(trip, leftAt);
    float[] context = describeContext(trip, leftAt);
    return new Example(
        settings.roadAhead()
            ? Map.of(
                WINDOW,
                window,
                KNOWN,
                known,
                CONTEXT,
                context,
                AHEAD,
                describeAhead(trip, leftAt, usualDelays))
            : Map.of(WINDOW, window, KNOWN, known, CONTEXT, context, USUAL_DELAY, usualDelays));
  }

  private float[] describeStop(Outlook trip, int stop, double delaySeconds) {
    Pattern pattern = trip.run().pattern();
    Features link = new Features(CHANNELS, WHOLE_SECONDS);
    float[] row =
        stop == 0
            ? new float[CHANNELS]
            : link.add(pattern.linkMeters(stop) / 500)
                .minutes(trip.run().scheduledRunSeconds(stop))
                .skip(1)
                .flag(signals.isOnLink(pattern, stop))
                .minutes(trip.usualLinkSeconds(stop))
                .values();
    // Unbounded, since the papers' form carries this level into its answer.
    row[DELAY_CHANNEL] = (float) (Math.rint(delaySeconds) / Corrections.UNIT_SECONDS);
    return row;
  }

  private float[] usualDelays(Outlook trip, double leftAt) {
    float[] delays = new float[Math.min(stopsAhead(), trip.stopCount() - trip.nextStop())];
    double time = leftAt;
    for (int i = 0; i < delays.length; i++) {
      int stop = trip.nextStop() + i;
      delays[i] =
          (float)
              (Math.rint(time + trip.usualRunSeconds(stop) - trip.run().scheduledArrival(stop))
                  / Corrections.UNIT_SECONDS);
      time += trip.usualLinkSeconds(stop);
      time =
          trip.waitingShare(stop) > 0.5
              ? Math.max(time, trip.run().scheduledDeparture(stop))
              : time;
    }
    return delays;
  }

  private float[] describeContext(Outlook trip, double leftAt) {
    double hour = (leftAt - trip.run().dayStart()) / 3600;
    boolean rest = trip.dayType().isRestDay();
    Features context =
        new Features(contextSize(settings), 4)
            .flag(!rest && ((hour >= 7 && hour < 9) || (hour >= 16 && hour < 19)))
            .flag(rest);
    if (settings.roadAhead()) {
      LinkConditions conditions = trip.moment().conditions();
      context
          .add(8 * (conditions.city().recentPace(trip.now()) - 1))
          .add(8 * (conditions.city().dayPace(trip.now()) - 1))
          .add(10 * (conditions.habits().ofVehicle(trip.state().vehicleId()).pace(trip.now()) - 1));
    }
    return context.values();
  }

  private float[] describeAhead(Outlook trip, double leftAt, float[] usualDelays) {
    StopHabit[] habits = trip.moment().conditions().habits().along(trip.run().pattern());
    Features ahead = new Features(usualDelays.length * AHEAD_CHANNELS, COARSE);
    for (int i = 0; i < usualDelays.length; i++) {
      int stop = trip.nextStop() + i;
      double usual = trip.usualLinkSeconds(stop);
      double delay = usualDelays[i] * Corrections.UNIT_SECONDS;
      ahead
          .flag(true)
          .squashed(usual)
          .squashed(trip.run().scheduledRunSeconds(stop) - usual)
          .squashed(delay)
          .squashed(delay - RoadAhead.usualDelaySeconds(trip, habits[stop], stop))
          .squashed(3 * trip.link(stop).spreadSeconds(usual))
          .add(trip.waitingShare(stop))
          .flag(signals.isOnLink(trip.run().pattern(), stop));
      RoadAhead.addRecentVehicles(ahead, trip.link(stop), leftAt);
    }
    return ahead.values();
  }

  private static double delayAt(Outlook trip, int stop) {
    return trip.state().leftAt(stop) - trip.run().scheduledDeparture(stop);
  }
}
