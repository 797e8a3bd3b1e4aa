package org.otparrivals.pipeline;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.otparrivals.arrivalnet.ArrivalNetRecipe;
import org.otparrivals.arrivalnet.Backbone;
import org.otparrivals.encoderdecoder.EncoderDecoderRecipe;
import org.otparrivals.input.BadInputException;
import org.otparrivals.stacking.StackingRecipe;
import org.otparrivals.steps.StepRecipe;

/** Every model that can be trained. A new one is its {@link Recipe} and a line here. */
public final class ModelRegistry {
  private record Entry(Trainable<?> model, boolean trainedByDefault) {}

  /** Predictors start training in this order, so the slowest default comes first. */
  private static final List<Entry> ENTRIES =
      List.of(
          new Entry(new EncoderDecoderRecipe("edb", true), true),
          new Entry(new CalendarRecipe(), true),
          new Entry(StepRecipe.DQR, false),
          new Entry(StepRecipe.BRNN, false),
          new Entry(StepRecipe.CONVLSTM, false),
          new Entry(new EncoderDecoderRecipe("edu", false), false),
          new Entry(new ArrivalNetRecipe("arrivalnet-cnn", Backbone.CNN, false), true),
          new Entry(new ArrivalNetRecipe("arrivalnet-swin", Backbone.SWIN, false), false),
          new Entry(new ArrivalNetRecipe("nsatp-cnn", Backbone.CNN, true), false),
          new Entry(new ArrivalNetRecipe("nsatp-swin", Backbone.SWIN, true), false),
          new Entry(new StackingRecipe(), true));

  private ModelRegistry() {}

  public static List<String> listNames() {
    return ENTRIES.stream().map(entry -> entry.model().name()).toList();
  }

  public static List<String> listDefaultNames() {
    return ENTRIES.stream()
        .filter(Entry::trainedByDefault)
        .map(entry -> entry.model().name())
        .toList();
  }

  public static Optional<Trainable<?>> find(String name) {
    return ENTRIES.stream()
        .<Trainable<?>>map(Entry::model)
        .filter(model -> model.name().equals(name))
        .findFirst();
  }

  /** The named models with their default settings; an unknown name is bad input. */
  public static List<Choice<?>> choose(Collection<String> names) {
    for (String name : names) {
      if (find(name).isEmpty()) {
        throw new BadInputException(
            "no trainable model named " + name + "; known: " + String.join(", ", listNames()));
      }
    }
    return ENTRIES.stream()
        .filter(entry -> names.contains(entry.model().name()))
        .<Choice<?>>map(entry -> Choice.of(entry.model()))
        .toList();
  }
}
