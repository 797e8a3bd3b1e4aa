package org.otparrivals.benchmarks;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.otparrivals.blend.Opinions;
import org.otparrivals.bundle.Bundle;
import org.otparrivals.bundle.Manifest;
import org.otparrivals.cli.Progress;
import org.otparrivals.engine.Engine;
import org.otparrivals.evaluation.Accuracy;
import org.otparrivals.forecast.Events;
import org.otparrivals.history.RecordedHistory;
import org.otparrivals.pipeline.LoadedModels;
import org.otparrivals.pipeline.Rehearsal;
import org.otparrivals.prediction.AgencyPredictor;
import org.otparrivals.prediction.Outlook;
import org.otparrivals.prediction.Prediction;
import org.otparrivals.prediction.Predictor;
import org.otparrivals.signals.TrafficSignals;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.TripRun;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The table of every predictor alone: error, size, training time and speed. */
@Command(
    name = "predictors",
    description = "Scores each predictor of a bundle alone, on the same arrivals, and times it.")
final class PredictorsBench implements Runnable {
  private static final int LOOK_SECONDS = 300;
  private static final int HORIZON_SECONDS = 1800;
  private static final int LOOKS_PER_TIMING = 20;
  private static final int TIMED_TRIPS = 2048;

  @Spec private CommandSpec spec = CommandSpec.create();
  @Mixin private RecordedCity city = new RecordedCity();

  @Option(
      names = "--models",
      required = true,
      paramLabel = "DIR",
      description = "A bundle trained on the days before.")
  private Path models = Path.of("");

  private final Map<String, Accuracy> accuracies = new LinkedHashMap<>();
  private final Map<String, List<Double>> tripsPerSecond = new HashMap<>();
  private int looks;

  @Override
  public void run() {
    Bundle bundle = Bundle.open(models);
    Timetable timetable = city.loadTimetable();
    Engine engine = RecordedCity.newEngine(timetable, bundle);
    long start = timetable.dayStart(city.from(timetable));
    try (LoadedModels loaded = LoadedModels.load(bundle);
        RecordedHistory history = city.open(timetable);
        Progress progress = new Progress("Replaying")) {
      engine.use(loaded.models());
      Rehearsal rehearsal = new Rehearsal(engine, TrafficSignals.NONE, 0);
      rehearsal
          .replay()
          .every(
              LOOK_SECONDS,
              now -> {
                if (now >= start) {
                  look(now, rehearsal, loaded.models().predictors());
                }
              });
      rehearsal.run(history, city.lastMoment(timetable), progress);
    }
    print(bundle.manifest(), spec.commandLine().getOut());
  }

  private void look(long now, Rehearsal rehearsal, List<Predictor> trained) {
    Engine engine = rehearsal.engine();
    List<TripRun> runs =
        engine.listRuns(now).stream().filter(engine.tracker()::hasStarted).toList();
    if (!runs.isEmpty() && looks++ % LOOKS_PER_TIMING == 0) {
      List<Outlook> trips = engine.moment(now).outlooks(runs);
      trained.forEach(
          predictor ->
              time(
                  predictor,
                  IntStream.range(0, TIMED_TRIPS)
                      .mapToObj(i -> trips.get(i % trips.size()))
                      .toList()));
    }
    for (Opinions opinions : engine.consult(now, runs)) {
      Outlook trip = opinions.trip();
      int firstEvent = trip.firstEvent();
      for (String member : opinions.members()) {
        Prediction said =
            Objects.requireNonNullElseGet(opinions.find(member), () -> new Prediction(trip))
                .carriedForward(trip);
        Accuracy accuracy = accuracies.computeIfAbsent(member, _ -> new Accuracy());
        rehearsal
            .hindsight()
            .await(
                trip,
                outcome -> {
                  for (int stop = Events.stopOf(firstEvent + 1);
                      stop < outcome.run().stopCount();
                      stop++) {
                    double actual = outcome.reachedAt(stop);
                    if (actual > now && actual <= now + HORIZON_SECONDS) {
                      accuracy.add(
                          actual - now, actual - Math.max(now, said.arrival(stop)), Double.NaN);
                    }
                  }
                });
      }
    }
  }

  private void time(Predictor predictor, List<Outlook> trips) {
    long start = System.nanoTime();
    predictor.predict(trips);
    tripsPerSecond
        .computeIfAbsent(predictor.name(), _ -> new ArrayList<>())
        .add(trips.size() * 1e9 / (System.nanoTime() - start));
  }

  private void print(Manifest manifest, PrintWriter out) {
    out.println(
        "| Predictor | MAE s | RMSE s | Parameters | Training s | Trips a second |\n|---|---|---|---|---|---|");
    accuracies.remove(AgencyPredictor.NAME);
    accuracies.forEach(
        (name, accuracy) -> {
          Map<String, Double> scores =
              manifest.models().stream()
                  .filter(model -> model.name().equals(name))
                  .findFirst()
                  .map(Manifest.Model::scores)
                  .orElse(Map.of());
          List<Double> speeds =
              tripsPerSecond.getOrDefault(name, List.of()).stream().sorted().toList();
          out.printf(
              Locale.ROOT,
              "| `%s` | %.1f | %.1f | %s | %s | %s |%n",
              name,
              accuracy.figures().mae(),
              accuracy.figures().rmse(),
              whole(scores.get("parameters")),
              whole(scores.get("trainingSeconds")),
              whole(speeds.isEmpty() ? null : speeds.get(speeds.size() / 2)));
        });
    out.flush();
  }

  private static String whole(@Nullable Double value) {
    return value == null ? "" : String.format(Locale.ROOT, "%,.0f", value);
  }
}
