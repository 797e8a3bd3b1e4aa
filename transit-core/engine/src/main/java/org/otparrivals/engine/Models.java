package org.otparrivals.engine;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.otparrivals.blend.Blend;
import org.otparrivals.prediction.Predictor;

/** What training adds to an engine: predictors, and the blend if one was trained. */
public record Models(List<Predictor> predictors, @Nullable Blend stacking) {
  public static final Models NONE = new Models(List.of(), null);
}
