package org.otparrivals.pipeline;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.otparrivals.blend.Blend;
import org.otparrivals.bundle.Backend;
import org.otparrivals.bundle.Bundle;
import org.otparrivals.bundle.Manifest;
import org.otparrivals.bundle.Surroundings;
import org.otparrivals.engine.Models;
import org.otparrivals.graph.Inference;
import org.otparrivals.input.BadInputException;
import org.otparrivals.links.UsualTimeRules;
import org.otparrivals.prediction.Predictor;

/** A bundle's models, ready for an engine. Closing frees their native memory. */
public final class LoadedModels implements AutoCloseable {
  private final Surroundings surroundings;
  private final long version;
  private final Backend backend;
  private final List<Predictor> predictors = new ArrayList<>();
  private final List<Inference> networks = new ArrayList<>();
  private @Nullable Blend blend;
  private boolean forValidation;
  private UsualTimeRules usualTimes = UsualTimeRules.DEFAULT;

  LoadedModels(Surroundings surroundings, long version, Backend backend) {
    this.surroundings = surroundings;
    this.version = version;
    this.backend = backend;
  }

  /** For the members that a blend is trained on. */
  static LoadedModels forValidation(Surroundings surroundings, long version) {
    LoadedModels members = new LoadedModels(surroundings, version, Backend.IN_PROCESS);
    members.forValidation = true;
    members.usualTimes = surroundings.usualTimeRules(Manifest.FORMAT);
    return members;
  }

  public static LoadedModels none() {
    return new LoadedModels(Surroundings.NONE, 0, Backend.IN_PROCESS);
  }

  public static LoadedModels load(Bundle bundle) {
    return load(bundle, _ -> true, Backend.IN_PROCESS);
  }

  /** Loads the models whose names are wanted; the blend is named like the others. */
  public static LoadedModels load(Bundle bundle, Predicate<String> wanted, Backend backend) {
    LoadedModels loaded =
        new LoadedModels(bundle.surroundings(), bundle.manifest().version(), backend);
    loaded.usualTimes = bundle.surroundings().usualTimeRules(bundle.manifest().format());
    try {
      for (Manifest.Model entry : listBlendsLast(bundle.manifest())) {
        if (wanted.test(entry.name())) {
          Trainable<?> model =
              ModelRegistry.find(entry.name())
                  .orElseThrow(
                      () ->
                          new BadInputException(
                              bundle.directory()
                                  + ": holds the model "
                                  + entry.name()
                                  + ", which this version does not know"));
          loaded.add(model, entry, bundle.modelDirectory(entry.name()));
        }
      }
      return loaded;
    } catch (RuntimeException | LinkageError e) {
      loaded.close();
      throw e;
    }
  }

  public Models models() {
    return new Models(List.copyOf(predictors), blend, usualTimes);
  }

  @Override
  public void close() {
    networks.forEach(Inference::close);
  }

  private static List<Manifest.Model> listBlendsLast(Manifest manifest) {
    List<String> order = ModelRegistry.listNames();
    return manifest.models().stream()
        .sorted(
            Comparator.comparingInt(
                entry ->
                    ModelRegistry.find(entry.name()).orElse(null) instanceof BlendRecipe
                        ? order.indexOf(entry.name())
                        : -1))
        .toList();
  }

  <S extends Record> void add(Trainable<S> model, Manifest.Model entry, Path directory) {
    S settings =
        Choice.bind(entry.settings(), model.defaults(), directory + ": settings in the manifest");
    StoredModel stored =
        new StoredModel(
            directory,
            surroundings,
            forValidation,
            entry,
            () -> {
              networks.add(backend.open(entry.name(), version, directory));
              return networks.getLast();
            });
    if (model instanceof Recipe<S> recipe) {
      predictors.add(recipe.load(settings, stored));
    } else if (model instanceof BlendRecipe<S> recipe) {
      Blend own = recipe.load(settings, stored);
      blend = blend == null ? own : recipe.join(settings, own, blend);
    }
  }
}
