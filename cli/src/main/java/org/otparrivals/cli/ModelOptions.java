package org.otparrivals.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.otparrivals.bundle.Backend;
import org.otparrivals.bundle.Bundle;
import org.otparrivals.bundle.Surroundings;
import org.otparrivals.engine.Engine;
import org.otparrivals.engine.EngineSettings;
import org.otparrivals.input.BadInputException;
import org.otparrivals.pipeline.LoadedModels;
import org.otparrivals.pipeline.ModelRegistry;
import picocli.CommandLine.Option;

/** The trained models of a backtest, and the choice of one predictor. */
final class ModelOptions {
  private static final List<String> PLAIN_BLENDS = List.of("mean", "ewma", "online");

  @Option(
      names = "--models",
      paramLabel = "DIR",
      description = "A bundle written by arrivals train.")
  private @Nullable Path directory;

  @Option(
      names = "--only",
      paramLabel = "PREDICTOR",
      description = "Forecast with one predictor alone, or with the blend mean, ewma or online.")
  private @Nullable String only;

  private @Nullable Bundle bundle;

  String blend() {
    return only == null ? EngineSettings.STACKING : only;
  }

  Optional<Bundle> findBundle() {
    if (bundle == null && directory != null) {
      bundle = Bundle.open(directory);
    }
    return Optional.ofNullable(bundle);
  }

  Surroundings surroundings() {
    return findBundle().map(Bundle::surroundings).orElse(Surroundings.NONE);
  }

  /** Loads what the forecast needs into an engine that has only its simple predictors. */
  LoadedModels loadInto(Engine engine) {
    List<String> trained =
        findBundle().map(found -> found.manifest().listModelNames()).orElse(List.of());
    List<String> known =
        Stream.of(engine.listMembers(), trained, PLAIN_BLENDS).flatMap(List::stream).toList();
    if (only != null && !known.contains(only)) {
      String cause =
          ModelRegistry.find(only).isEmpty()
              ? "no such predictor"
              : directory == null
                  ? "needs --models with a bundle that holds it"
                  : "not in the bundle " + directory;
      throw new BadInputException(
          "--only " + only + ": " + cause + "; known: " + String.join(", ", known));
    }
    LoadedModels loaded =
        findBundle()
            .map(found -> LoadedModels.load(found, this::isNeeded, Backend.IN_PROCESS))
            .orElseGet(LoadedModels::none);
    engine.use(loaded.models());
    return loaded;
  }

  private boolean isNeeded(String model) {
    if (only == null || model.equals(only)) {
      return true;
    }
    boolean readsMembers = only.equals(EngineSettings.STACKING) || PLAIN_BLENDS.contains(only);
    return readsMembers && !EngineSettings.isTrainedBlend(model);
  }

  void warnIfTrainedOn(LocalDate from, PrintWriter err) {
    findBundle()
        .map(found -> found.manifest().data().lastDate())
        .filter(last -> !last.isBefore(from))
        .ifPresent(
            last ->
                err.println(
                    "Warning: the models learned from days up to "
                        + last
                        + ", so scores from "
                        + from
                        + " flatter them."));
  }
}
