package org.otparrivals.forecaster;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.otparrivals.blend.Blend;
import org.otparrivals.bundle.Surroundings;
import org.otparrivals.graph.Example;
import org.otparrivals.graph.Inference;
import org.otparrivals.graph.SavedModels;
import org.otparrivals.pipeline.BlendRecipe;
import org.otparrivals.pipeline.DatedExample;
import org.otparrivals.training.AveragingTrainer;
import org.otparrivals.training.Trained;
import org.otparrivals.training.TrainerSettings;
import org.otparrivals.training.TrainingProgress;

/** Trains single networks of different settings on one replay's examples, to compare them. */
public final class ForecasterVariants implements AutoCloseable {
  private final List<Example> examples;
  private final List<Inference> networks = new CopyOnWriteArrayList<>();

  public ForecasterVariants(BlendRecipe.Material material) {
    examples =
        ForecasterRecipe.gather(
                ForecasterSettings.DEFAULT,
                material,
                Surroundings.NONE,
                TrainerSettings.DEFAULT_SEED,
                TrainingProgress.SILENT)
            .stream()
            .map(DatedExample::example)
            .toList();
  }

  /** One network with the default settings but for its parts, ready to forecast. */
  public Blend train(boolean block, boolean recovery, boolean backward, int steps, long seed) {
    ForecasterSettings usual = ForecasterSettings.DEFAULT;
    var settings =
        new ForecasterSettings(
            1,
            usual.width(),
            usual.stepsAhead(),
            usual.weightDecay(),
            usual.dropout(),
            usual.agencyDropout(),
            usual.examples(),
            block,
            recovery,
            backward,
            0);
    var network = new ForecasterNetwork("network", settings, 0);
    TrainerSettings schedule = new ForecasterRecipe().schedule().withSeed(seed);
    Trained trained =
        new AveragingTrainer("", schedule, TrainingProgress.SILENT).fit(network, examples, steps);
    Inference frozen = SavedModels.freeze(network, trained.weights());
    networks.add(frozen);
    return new ForecasterBlend(
        frozen,
        new StoredColumns(TripInputs.COLUMNS),
        Surroundings.NONE,
        settings.stepsAhead(),
        Experience.UNLIMITED);
  }

  @Override
  public void close() {
    networks.forEach(Inference::close);
  }
}
