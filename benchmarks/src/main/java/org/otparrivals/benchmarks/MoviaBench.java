package org.otparrivals.benchmarks;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.otparrivals.cli.TrainingBars;
import org.otparrivals.graph.Inference;
import org.otparrivals.graph.SavedModels;
import org.otparrivals.input.BadInputException;
import org.otparrivals.pipeline.Choice;
import org.otparrivals.steps.StepLayout;
import org.otparrivals.steps.StepNetwork;
import org.otparrivals.steps.StepRecipe;
import org.otparrivals.steps.StepSample;
import org.otparrivals.steps.StepSettings;
import org.otparrivals.steps.StepWindow;
import org.otparrivals.training.Trained;
import org.otparrivals.training.Trainer;
import org.otparrivals.training.TrainingProgress;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The thesis's test of its uncertainty models, with the product's step networks and trainer. */
@Command(
    name = "movia",
    description = "Scores dqr, brnn and convlstm on a line of the thesis's data.")
final class MoviaBench implements Runnable {
  private static final List<StepRecipe> RECIPES =
      List.of(StepRecipe.DQR, StepRecipe.BRNN, StepRecipe.CONVLSTM);

  @Spec private CommandSpec spec = CommandSpec.create();

  @Parameters(
      index = "0",
      paramLabel = "DIR",
      description = "Holds LINE_15min_train_norm.csv.gz and the others.")
  private Path directory = Path.of("");

  @Parameters(index = "1", paramLabel = "LINE", description = "The line, such as 300S.")
  private String line = "";

  @Option(
      names = "--validation",
      description = "Score the validation split, to choose settings, and not the test.")
  private boolean onValidation;

  @Option(
      names = "--only",
      split = ",",
      paramLabel = "MODEL",
      description = "Some of dqr, brnn and convlstm.")
  private List<String> names = new ArrayList<>(RECIPES.stream().map(StepRecipe::name).toList());

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Change a setting of every network, such as filters=79.")
  private Map<String, String> changes = new LinkedHashMap<>();

  private record Splits(
      List<MoviaLine.Window> trained,
      List<MoviaLine.Window> validation,
      List<MoviaLine.Window> scored) {
    List<StepSample> training() {
      return trained.stream().map(MoviaLine.Window::sample).toList();
    }
  }

  @Override
  public void run() {
    List<StepRecipe> recipes = names.stream().map(MoviaBench::recipe).toList();
    Splits splits = read();
    PrintWriter out = spec.commandLine().getOut();
    out.printf(
        "Line %s, %d windows; the links' sum at 15, 30 and 45 minutes%n",
        line, splits.scored().size());
    ObjectNode all = JsonNodeFactory.instance.objectNode();
    put(all.putObject("published_mean"), "rmse", step -> baselineRmse(splits, step, 0));
    put(all.putObject("training_mean"), "rmse", step -> baselineRmse(splits, step, 1));
    put(
        all.putObject("regression"),
        "rmse",
        step -> LagRegression.rmse(splits.trained(), splits.scored(), step));
    try (TrainingBars bars = new TrainingBars()) {
      recipes.forEach(recipe -> all.set(recipe.name(), score(recipe, splits, bars)));
    }
    all.properties()
        .forEach(
            model ->
                model
                    .getValue()
                    .properties()
                    .forEach(
                        figure ->
                            out.printf(
                                "%-15s %-24s %s%n",
                                model.getKey(), figure.getKey(), figure.getValue())));
    ObjectNode result = JsonNodeFactory.instance.objectNode().put("line", line);
    if (all.get("dqr") instanceof ObjectNode dqr) {
      result.setAll(dqr.deepCopy().retain("rmse", "cover90"));
    }
    out.println(result.setAll(all).toString());
    out.flush();
  }

  private Splits read() {
    StepTable training = StepTable.read(directory, line, "train_norm");
    StepTable validation = StepTable.read(directory, line, "val_norm");
    StepTable scored = onValidation ? validation : StepTable.read(directory, line, "test_norm");
    StepTable deviations = StepTable.read(directory, line, "test_std");
    if (Stream.of(validation, scored, deviations)
        .anyMatch(table -> table.linkCount() != training.linkCount())) {
      throw new BadInputException(directory + ": the files of " + line + " differ in their links");
    }
    MoviaLine data = new MoviaLine(training, deviations);
    return new Splits(
        data.listWindows(training), data.listWindows(validation), data.listWindows(scored));
  }

  private ObjectNode score(StepRecipe recipe, Splits splits, TrainingProgress progress) {
    Choice<StepSettings> choice =
        Choice.of(recipe)
            .with("links", Integer.toString(splits.training().getFirst().outcome().size()));
    for (Map.Entry<String, String> change : changes.entrySet()) {
      choice = choice.with(change.getKey(), change.getValue());
    }
    StepSettings settings = choice.settings();
    StepLayout layout = settings.layout();
    StepNetwork network = recipe.network(settings, splits.training());
    Trained trained =
        new Trainer(recipe.name(), choice.schedule(), progress)
            .fit(
                network,
                settings.listTrainingExamples(splits.training(), choice.schedule().seed()),
                splits.validation().stream().map(one -> layout.describe(one.sample())).toList());
    ObjectNode figures =
        JsonNodeFactory.instance.objectNode().put("parameters", trained.parameters());
    boolean intervals = !recipe.equals(StepRecipe.CONVLSTM);
    try (Inference inference = SavedModels.freeze(network, trained.weights())) {
      RouteForecasts scored = new RouteForecasts(inference, layout, splits.scored(), intervals);
      put(figures, "rmse", scored::rmse);
      if (intervals) {
        put(figures, "cover90", scored::coverPercent);
        put(figures, "width90", scored::meanWidthSeconds);
      }
    }
    return figures;
  }

  /** The error of the published mean plus a share of what the training split adds to it. */
  private static double baselineRmse(Splits splits, int step, double share) {
    return RouteForecasts.rootMeanSquare(
        splits.scored().stream()
            .mapToDouble(one -> one.trueTotals()[step] - share * one.usualTotals()[step]));
  }

  private static void put(ObjectNode figures, String name, IntToDoubleFunction byStep) {
    for (int step = 0; step < StepWindow.STEPS_AHEAD; step++) {
      figures.withArray(name).add(Math.round(byStep.applyAsDouble(step) * 100) / 100.0);
    }
  }

  private static StepRecipe recipe(String name) {
    return RECIPES.stream()
        .filter(recipe -> recipe.name().equals(name))
        .findFirst()
        .orElseThrow(
            () -> new BadInputException("--only " + name + ": known are dqr, brnn and convlstm"));
  }
}
