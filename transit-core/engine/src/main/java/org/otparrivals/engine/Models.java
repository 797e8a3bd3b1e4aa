package org.otparrivals.engine;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.otparrivals.blend.Blend;
import org.otparrivals.links.UsualTimeRules;
import org.otparrivals.prediction.Predictor;

/**
 * What training adds to an engine: predictors, and the blend if one was trained.
 *
 * @param usualTimes the rules that they were trained under; null leaves the engine's as they are
 */
public record Models(
    List<Predictor> predictors, @Nullable Blend stacking, @Nullable UsualTimeRules usualTimes) {
  public static final Models NONE = new Models(List.of(), null, UsualTimeRules.DEFAULT);

  public Models(List<Predictor> predictors, @Nullable Blend stacking) {
    this(predictors, stacking, null);
  }
}
