package org.otparrivals.pipeline;

import java.util.List;
import java.util.function.Supplier;
import org.otparrivals.blend.Blend;
import org.otparrivals.engine.Engine;
import org.otparrivals.observation.ObservationSource;
import org.otparrivals.prediction.Predictor;

/** How a blend is trained, once the predictors that it weighs are. */
public interface BlendRecipe<S extends Record> extends Trainable<S> {
  /**
   * What a blend learns from. The members have not trained on the validation days.
   *
   * @param until the last moment of the history that may be read
   * @param engines makes new engines that have seen nothing and use no models
   */
  record Material(
      ObservationSource history, long until, Supplier<Engine> engines, List<Predictor> members) {}

  /** May throw {@link CannotTrainException}. */
  void train(S settings, Material material, Workshop workshop);

  Blend load(S settings, StoredModel stored);

  /** The blend of a bundle that also holds one which comes earlier in the {@link ModelRegistry}. */
  default Blend join(S settings, Blend own, Blend earlier) {
    return own;
  }
}
