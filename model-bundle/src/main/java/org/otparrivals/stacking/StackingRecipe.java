package org.otparrivals.stacking;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.otparrivals.blend.Blend;
import org.otparrivals.day.ServiceDay;
import org.otparrivals.engine.Engine;
import org.otparrivals.engine.EngineSettings;
import org.otparrivals.engine.Models;
import org.otparrivals.graph.Example;
import org.otparrivals.pipeline.BlendRecipe;
import org.otparrivals.pipeline.StoredModel;
import org.otparrivals.pipeline.Workshop;
import org.otparrivals.prediction.Predictor;
import org.otparrivals.replay.Polls;
import org.otparrivals.replay.Replay;
import org.otparrivals.training.TrainerSettings;

/**
 * Trains the {@code stacking} blend on a second replay. The simple predictors learn as they go, so
 * they serve on every day; the trained ones join only on the days that they have not trained on.
 */
public final class StackingRecipe implements BlendRecipe<StackingRecipe.Settings> {
  private static final String MEMBERS_FILE = "members.json";

  /**
   * Every day is needed for training, so validation uses short periods of this length, one in
   * eleven.
   */
  private static final int STRETCH_SECONDS = 1200;

  private static final int STRETCHES = 11;

  /**
   * On the days that the members did not train on, one period in three trains the gate and not the
   * trunk.
   */
  private static final int GATE_STRETCH_SECONDS = 5400;

  private static final int GATE_STRETCHES = 3;

  /**
   * A stop's error in seconds counts by this power of its typical size: between MAE and relative.
   */
  private static final double SCALE_POWER = 0.5;

  /**
   * The network's size.
   *
   * @param examples at most this many are kept, however long the history
   */
  public record Settings(int trunks, int width, double weightDecay, int examples) {
    public Settings {
      if (trunks < 1 || width < 1 || examples < 1 || !(weightDecay >= 0)) {
        throw new IllegalArgumentException(
            "trunks, width and examples must be positive, and weightDecay not negative");
      }
    }
  }

  @Override
  public String name() {
    return EngineSettings.STACKING;
  }

  @Override
  public Settings defaults() {
    return new Settings(3, 48, 0.2, 700_000);
  }

  @Override
  public TrainerSettings schedule() {
    return new TrainerSettings(7000, 14, 512, 0.003, 10, TrainerSettings.DEFAULT_SEED, 1200);
  }

  @Override
  public void train(Settings settings, Material material, Workshop workshop) {
    List<String> members =
        Stream.concat(
                StackingNetwork.SIMPLE_MEMBERS.stream(),
                material.members().stream().map(Predictor::name))
            .toList();
    Engine engine = material.engines().get();
    // Trips of the last training day run on past midnight.
    long unseenFrom =
        ServiceDay.startOf(workshop.data().firstValidationDate(), engine.timetable().zone());
    Map<Boolean, List<Example>> byValidation =
        gather(settings, material, engine, members, workshop, unseenFrom).stream()
            .collect(
                Collectors.partitioningBy(
                    stop -> stop.time() / STRETCH_SECONDS % STRETCHES == 0,
                    Collectors.mapping(
                        stop -> toExample(stop, isForGate(stop, unseenFrom)),
                        Collectors.toList())));
    workshop.fit(
        new StackingNetwork(
            members.size(), settings.trunks(), settings.width(), settings.weightDecay()),
        byValidation.getOrDefault(false, List.of()),
        byValidation.getOrDefault(true, List.of()));
    workshop.write(MEMBERS_FILE, members);
  }

  @Override
  public Blend load(Settings settings, StoredModel stored) {
    return new StackingBlend(
        stored.openNetwork(), List.of(stored.read(MEMBERS_FILE, String[].class)));
  }

  private static List<StackingExamples.Stop> gather(
      Settings settings,
      Material material,
      Engine engine,
      List<String> members,
      Workshop workshop,
      long unseenFrom) {
    StackingExamples examples =
        new StackingExamples(engine, members, settings.examples(), workshop.schedule().seed());
    Replay replay = new Replay(engine);
    replay.at(unseenFrom, _ -> engine.use(new Models(material.members(), null)));
    Polls.scoreFrom(unseenFrom, replay, engine);
    replay.every(Polls.LOOK_SECONDS, examples::onMoment);
    replay.run(
        material.history(),
        material.until(),
        share -> workshop.progress().report("Replaying for stacking", share, ""));
    workshop.progress().report("Replaying for stacking", 1, "");
    return examples.finish();
  }

  private static boolean isForGate(StackingExamples.Stop stop, long unseenFrom) {
    return stop.time() >= unseenFrom && stop.time() / GATE_STRETCH_SECONDS % GATE_STRETCHES == 0;
  }

  /** Where a feed gives only one of a stop's two times, it stands in for the other. */
  private static Example toExample(StackingExamples.Stop stop, boolean forGate) {
    float weight = (float) Math.pow(stop.scale(), SCALE_POWER);
    float arrival = Float.isNaN(stop.arrival()) ? stop.departure() : stop.arrival();
    float departure = Float.isNaN(stop.departure()) ? stop.arrival() : stop.departure();
    float[] outcomes = {arrival, departure, stop.arrived() ? 0 : weight, weight, forGate ? 1 : 0};
    return new Example(
        Map.of(StackingNetwork.INPUTS, stop.inputs(), StackingNetwork.OUTCOMES, outcomes));
  }
}
