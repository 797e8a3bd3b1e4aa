package org.otparrivals.pipeline;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.otparrivals.bundle.BundleFiles;
import org.otparrivals.bundle.Manifest;
import org.otparrivals.bundle.Surroundings;
import org.otparrivals.graph.Example;
import org.otparrivals.graph.Network;
import org.otparrivals.graph.SavedModels;
import org.otparrivals.training.CannotTrainException;
import org.otparrivals.training.Trained;
import org.otparrivals.training.Trainer;
import org.otparrivals.training.TrainerSettings;
import org.otparrivals.training.TrainingProgress;

/**
 * The training context of one model: its trainer, the validation split, and its folder in the
 * bundle being written.
 */
public final class Workshop {
  private static final int LEAST_TRAINING_EXAMPLES = 300;
  private static final int LEAST_VALIDATION_EXAMPLES = 50;

  private final Choice<?> choice;
  private final Path directory;
  private final Manifest.Data data;
  private final Surroundings surroundings;
  private final CalendarHistory calendarHistory;
  private final TrainingProgress progress;
  private final Map<String, Double> scores = new TreeMap<>();
  private String stoppedBy = "";
  private Map<String, List<String>> inputs = Map.of();

  Workshop(
      Choice<?> choice,
      Path directory,
      Manifest.Data data,
      Surroundings surroundings,
      CalendarHistory calendarHistory,
      TrainingProgress progress) {
    this.calendarHistory = calendarHistory;
    this.choice = choice;
    this.directory = directory;
    this.data = data;
    this.surroundings = surroundings;
    this.progress = progress;
  }

  /** The dates of the history, and where the validation days begin. */
  public Manifest.Data data() {
    return data;
  }

  public Surroundings surroundings() {
    return surroundings;
  }

  CalendarHistory calendarHistory() {
    return calendarHistory;
  }

  public TrainerSettings schedule() {
    return choice.schedule();
  }

  public TrainingProgress progress() {
    return progress;
  }

  /** The examples of the days before the first validation date, and those of the others. */
  public record Split(List<Example> training, List<Example> validation) {}

  /** Throws {@link CannotTrainException} if either side has too few. */
  public Split split(List<DatedExample> examples) {
    Function<Boolean, List<Example>> side =
        early ->
            examples.stream()
                .filter(one -> one.serviceDate().isBefore(data.firstValidationDate()) == early)
                .map(DatedExample::example)
                .toList();
    Split split = new Split(side.apply(true), side.apply(false));
    requireEnough(split.training(), split.validation());
    return split;
  }

  /** Trains on the days before the first validation date, stops on the others, and saves. */
  public Trained fit(Network network, List<DatedExample> examples) {
    Split split = split(examples);
    return fit(network, split.training(), split.validation());
  }

  /** Trains on a split of the caller's, and saves. */
  public Trained fit(Network network, List<Example> training, List<Example> validation) {
    requireEnough(training, validation);
    Trained trained =
        new Trainer(choice.name(), choice.schedule(), progress).fit(network, training, validation);
    save(network, trained);
    score("trainingExamples", training.size());
    score("validationExamples", validation.size());
    return trained;
  }

  /** Saves a network that the caller has trained. */
  public void save(Network network, Trained trained) {
    SavedModels.write(network, trained.weights(), directory);
    score("parameters", trained.parameters());
    score("validationLoss", trained.validationLoss());
    score("steps", trained.steps());
    score("trainingSeconds", Math.rint(trained.seconds() * 10) / 10);
    stoppedBy = trained.stoppedBy();
  }

  /** Puts the names of each input's columns in the manifest, for {@link StoredModel#inputs}. */
  public void nameInputs(Map<String, List<String>> columns) {
    inputs = columns;
  }

  /** Keeps a value as JSON, for {@link StoredModel#read}. */
  public void write(String fileName, Object value) {
    BundleFiles.writeJson(BundleFiles.asset(directory, fileName), value);
  }

  /** Puts a figure in the manifest. */
  public void score(String name, double value) {
    if (Double.isFinite(value)) {
      scores.put(name, value);
    }
  }

  Manifest.Model entry() {
    JsonNode settings = BundleFiles.JSON.valueToTree(choice.settings());
    return new Manifest.Model(
        choice.name(), settings, choice.schedule(), scores, stoppedBy, inputs);
  }

  private static void requireEnough(List<Example> training, List<Example> validation) {
    if (training.size() < LEAST_TRAINING_EXAMPLES
        || validation.size() < LEAST_VALIDATION_EXAMPLES) {
      throw new CannotTrainException(
          String.format(
              Locale.ROOT,
              "too little history: %d training and %d validation examples, where it needs %d and %d from different days",
              training.size(),
              validation.size(),
              LEAST_TRAINING_EXAMPLES,
              LEAST_VALIDATION_EXAMPLES));
    }
  }
}
