package org.otparrivals.steps;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.otparrivals.graph.Example;
import org.otparrivals.pipeline.Recipe;
import org.otparrivals.pipeline.Rehearsal;
import org.otparrivals.pipeline.StoredModel;
import org.otparrivals.prediction.Predictor;
import org.otparrivals.training.TrainerSettings;

/** {@code convlstm}, {@code dqr} and {@code brnn}: the same data and serving, another network. */
public final class StepRecipe implements Recipe<StepSettings> {
  public static final StepRecipe CONVLSTM =
      new StepRecipe(
          "convlstm", small(8, List.of(3, 1), 0.1), (settings, _) -> new ConvLstm(settings));
  public static final StepRecipe DQR =
      new StepRecipe("dqr", small(16, List.of(3), 0), (settings, _) -> new Dqr(settings));
  public static final StepRecipe BRNN = new StepRecipe("brnn", small(12, List.of(1), 0), Brnn::new);

  private final String name;
  private final StepSettings defaults;
  private final BiFunction<StepSettings, Long, StepNetwork> networks;

  private StepRecipe(
      String name, StepSettings defaults, BiFunction<StepSettings, Long, StepNetwork> networks) {
    this.name = name;
    this.defaults = defaults;
    this.networks = networks;
  }

  private static StepSettings small(int filters, List<Integer> kernels, double dropout) {
    return new StepSettings(24, 4, filters, kernels, dropout, true, 0.2);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public StepSettings defaults() {
    return defaults;
  }

  @Override
  public TrainerSettings schedule() {
    return TrainerSettings.of(2000, 8, 32, 0.01);
  }

  /** The network for some training samples. */
  public StepNetwork network(StepSettings settings, List<StepSample> training) {
    long links = training.stream().mapToLong(sample -> sample.outcome().size()).sum();
    // Each step is a target in three windows, but must count only once against the prior.
    return networks.apply(settings, Math.max(1, links));
  }

  @Override
  public Lesson prepare(StepSettings settings, Rehearsal rehearsal) {
    StepSampler sampler = new StepSampler(rehearsal, settings.links());
    return workshop -> {
      List<StepSample> training = new ArrayList<>();
      List<Example> validation = new ArrayList<>();
      for (StepSampler.Dated one : sampler.list()) {
        if (one.date().isBefore(workshop.data().firstValidationDate())) {
          training.add(one.sample());
        } else {
          validation.add(settings.layout().describe(one.sample()));
        }
      }
      workshop.fit(
          network(settings, training),
          settings.listTrainingExamples(training, workshop.schedule().seed()),
          validation);
    };
  }

  @Override
  public Predictor load(StepSettings settings, StoredModel stored) {
    return new StepPredictor(name, settings.layout(), stored.openNetwork());
  }
}
