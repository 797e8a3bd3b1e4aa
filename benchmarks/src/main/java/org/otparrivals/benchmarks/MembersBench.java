package org.otparrivals.benchmarks;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.otparrivals.blend.Blend;
import org.otparrivals.blend.Opinions;
import org.otparrivals.bundle.Bundle;
import org.otparrivals.cli.Progress;
import org.otparrivals.engine.Engine;
import org.otparrivals.evaluation.Accuracy;
import org.otparrivals.forecast.Events;
import org.otparrivals.forecast.QuantileTable;
import org.otparrivals.history.RecordedHistory;
import org.otparrivals.input.BadInputException;
import org.otparrivals.pipeline.LoadedModels;
import org.otparrivals.prediction.CarryPredictor;
import org.otparrivals.prediction.KalmanPredictor;
import org.otparrivals.prediction.LastVehiclePredictor;
import org.otparrivals.prediction.Prediction;
import org.otparrivals.prediction.Predictor;
import org.otparrivals.replay.Hindsight;
import org.otparrivals.replay.Polls;
import org.otparrivals.replay.Replay;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.TripRun;
import org.otparrivals.tracking.TripState;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** What each member adds to the trained blend, by hiding members from it on the same forecasts. */
@Command(
    name = "members",
    description =
        "Scores a bundle's blend with each member hidden, and with each trained member as the only one.")
final class MembersBench implements Runnable {
  private static final String ALL = "all members";
  private static final String NO_TRAINED = "no trained member";

  @Spec private CommandSpec spec = CommandSpec.create();
  @Mixin private RecordedCity city = new RecordedCity();

  @Option(
      names = "--models",
      required = true,
      paramLabel = "DIR",
      description = "A bundle with stacking, trained on the days before.")
  private Path models = Path.of("");

  private final Map<String, Predicate<String>> variants = new LinkedHashMap<>();
  private final Map<String, Accuracy> accuracies = new HashMap<>();
  private long round;

  @Override
  public void run() {
    Bundle bundle = Bundle.open(models);
    Timetable timetable = city.loadTimetable();
    Engine engine = RecordedCity.newEngine(timetable, bundle);
    long start = timetable.dayStart(city.from(timetable));
    try (LoadedModels loaded = LoadedModels.load(bundle);
        RecordedHistory history = city.open(timetable);
        Progress progress = new Progress("Replaying")) {
      Blend blend = loaded.models().stacking();
      if (blend == null) {
        throw new BadInputException(models + ": the bundle has no stacking");
      }
      List<String> trained = loaded.models().predictors().stream().map(Predictor::name).toList();
      listVariants(trained);
      engine.use(loaded.models());
      Replay replay = new Replay(engine);
      Hindsight hindsight = new Hindsight(engine.tracker());
      Polls polls = new Polls(engine.tracker());
      Polls.scoreFrom(start, replay, engine);
      replay.every(
          Polls.LOOK_SECONDS,
          now -> {
            hindsight.settle(now);
            if (now >= start
                && now / engine.settings().scoringSeconds() > round
                && polls.isJustAfterOne(now)) {
              round = now / engine.settings().scoringSeconds();
              look(now, engine, blend, hindsight);
            }
          });
      replay.run(history, city.lastMoment(timetable), progress);
      hindsight.settle(Long.MAX_VALUE);
      print(trained, spec.commandLine().getOut());
    }
  }

  private void listVariants(List<String> trained) {
    variants.put(ALL, _ -> true);
    variants.put(NO_TRAINED, member -> !trained.contains(member));
    Stream.concat(
            Stream.of(CarryPredictor.NAME, LastVehiclePredictor.NAME, KalmanPredictor.NAME),
            trained.stream())
        .forEach(hidden -> variants.put("without " + hidden, member -> !member.equals(hidden)));
    trained.forEach(
        kept ->
            variants.put(
                "only " + kept, member -> member.equals(kept) || !trained.contains(member)));
  }

  private void look(long now, Engine engine, Blend blend, Hindsight hindsight) {
    List<TripRun> runs =
        engine.listRuns(now).stream().filter(engine.tracker()::hasStarted).toList();
    List<Opinions> trips = engine.consult(now, runs);
    variants.forEach(
        (name, shown) -> {
          Accuracy accuracy = accuracies.computeIfAbsent(name, _ -> new Accuracy());
          List<QuantileTable> tables =
              blend.blend(
                  trips.stream().map(trip -> showing(trip, shown)).toList(), engine.memberErrors());
          for (int i = 0; i < trips.size(); i++) {
            QuantileTable table = tables.get(i);
            hindsight.await(trips.get(i).trip(), outcome -> score(table, now, outcome, accuracy));
          }
        });
  }

  private static Opinions showing(Opinions trip, Predicate<String> shown) {
    @Nullable Prediction[] predictions = trip.predictions().clone();
    for (int member = 0; member < predictions.length; member++) {
      predictions[member] = shown.test(trip.members().get(member)) ? predictions[member] : null;
    }
    return new Opinions(trip.trip(), trip.members(), predictions);
  }

  private static void score(QuantileTable table, long now, TripState outcome, Accuracy accuracy) {
    for (int stop = Events.stopOf(table.firstEvent() + 1);
        stop < outcome.run().stopCount();
        stop++) {
      double ahead = outcome.reachedAt(stop) - now;
      if (ahead > 0) {
        accuracy.add(ahead, ahead - table.median(Events.arrivalAt(stop)), Double.NaN);
      }
    }
  }

  private void print(List<String> trained, PrintWriter out) {
    out.printf(
        Locale.ROOT,
        "MAE %.2f s with %s, %.2f s with %s%n",
        mae(ALL),
        ALL,
        mae(NO_TRAINED),
        NO_TRAINED);
    out.println(
        "| Member | MAE lost without it, s | MAE gained as the only trained member, s |\n|---|---|---|");
    for (String variant : variants.keySet()) {
      if (variant.startsWith("without ")) {
        String member = variant.substring("without ".length());
        String gained =
            trained.contains(member)
                ? String.format(Locale.ROOT, "%.2f", mae(NO_TRAINED) - mae("only " + member))
                : "";
        out.printf(Locale.ROOT, "| `%s` | %.2f | %s |%n", member, mae(variant) - mae(ALL), gained);
      }
    }
    out.flush();
  }

  private double mae(String variant) {
    return accuracies.getOrDefault(variant, new Accuracy()).figures().mae();
  }
}
