package org.otparrivals.prediction;

import org.jspecify.annotations.Nullable;
import org.otparrivals.forecast.Events;
import org.otparrivals.tracking.AgencyView;

/** The agency's own TripUpdates, with a delay passed down the trip as GTFS-Realtime says. */
public final class AgencyPredictor implements TripPredictor {
  public static final String NAME = "agency";

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public @Nullable Prediction predict(Outlook trip) {
    AgencyView view = trip.moment().tracker().findAgencyView(trip.run(), trip.now()).orElse(null);
    if (view == null || view.cancelled()) {
      return null;
    }
    Prediction times = new Prediction(trip);
    double delay = Double.NaN;
    for (int event = 0; event < 2 * trip.stopCount(); event++) {
      int stop = Events.stopOf(event);
      double said = view.departures()[stop] - trip.run().scheduledDeparture(stop);
      if (Events.isArrival(event) && !Double.isNaN(view.arrivals()[stop])) {
        said = view.arrivals()[stop] - trip.run().scheduledArrival(stop);
      }
      delay = Double.isNaN(said) ? delay : said;
      times.setTime(event, Events.scheduled(trip.run(), event) + delay);
    }
    return times;
  }
}
