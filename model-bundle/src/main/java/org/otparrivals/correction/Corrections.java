package org.otparrivals.correction;

import java.util.Map;
import java.util.function.Function;
import org.otparrivals.forecast.Events;
import org.otparrivals.graph.Layers;
import org.otparrivals.graph.Net;
import org.otparrivals.graph.Node;
import org.otparrivals.prediction.Outlook;
import org.otparrivals.prediction.Prediction;
import org.otparrivals.tracking.TripState;

/**
 * What ArrivalNet, NSATP and the encoder-decoder have in common: for each stop ahead they give the
 * minutes to add to the usual arrival, and they are trained on the error of that arrival.
 */
public final class Corrections {
  /** The networks' output, [batch, stops ahead]. */
  public static final String OUTPUT = "correction";

  public static final String DAY = "day";
  public static final String TARGET = "target";
  public static final String WEIGHT = "weight";
  public static final String PROGRESS = "progress";
  public static final double UNIT_SECONDS = 60;

  /**
   * Errors grow with the horizon, so far stops would dominate the loss. A stop this far ahead gets
   * half the weight.
   */
  private static final double HALF_WEIGHT_SECONDS = 1200;

  private static final double ROUNDED_WITHIN_MINUTES = 0.1;

  private Corrections() {}

  /** The mean squared error of the arrivals, or their mean absolute error, rounded at zero. */
  public static Node loss(Net net, Node correction, boolean squared) {
    Node driven = correction.slice(1, 0, 1).times(net.input(PROGRESS, 1));
    Node squares = correction.minus(driven).minus(net.input(TARGET, correction.width())).square();
    return Layers.weightedMean(
        squared ? squares : squares.sqrt(ROUNDED_WITHIN_MINUTES * ROUNDED_WITHIN_MINUTES),
        net.input(WEIGHT, correction.width()));
  }

  /** The trip's context with the day's vector, if the bundle has any. */
  public static Node withDay(Node context, int dayDimensions) {
    return dayDimensions == 0
        ? context
        : context.net().concat(1, context, context.net().input(DAY, dayDimensions));
  }

  /**
   * Records the usual times now. Once the trip is over it gives the loss's inputs, or none if the
   * trip was not observed.
   */
  static Function<TripState, Map<String, float[]>> awaitTargets(Outlook trip, TripReader reader) {
    int first = trip.nextStop();
    int firstEvent = trip.firstEvent();
    int count = Math.min(reader.stopsAhead(), trip.stopCount() - first);
    long now = trip.now();
    Prediction usual = trip.usual();
    float[] progress = {(float) progress(trip, reader)};
    return outcome -> {
      float[] targets = new float[count];
      float[] weights = new float[count];
      boolean any = false;
      for (int i = 0; i < count; i++) {
        int stop = first + i;
        boolean byArrival =
            Events.arrivalAt(stop) >= firstEvent && !Double.isNaN(outcome.arrival(stop));
        double expected = byArrival ? usual.arrival(stop) : usual.departure(stop);
        double late = (byArrival ? outcome.arrival(stop) : outcome.departure(stop)) - expected;
        if (Double.isFinite(late)) {
          targets[i] = (float) (late / UNIT_SECONDS);
          weights[i] = (float) (1 / (1 + Math.max(0, expected - now) / HALF_WEIGHT_SECONDS));
          any = true;
        }
      }
      return any ? Map.of(TARGET, targets, WEIGHT, weights, PROGRESS, progress) : Map.of();
    };
  }

  /** The usual times with a network's corrections, kept in order. */
  static Prediction apply(Outlook trip, TripReader reader, float[] minutes) {
    Prediction times = new Prediction(trip);
    int first = trip.nextStop();
    int end =
        reader.continuesPastReach()
            ? trip.stopCount()
            : Math.min(trip.stopCount(), first + minutes.length);
    double driven = progress(trip, reader) * minutes[0];
    double time = trip.state().readyAt();
    for (int stop = first; stop < end; stop++) {
      double seconds =
          UNIT_SECONDS * (minutes[Math.min(stop - first, minutes.length - 1)] - driven);
      boolean reached = trip.state().lastReached() >= stop;
      double arrival = reached ? time : Math.max(time, trip.usual().arrival(stop) + seconds);
      time = Math.max(arrival, trip.usual().departure(stop) + seconds);
      if (stop < trip.stopCount() - 1 && trip.waitingShare(stop) > 0.5) {
        time = Math.max(time, trip.run().scheduledDeparture(stop));
      }
      times.set(stop, arrival, time);
    }
    return times;
  }

  private static double progress(Outlook trip, TripReader reader) {
    return reader.isAnchoredAtLastStop() ? trip.linkProgress() : 0;
  }
}
