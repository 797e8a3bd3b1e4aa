package org.otparrivals.prediction;

/** The schedule plus the present delay, which is what OTP does with a delay. */
public final class CarryPredictor implements TripPredictor {
  public static final String NAME = "carry";

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public Prediction predict(Outlook trip) {
    return new Prediction(trip).carriedForward(trip);
  }
}
