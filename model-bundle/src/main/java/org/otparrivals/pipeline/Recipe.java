package org.otparrivals.pipeline;

import org.otparrivals.prediction.Predictor;

/** How one predictor is trained and served. */
public interface Recipe<S extends Record> extends Trainable<S> {
  /**
   * The work left after the replay. Two may run at once; it may throw {@link CannotTrainException}.
   */
  interface Lesson {
    void train(Workshop workshop);
  }

  /** Hooks into the one replay that all models share, to gather examples. */
  Lesson prepare(S settings, Rehearsal rehearsal);

  Predictor load(S settings, StoredModel stored);
}
