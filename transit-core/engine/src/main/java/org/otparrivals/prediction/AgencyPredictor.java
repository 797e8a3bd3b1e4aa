package org.otparrivals.prediction;

import org.jspecify.annotations.Nullable;
import org.otparrivals.observation.TripRelationship;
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
    if (view == null || view.relationship() != TripRelationship.SCHEDULED) {
      return null;
    }
    Prediction times = new Prediction(trip);
    double[] said = view.propagatedTimes(trip.run());
    for (int event = 0; event < said.length; event++) {
      times.setTime(event, said[event]);
    }
    return times;
  }
}
