package org.otparrivals.benchmarks;

import java.io.PrintWriter;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.otparrivals.arrivalnet.ArrivalNet;
import org.otparrivals.arrivalnet.ArrivalNetSettings;
import org.otparrivals.arrivalnet.Backbone;
import org.otparrivals.arrivalnet.StopWindow;
import org.otparrivals.cli.Progress;
import org.otparrivals.correction.ArrivalErrors;
import org.otparrivals.day.DayTypes;
import org.otparrivals.encoderdecoder.EncoderDecoderRecipe;
import org.otparrivals.encoderdecoder.EncoderDecoderSettings;
import org.otparrivals.engine.Engine;
import org.otparrivals.engine.EngineSettings;
import org.otparrivals.graph.Example;
import org.otparrivals.graph.Network;
import org.otparrivals.history.RecordedHistory;
import org.otparrivals.input.BadInputException;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.pipeline.Rehearsal;
import org.otparrivals.signals.TrafficSignals;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.training.CannotTrainException;
import org.otparrivals.training.Trained;
import org.otparrivals.training.Trainer;
import org.otparrivals.training.TrainerSettings;
import org.otparrivals.training.TrainingProgress;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/**
 * The comparisons of the ArrivalNet, NSATP and bidirectional-decoder papers, in the papers' own
 * forms.
 */
@Command(
    name = "papers",
    description =
        "Compares ArrivalNet, NSATP and an LSTM at 10 to 5 and 10 to 10 stops, and edb with edu.")
final class PapersBench implements Runnable {
  private static final int BATCH = 128;
  private static final double LEARNING_RATE = 0.005;
  private static final int MOST_TEST_EXAMPLES = 10_000;

  private record Trial(String task, String model, Network network, DepartureSample sample) {}

  @Spec private CommandSpec spec = CommandSpec.create();
  @Mixin private RecordedCity city = new RecordedCity();

  @Option(
      names = "--steps",
      paramLabel = "N",
      description = "Training steps of each run (default: ${DEFAULT-VALUE}).")
  private int steps = 300;

  @Option(
      names = "--seeds",
      paramLabel = "N",
      description = "Runs of each model (default: ${DEFAULT-VALUE}).")
  private int seeds = 3;

  @Override
  public void run() {
    if (steps < 1 || seeds < 1) {
      throw new BadInputException("--steps and --seeds must be at least 1");
    }
    Timetable timetable = city.loadTimetable();
    Rehearsal rehearsal =
        new Rehearsal(
            new Engine(timetable, DayTypes.WEEKDAYS, EngineSettings.DEFAULT, new DropCounts()),
            TrafficSignals.NONE,
            0);
    List<Trial> trials = listTrials(rehearsal);
    try (RecordedHistory history = city.open(timetable);
        Progress progress = new Progress("Replaying")) {
      rehearsal.run(history, city.lastMoment(timetable), progress);
    }
    PrintWriter out = spec.commandLine().getOut();
    out.printf(
        "Tested from %s to %s; mean (least to most) of %d seeds, %d steps of %d each.%n%n",
        city.from(timetable), city.to(timetable), seeds, steps, BATCH);
    out.println("| Task | Model | RMSE s | MAE s | MAE of `average` |\n|---|---|---|---|---|");
    for (Trial trial : trials) {
      List<ArrivalErrors> runs =
          IntStream.rangeClosed(1, seeds)
              .parallel()
              .mapToObj(seed -> measure(trial, seed, city.from(timetable), city.to(timetable)))
              .toList();
      out.printf(
          Locale.ROOT,
          "| %s | `%s` | %s | %s | %.1f |%n",
          trial.task(),
          trial.model(),
          range(runs, ArrivalErrors::rmseSeconds),
          range(runs, ArrivalErrors::maeSeconds),
          runs.getFirst().usualMaeSeconds());
      out.flush();
    }
  }

  private static List<Trial> listTrials(Rehearsal rehearsal) {
    List<Trial> trials = new ArrayList<>();
    for (int ahead : new int[] {5, 10}) {
      ArrivalNetSettings settings = ArrivalNetSettings.paper(ahead);
      DepartureSample sample =
          new DepartureSample(rehearsal, new StopWindow(settings, TrafficSignals.NONE), true);
      String task = "10→" + ahead;
      trials.add(new Trial(task, "lstm", new PlainLstm(settings), sample));
      for (Backbone backbone : List.of(Backbone.CNN, Backbone.SWIN)) {
        String suffix = backbone.name().toLowerCase(Locale.ROOT);
        trials.add(
            new Trial(
                task,
                "arrivalnet-" + suffix,
                new ArrivalNet(settings, backbone, false, 0),
                sample));
        trials.add(
            new Trial(
                task, "nsatp-" + suffix, new ArrivalNet(settings, backbone, true, 0), sample));
      }
    }
    var recipe = new EncoderDecoderRecipe("edb", true);
    DepartureSample sample =
        new DepartureSample(
            rehearsal,
            recipe.reader(EncoderDecoderSettings.paper(true), TrafficSignals.NONE),
            false);
    trials.add(
        new Trial(
            "whole trip", "edb", recipe.network(EncoderDecoderSettings.paper(true), 0), sample));
    trials.add(
        new Trial(
            "whole trip", "edu", recipe.network(EncoderDecoderSettings.paper(false), 0), sample));
    return trials;
  }

  /** The day before the test validates, and the days before that train. */
  private ArrivalErrors measure(Trial trial, int seed, LocalDate from, LocalDate to) {
    LocalDate validation = from.minusDays(1);
    TrainerSettings schedule = TrainerSettings.of(steps, 1000, BATCH, LEARNING_RATE).withSeed(seed);
    List<Example> test = Example.thin(trial.sample().list(from, to), MOST_TEST_EXAMPLES);
    if (test.isEmpty()) {
      throw new BadInputException("no " + trial.task() + " examples from " + from + " to " + to);
    }
    try {
      Trained trained =
          new Trainer(trial.model(), schedule, TrainingProgress.SILENT)
              .fit(
                  trial.network(),
                  trial.sample().list(LocalDate.MIN, validation.minusDays(1)),
                  Example.thin(trial.sample().list(validation, validation), 10 * BATCH));
      return ArrivalErrors.measure(trial.network(), trained.weights(), test);
    } catch (CannotTrainException e) {
      throw new BadInputException(trial.model() + " before " + from + ": " + e.getMessage(), e);
    }
  }

  private static String range(List<ArrivalErrors> runs, ToDoubleFunction<ArrivalErrors> figure) {
    DoubleSummaryStatistics all = runs.stream().mapToDouble(figure).summaryStatistics();
    return String.format(
        Locale.ROOT, "%.1f (%.1f to %.1f)", all.getAverage(), all.getMin(), all.getMax());
  }
}
