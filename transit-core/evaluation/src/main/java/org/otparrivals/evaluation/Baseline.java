package org.otparrivals.evaluation;

import com.fasterxml.jackson.annotation.JsonValue;
import org.otparrivals.engine.Outcome;
import org.otparrivals.prediction.AgencyPredictor;
import org.otparrivals.prediction.CarryPredictor;

/** What riders would be shown without our forecast. */
public enum Baseline {
  CARRY(CarryPredictor.NAME, "carrying the delay forward, as OTP does"),
  AGENCY(AgencyPredictor.NAME, "the agency's own predictions");

  private final String predictor;
  private final String words;

  Baseline(String predictor, String words) {
    this.predictor = predictor;
    this.words = words;
  }

  /** The name of the predictor that stands for it. */
  @JsonValue
  public String predictor() {
    return predictor;
  }

  String words() {
    return words;
  }

  /** Both errors on one event; none if the trip had not started or the baseline had no answer. */
  public PairedErrors compare(Outcome outcome) {
    double theirs = Scorecard.said(outcome.issued(), predictor, outcome.event());
    if (!outcome.issued().forecast().hasStarted() || Double.isNaN(theirs)) {
      return PairedErrors.NONE;
    }
    double ours = Scorecard.published(outcome.issued(), outcome.event());
    return new PairedErrors(
        1, Math.abs(outcome.actual() - ours), Math.abs(outcome.actual() - theirs));
  }
}
