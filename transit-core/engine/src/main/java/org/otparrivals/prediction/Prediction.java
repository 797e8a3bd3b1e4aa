package org.otparrivals.prediction;

import java.util.Arrays;
import org.otparrivals.forecast.Events;

/** One predictor's times for one trip, in epoch seconds; NaN where it abstains. */
public final class Prediction {
  private final long base;
  private final float[] seconds;

  /** Abstains on every stop until times are set. */
  public Prediction(Outlook trip) {
    base = trip.now();
    seconds = new float[2 * trip.stopCount()];
    Arrays.fill(seconds, Float.NaN);
  }

  /** The time of an event, numbered as in {@link org.otparrivals.forecast.Events}. */
  public double time(int event) {
    return base + (double) seconds[event];
  }

  public double arrival(int stop) {
    return time(Events.arrivalAt(stop));
  }

  public double departure(int stop) {
    return time(Events.departureFrom(stop));
  }

  public void setTime(int event, double time) {
    seconds[event] = Double.isFinite(time) ? (float) (time - base) : Float.NaN;
  }

  public void set(int stop, double arrival, double departure) {
    setTime(Events.arrivalAt(stop), arrival);
    setTime(Events.departureFrom(stop), departure);
  }

  /** A copy in which each event abstained on takes the last delay known or predicted before it. */
  public Prediction carriedForward(Outlook trip) {
    Prediction whole = new Prediction(trip);
    double delay = trip.delaySeconds();
    for (int event = trip.firstEvent(); event < seconds.length; event++) {
      long scheduled = Events.scheduled(trip.run(), event);
      delay = Float.isNaN(seconds[event]) ? delay : time(event) - scheduled;
      whole.setTime(event, scheduled + delay);
    }
    return whole;
  }
}
