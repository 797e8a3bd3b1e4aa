package org.otparrivals.blend;

import java.util.List;
import org.otparrivals.forecast.Events;
import org.otparrivals.forecast.QuantileTable;
import org.otparrivals.links.LinkRecord;
import org.otparrivals.prediction.Batches;
import org.otparrivals.prediction.Outlook;
import org.otparrivals.prediction.Prediction;

/** Averages the members link by link, either equally or by the thesis's 1 / (1 + error²). */
public final class WeightedBlend implements Blend {
  public static final WeightedBlend MEAN = new WeightedBlend("mean", false);
  public static final WeightedBlend EWMA = new WeightedBlend("ewma", true);

  private final String name;
  private final boolean byError;

  private WeightedBlend(String name, boolean byError) {
    this.name = name;
    this.byError = byError;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public List<QuantileTable> blend(List<Opinions> trips, MemberErrors errors) {
    QuantileTable[] tables = new QuantileTable[trips.size()];
    Batches.forEach(
        tables.length,
        i -> tables[i] = PriorSpread.around(trips.get(i).trip(), average(trips.get(i), errors)));
    return List.of(tables);
  }

  /** The weight of a member on a link, before the weights are made to sum to 1. */
  public double weight(MemberErrors.Errors member, LinkRecord link) {
    double error = byError ? member.onLink(link) : 0;
    return member.isTrusted() ? 1 / (1 + error * error) : 0;
  }

  private Prediction average(Opinions opinions, MemberErrors errors) {
    Outlook trip = opinions.trip();
    int first = trip.firstEvent();
    double[] steps = new double[2 * trip.stopCount()];
    double[] weights = new double[steps.length];
    for (int member = 0; member < opinions.members().size(); member++) {
      Prediction times = opinions.predictions()[member];
      MemberErrors.Errors record = errors.of(opinions.members().get(member));
      for (int event = first; times != null && event < steps.length; event++) {
        double step = step(trip, times, event);
        if (!Double.isNaN(step)) {
          // Members split a link into run and dwell differently, but one weight covers both.
          double weight = weight(record, trip.link(Events.stopOf(event)));
          steps[event] += weight * step;
          weights[event] += weight;
        }
      }
    }
    Prediction blended = new Prediction(trip);
    double time = trip.now();
    for (int event = first; event < steps.length; event++) {
      time += weights[event] > 0 ? steps[event] / weights[event] : step(trip, trip.usual(), event);
      int stop = Events.stopOf(event);
      // Not every member knows that an early vehicle waits, and their average would not either.
      if (!Events.isArrival(event)
          && stop > 0
          && stop < trip.stopCount() - 1
          && trip.waitingShare(stop) > 0.5) {
        time = Math.max(time, (double) trip.run().scheduledDeparture(stop));
      }
      blended.setTime(event, time);
    }
    return blended;
  }

  private static double step(Outlook trip, Prediction times, int event) {
    return times.time(event) - (event == trip.firstEvent() ? trip.now() : times.time(event - 1));
  }
}
