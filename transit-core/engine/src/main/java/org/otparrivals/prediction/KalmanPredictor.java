package org.otparrivals.prediction;

import org.otparrivals.links.LastDays;
import org.otparrivals.links.LinkRecord;

/** TheTransitClock's formula: the last vehicle weighed against this time of the last three days. */
public final class KalmanPredictor implements TripPredictor {
  public static final String NAME = "kalman";

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public Prediction predict(Outlook trip) {
    return trip.drive(
        stop -> {
          LinkRecord link = trip.link(stop);
          double last = LastVehiclePredictor.lastSeconds(trip, stop);
          LastDays days = LastDays.at(link.quarterHours(), trip.usual().departure(stop));
          if (Double.isNaN(days.mean())) {
            return (last + trip.usualLinkSeconds(stop)) / 2;
          }
          double gain = link.kalmanGain(days.variance());
          return (1 - gain) * last + gain * days.mean();
        });
  }
}
