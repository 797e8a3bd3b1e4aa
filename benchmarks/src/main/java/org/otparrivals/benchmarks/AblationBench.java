package org.otparrivals.benchmarks;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.otparrivals.blend.Blend;
import org.otparrivals.blend.Opinions;
import org.otparrivals.bundle.Bundle;
import org.otparrivals.bundle.Surroundings;
import org.otparrivals.engine.Engine;
import org.otparrivals.engine.EngineSettings;
import org.otparrivals.forecast.Events;
import org.otparrivals.forecast.QuantileTable;
import org.otparrivals.forecaster.ForecasterVariants;
import org.otparrivals.history.RecordedHistory;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.pipeline.BlendRecipe;
import org.otparrivals.pipeline.LoadedModels;
import org.otparrivals.pipeline.ModelRegistry;
import org.otparrivals.pipeline.Pipeline;
import org.otparrivals.pipeline.TrainingData;
import org.otparrivals.prediction.Outlook;
import org.otparrivals.replay.Hindsight;
import org.otparrivals.replay.Polls;
import org.otparrivals.replay.Replay;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.tracking.TripState;
import org.otparrivals.training.TrainingProgress;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** What each part of the forecaster adds, by training it anew without that part. */
@Command(
    name = "ablation",
    description =
        "Trains the forecaster without each of its parts on the days before --from, and scores each on the same forecasts.")
final class AblationBench implements Callable<Integer> {
  private static final String WHOLE = "The whole network";
  private static final String TRUNK = "The trunk alone";
  private static final int SECONDS_BETWEEN_LOOKS = 600;
  private static final double[] TRUNK_SHARES = {0.25, 0.5};

  @Spec private CommandSpec spec = CommandSpec.create();
  @Mixin private RecordedCity city = new RecordedCity();

  @Option(
      names = "--steps",
      paramLabel = "N",
      description = "Training steps of each network (default: ${DEFAULT-VALUE}).")
  private int steps = 2000;

  @Option(
      names = "--seeds",
      paramLabel = "N",
      description = "Networks trained for each row (default: ${DEFAULT-VALUE}).")
  private int seeds = 2;

  @Option(
      names = "--minutes",
      paramLabel = "N",
      description = "How far ahead arrivals are scored (default: ${DEFAULT-VALUE}).")
  private int minutes = 30;

  private final Map<String, List<Blend>> variants = new LinkedHashMap<>();

  /** By row of the table, the sum of each seed's absolute errors. */
  private final Map<String, double[]> errors = new LinkedHashMap<>();

  private long events;
  private long round;

  @Override
  public Integer call() throws IOException {
    Timetable timetable = city.loadTimetable();
    Path scratch = Files.createTempDirectory("ablation");
    try (RecordedHistory history = city.open(timetable)) {
      var data =
          new TrainingData(
              timetable,
              history,
              city.from(timetable).minusDays(1),
              Surroundings.NONE,
              EngineSettings.DEFAULT,
              List.of(),
              new DropCounts());
      Pipeline.train(
          data,
          ModelRegistry.choose(List.of(EngineSettings.STACKING)),
          scratch,
          TrainingProgress.SILENT);
      var material =
          new BlendRecipe.Material(
              history, data.lastMoment(), () -> data.newEngine(new DropCounts()), List.of());
      try (LoadedModels trunk = LoadedModels.load(Bundle.open(scratch));
          var trainer = new ForecasterVariants(material)) {
        train(trainer, WHOLE, true, true, true);
        train(trainer, "Without the 2D block", false, true, true);
        train(trainer, "Without the recovery", true, false, true);
        train(trainer, "Without the backward pass", true, true, false);
        variants.put(TRUNK, List.of(Objects.requireNonNull(trunk.models().stacking())));
        replay(data);
      }
    } finally {
      MoreFiles.deleteRecursively(scratch, RecursiveDeleteOption.ALLOW_INSECURE);
    }
    print(spec.commandLine().getOut());
    return 0;
  }

  private void train(
      ForecasterVariants trainer, String row, boolean block, boolean recovery, boolean backward) {
    variants.put(
        row,
        LongStream.rangeClosed(1, seeds)
            .parallel()
            .mapToObj(seed -> trainer.train(block, recovery, backward, steps, seed))
            .toList());
  }

  private void replay(TrainingData data) {
    Engine engine = data.newEngine(new DropCounts());
    Replay replay = new Replay(engine);
    Hindsight hindsight = new Hindsight(engine.tracker());
    Polls polls = new Polls(engine.tracker());
    Polls.scoreFrom(Long.MAX_VALUE, replay, engine);
    replay.every(
        Polls.LOOK_SECONDS,
        now -> {
          hindsight.settle(now);
          if (now > data.lastMoment()
              && polls.isJustAfterOne(now)
              && now / SECONDS_BETWEEN_LOOKS > round) {
            round = now / SECONDS_BETWEEN_LOOKS;
            look(engine, engine.consult(now, engine.listRuns(now)), hindsight);
          }
        });
    replay.run(data.history(), city.lastMoment(data.timetable()), _ -> {});
    hindsight.settle(Long.MAX_VALUE);
  }

  private void look(Engine engine, List<Opinions> trips, Hindsight hindsight) {
    Map<String, List<List<QuantileTable>>> answers = new LinkedHashMap<>();
    variants.forEach(
        (row, blends) ->
            answers.put(
                row, blends.stream().map(one -> one.blend(trips, engine.memberErrors())).toList()));
    for (int i = 0; i < trips.size(); i++) {
      int index = i;
      Outlook trip = trips.get(i).trip();
      Map<String, List<QuantileTable>> tables = new LinkedHashMap<>();
      answers.forEach(
          (row, bySeed) -> tables.put(row, bySeed.stream().map(all -> all.get(index)).toList()));
      int firstStop = Math.max(1, Events.stopOf(trip.firstEvent() + 1));
      hindsight.await(trip, outcome -> score(trip, firstStop, tables, outcome));
    }
  }

  private void score(
      Outlook trip, int firstStop, Map<String, List<QuantileTable>> tables, TripState outcome) {
    for (int stop = firstStop; stop < trip.stopCount(); stop++) {
      double actual = outcome.reachedAt(stop) - trip.now();
      double usual = trip.usual().arrival(stop) - trip.now();
      if (actual > 0 && usual <= 60 * minutes) {
        events++;
        int event = Events.arrivalAt(stop);
        Map<String, List<Double>> medians = new LinkedHashMap<>();
        tables.forEach(
            (row, bySeed) ->
                medians.put(row, bySeed.stream().map(one -> (double) one.median(event)).toList()));
        addMixtures(medians);
        medians.put("`average`", List.of(usual));
        medians.forEach(
            (row, bySeed) -> {
              double[] sums = errors.computeIfAbsent(row, _ -> new double[bySeed.size()]);
              for (int seed = 0; seed < sums.length; seed++) {
                sums[seed] += Math.abs(actual - Math.max(0, bySeed.get(seed)));
              }
            });
      }
    }
  }

  private static void addMixtures(Map<String, List<Double>> medians) {
    double trunk = Objects.requireNonNull(medians.get(TRUNK)).getFirst();
    List<Double> whole = new ArrayList<>(Objects.requireNonNull(medians.get(WHOLE)));
    double mean = whole.stream().mapToDouble(Double::doubleValue).average().orElseThrow();
    medians.put("The mean of the seeds", List.of(mean));
    for (double share : TRUNK_SHARES) {
      medians.put("That mean, with the trunk at " + share, List.of(mean + share * (trunk - mean)));
    }
  }

  private void print(PrintWriter out) {
    out.printf(
        Locale.ROOT, "%d arrivals%n| | MAE s | Range of the seeds |%n|---|---|---|%n", events);
    errors.forEach(
        (row, sums) -> {
          DoubleSummaryStatistics mae =
              IntStream.range(0, sums.length)
                  .mapToDouble(seed -> sums[seed] / events)
                  .summaryStatistics();
          String range =
              sums.length == 1
                  ? ""
                  : String.format(Locale.ROOT, "%.2f to %.2f", mae.getMin(), mae.getMax());
          out.printf(Locale.ROOT, "| %s | %.2f | %s |%n", row, mae.getAverage(), range);
        });
    out.flush();
  }
}
