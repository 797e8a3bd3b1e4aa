package org.otparrivals.evaluation;

/** Says in a few plain words what each predictor and blend does. */
public final class PredictorGlossary {
  private PredictorGlossary() {}

  public static String describe(String name) {
    return switch (name) {
      case Scorecard.FORECAST -> "what we publish: the others combined";
      case "carry" -> "the present delay carried forward, as OTP does";
      case "agency" -> "the agency's own predictions";
      case "average" -> "usual travel times at this time of day";
      case "last-vehicle" -> "the travel times of the vehicle ahead";
      case "kalman" -> "usual travel times, adjusted by the vehicle ahead";
      case "calendar" -> "usual travel times on this kind of day";
      case "mean" -> "predictors weighted equally";
      case "online" -> "usual times, corrected by weights learned as the server runs";
      case "ewma" -> "predictors weighted by their recent errors";
      case "stacking" -> "predictors combined by a trained network";
      case "forecaster" -> "a network trained on the whole of each trip";
      default -> "a model trained on recorded history";
    };
  }
}
