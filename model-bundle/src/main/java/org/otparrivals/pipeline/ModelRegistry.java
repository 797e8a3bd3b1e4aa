package org.otparrivals.pipeline;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import org.otparrivals.input.BadInputException;

/** Every model that can be trained: ours, and each {@link Recipe} that another jar provides. */
public final class ModelRegistry {
  private static final ModelCatalog OURS =
      ServiceLoader.load(ModelCatalog.class, ModelCatalog.class.getClassLoader())
          .findFirst()
          .orElseThrow(() -> new IllegalStateException("the jar has lost its META-INF/services"));
  private static final System.Logger LOG = System.getLogger(ModelRegistry.class.getName());
  private static final List<Trainable<?>> MODELS = addOutside();

  private ModelRegistry() {}

  /** They come before the blends, which may read their answers. */
  private static List<Trainable<?>> addOutside() {
    List<Trainable<?>> models = new ArrayList<>(OURS.listModels());
    int blends = (int) models.stream().filter(BlendRecipe.class::isInstance).count();
    try {
      for (Recipe<?> recipe : ServiceLoader.load(Recipe.class, Recipe.class.getClassLoader())) {
        if (models.stream().anyMatch(model -> model.name().equals(recipe.name()))) {
          LOG.log(
              System.Logger.Level.ERROR,
              recipe.getClass().getName()
                  + " is left out: another model is named "
                  + recipe.name());
        } else {
          models.add(models.size() - blends, recipe);
        }
      }
    } catch (ServiceConfigurationError | LinkageError | RuntimeException e) {
      LOG.log(System.Logger.Level.ERROR, "A recipe and those after it are left out: " + e);
    }
    return List.copyOf(models);
  }

  public static List<String> listNames() {
    return MODELS.stream().map(Trainable::name).toList();
  }

  public static List<String> listDefaultNames() {
    return OURS.listDefaultNames();
  }

  public static Optional<Trainable<?>> find(String name) {
    return MODELS.stream().filter(model -> model.name().equals(name)).findFirst();
  }

  /** The named models with their default settings; an unknown name is bad input. */
  public static List<Choice<?>> choose(Collection<String> names) {
    for (String name : names) {
      if (find(name).isEmpty()) {
        throw new BadInputException(
            "no trainable model named " + name + "; known: " + String.join(", ", listNames()));
      }
    }
    return MODELS.stream()
        .filter(model -> names.contains(model.name()))
        .<Choice<?>>map(Choice::of)
        .toList();
  }
}
