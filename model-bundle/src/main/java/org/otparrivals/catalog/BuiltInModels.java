package org.otparrivals.catalog;

import java.util.List;
import org.otparrivals.arrivalnet.ArrivalNetRecipe;
import org.otparrivals.arrivalnet.Backbone;
import org.otparrivals.encoderdecoder.EncoderDecoderRecipe;
import org.otparrivals.engine.EngineSettings;
import org.otparrivals.forecaster.ForecasterRecipe;
import org.otparrivals.pipeline.CalendarRecipe;
import org.otparrivals.pipeline.ModelCatalog;
import org.otparrivals.pipeline.Trainable;
import org.otparrivals.profile.CalendarPredictor;
import org.otparrivals.stacking.StackingRecipe;
import org.otparrivals.steps.StepRecipe;

/** Every model that comes with otp-arrivals. */
public final class BuiltInModels implements ModelCatalog {
  @Override
  public List<Trainable<?>> listModels() {
    return List.of(
        new EncoderDecoderRecipe("edb", true),
        new CalendarRecipe(),
        StepRecipe.DQR,
        StepRecipe.BRNN,
        StepRecipe.CONVLSTM,
        new EncoderDecoderRecipe("edu", false),
        new ArrivalNetRecipe("arrivalnet-cnn", Backbone.CNN, false),
        new ArrivalNetRecipe("arrivalnet-swin", Backbone.SWIN, false),
        new ArrivalNetRecipe("nsatp-cnn", Backbone.CNN, true),
        new ArrivalNetRecipe("nsatp-swin", Backbone.SWIN, true),
        new StackingRecipe(),
        new ForecasterRecipe());
  }

  @Override
  public List<String> listDefaultNames() {
    return List.of(CalendarPredictor.NAME, EngineSettings.STACKING, ForecasterRecipe.NAME);
  }
}
