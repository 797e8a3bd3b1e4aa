package org.otparrivals.prediction;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A model that predicts when trips will reach their remaining stops. */
public interface Predictor {
  /** The name used by {@code --only}, the config and the status. */
  String name();

  /**
   * Answers for a batch of trips, all at the same moment, in their order. An answer must not depend
   * on the rest of the batch or on earlier calls. Null abstains on a whole trip.
   */
  List<@Nullable Prediction> predict(List<Outlook> trips);
}
