package org.otparrivals.pipeline;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import org.otparrivals.arrivalnet.ArrivalNetRecipe;
import org.otparrivals.arrivalnet.Backbone;
import org.otparrivals.encoderdecoder.EncoderDecoderRecipe;
import org.otparrivals.input.BadInputException;
import org.otparrivals.stacking.StackingRecipe;
import org.otparrivals.steps.StepRecipe;

/** Every model that can be trained: ours, and each {@link Recipe} that another jar provides. */
public final class ModelRegistry {
  private record Entry(Trainable<?> model, boolean trainedByDefault) {}

  /** Predictors start training in this order, so the slowest default comes first. */
  private static final List<Entry> OURS =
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

  private static final System.Logger LOG = System.getLogger(ModelRegistry.class.getName());
  private static final List<Entry> ENTRIES = addOutside();

  private ModelRegistry() {}

  /** They come before the blend, which is the last of ours and reads their answers. */
  private static List<Entry> addOutside() {
    List<Entry> entries = new ArrayList<>(OURS);
    try {
      for (Recipe<?> recipe : ServiceLoader.load(Recipe.class, Recipe.class.getClassLoader())) {
        if (entries.stream().anyMatch(entry -> entry.model().name().equals(recipe.name()))) {
          LOG.log(
              System.Logger.Level.ERROR,
              recipe.getClass().getName()
                  + " is left out: another model is named "
                  + recipe.name());
        } else {
          entries.add(entries.size() - 1, new Entry(recipe, false));
        }
      }
    } catch (ServiceConfigurationError | LinkageError | RuntimeException e) {
      LOG.log(System.Logger.Level.ERROR, "A recipe and those after it are left out: " + e);
    }
    return List.copyOf(entries);
  }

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
