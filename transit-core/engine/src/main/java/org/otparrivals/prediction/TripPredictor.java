package org.otparrivals.prediction;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A predictor that gains nothing from batches. It is called from several threads. */
public interface TripPredictor extends Predictor {
  @Nullable Prediction predict(Outlook trip);

  @Override
  default List<@Nullable Prediction> predict(List<Outlook> trips) {
    @Nullable Prediction[] answers = new Prediction[trips.size()];
    Batches.forEach(answers.length, i -> answers[i] = predict(trips.get(i)));
    return Arrays.asList(answers);
  }
}
