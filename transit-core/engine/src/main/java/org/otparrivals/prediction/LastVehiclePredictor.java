package org.otparrivals.prediction;

import org.otparrivals.links.Traversal;

/** Each link takes as long as it took the last vehicle of any route, or the usual time. */
public final class LastVehiclePredictor implements TripPredictor {
  public static final String NAME = "last-vehicle";

  private static final int FRESH_SECONDS = 3600;

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public Prediction predict(Outlook trip) {
    return trip.drive(stop -> lastSeconds(trip, stop));
  }

  static double lastSeconds(Outlook trip, int stop) {
    Traversal last = trip.link(stop).findRecent(0);
    return last == null || trip.now() - last.leftAt() > FRESH_SECONDS
        ? trip.usualLinkSeconds(stop)
        : last.seconds();
  }
}
