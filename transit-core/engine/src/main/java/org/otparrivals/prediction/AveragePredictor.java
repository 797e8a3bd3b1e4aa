package org.otparrivals.prediction;

/** Each link and dwell at its mean for this type of day and time of day. */
public final class AveragePredictor implements TripPredictor {
  public static final String NAME = "average";

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public Prediction predict(Outlook trip) {
    return trip.usual();
  }
}
