package org.otparrivals.pipeline;

import org.otparrivals.prediction.Predictor;

/**
 * A trainer definition: how one predictor gathers its examples, is trained, and is loaded for
 * serving.
 */
public interface Recipe<S extends Record> extends Trainable<S> {
  /**
   * A training task: the work that is left once the replay has given the examples. Two may run at
   * once. It may throw {@link CannotTrainException}.
   */
  interface Lesson {
    void train(Workshop workshop);
  }

  /** Hooks into the one replay that all models share, to gather examples. */
  Lesson prepare(S settings, Rehearsal rehearsal);

  Predictor load(S settings, StoredModel stored);
}
