package org.otparrivals.forecaster;

import java.time.DayOfWeek;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.otparrivals.blend.Blend;
import org.otparrivals.bundle.Surroundings;
import org.otparrivals.day.DayType;
import org.otparrivals.day.DayTypes;
import org.otparrivals.engine.Engine;
import org.otparrivals.engine.EngineSettings;
import org.otparrivals.graph.Example;
import org.otparrivals.graph.Floats;
import org.otparrivals.pipeline.BlendRecipe;
import org.otparrivals.pipeline.DatedExample;
import org.otparrivals.pipeline.StoredModel;
import org.otparrivals.pipeline.Workshop;
import org.otparrivals.replay.Polls;
import org.otparrivals.replay.Replay;
import org.otparrivals.training.AveragingTrainer;
import org.otparrivals.training.Trained;
import org.otparrivals.training.TrainerSettings;
import org.otparrivals.training.TrainingProgress;

/**
 * Trains the {@code forecaster}: one run on the earlier days finds how long to train, and then each
 * of its networks trains that long on all days.
 */
public final class ForecasterRecipe implements BlendRecipe<ForecasterSettings> {
  public static final String NAME = EngineSettings.FORECASTER;

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public ForecasterSettings defaults() {
    return ForecasterSettings.DEFAULT;
  }

  @Override
  public TrainerSettings schedule() {
    return new TrainerSettings(4000, 8, 128, 0.002, 3, TrainerSettings.DEFAULT_SEED, 1200);
  }

  @Override
  public void train(ForecasterSettings settings, Material material, Workshop workshop) {
    TrainerSettings schedule = workshop.schedule();
    List<DatedExample> examples =
        gather(settings, material, workshop.surroundings(), schedule.seed(), workshop.progress());
    var averaged =
        AveragedNetworks.of(
            settings.forExamples(examples.size()),
            workshop.surroundings().dayVectors().dimensions());
    Workshop.Split split = workshop.split(examples);
    Trained trial =
        new AveragingTrainer(NAME + ", choosing the length", schedule, workshop.progress())
            .chooseLength(averaged.networks().getFirst(), split.training(), split.validation());

    // As many passes over all days as did best over the earlier ones.
    int steps = (int) ((long) trial.steps() * examples.size() / split.training().size());
    List<Example> all = examples.stream().map(DatedExample::example).toList();
    long start = System.nanoTime();
    List<Trained> refits =
        IntStream.range(0, settings.networks())
            .parallel()
            .mapToObj(
                index ->
                    new AveragingTrainer(
                            NAME + ", network " + (index + 1),
                            schedule.withSeed(schedule.seed() + index),
                            workshop.progress())
                        .fit(averaged.networks().get(index), all, steps))
            .toList();
    Map<String, Floats> weights = new HashMap<>();
    refits.forEach(refit -> weights.putAll(refit.weights()));
    String stoppedBy =
        refits.stream()
            .filter(refit -> refit.steps() < steps)
            .findFirst()
            .orElse(trial)
            .stoppedBy();
    double seconds = trial.seconds() + (System.nanoTime() - start) / 1e9;
    workshop.save(
        averaged, new Trained(weights, trial.validationLoss(), steps, seconds, stoppedBy));
    DayTypes dayTypes = material.engines().get().conditions().dayTypes();
    List<DayType> days =
        examples.stream().map(DatedExample::serviceDate).distinct().map(dayTypes::of).toList();
    Experience.of(all.size(), days).toScores().forEach(workshop::score);
    workshop.score("validationExamples", split.validation().size());
    workshop.nameInputs(TripInputs.COLUMNS);
  }

  @Override
  public Blend load(ForecasterSettings settings, StoredModel stored) {
    var experience = Experience.fromScores(stored.scores());
    var columns = new StoredColumns(stored.inputs());
    return new ForecasterBlend(
        stored.openNetwork(), columns, stored.surroundings(), settings.stepsAhead(), experience);
  }

  @Override
  public Blend join(ForecasterSettings settings, Blend own, Blend earlier) {
    // A network that needs the online blend even on a normal day gains from stacking too.
    double least = own.onlineShare(DayType.normal(DayOfWeek.MONDAY));
    return new WithTrunk(own, earlier, Math.max(least, settings.trunkShare()));
  }

  /** Replays the history for its examples, each with its day's vector. */
  static List<DatedExample> gather(
      ForecasterSettings settings,
      Material material,
      Surroundings surroundings,
      long seed,
      TrainingProgress progress) {
    Engine engine = material.engines().get();
    var history = new FinishedVisits(material.history(), engine.timetable());
    var examples =
        new TripExamples(
            engine, surroundings.signals(), settings, _ -> history.isReplayingVisits(), seed);
    Replay replay = new Replay(engine);
    Polls.scoreFrom(Long.MAX_VALUE, replay, engine);
    replay.every(Polls.LOOK_SECONDS, examples::onMoment);
    String task = "Replaying for " + NAME;
    replay.run(history, material.until(), share -> progress.report(task, share, ""));
    progress.report(task, 1, "");
    return examples.finish().stream()
        .map(
            one -> {
              var day = engine.conditions().dayTypes().of(one.serviceDate());
              return new DatedExample(
                  one.serviceDate(),
                  one.example().with(Map.of(TripInputs.DAY, surroundings.dayVectors().of(day))));
            })
        .toList();
  }
}
