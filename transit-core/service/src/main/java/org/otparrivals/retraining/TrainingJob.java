package org.otparrivals.retraining;

import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;

/**
 * What the server asks of the training process, and where that leaves its bundle and its verdict.
 *
 * @param directory where the config file lies
 * @param lastDay the last service date that is over
 * @param workspace an empty folder beside the model store's bundles
 */
public record TrainingJob(Path directory, String feedId, LocalDate lastDay, Path workspace) {
  public static TrainingJob parse(String[] arguments) {
    return new TrainingJob(
        Path.of(arguments[0]), arguments[1], LocalDate.parse(arguments[2]), Path.of(arguments[3]));
  }

  public Path candidate() {
    return workspace.resolve("bundle");
  }

  public void writeVerdict(Attempt verdict) throws IOException {
    BundleShelf.JSON.writeValue(verdictFile().toFile(), verdict);
  }

  /** The night's date. */
  public String name() {
    return lastDay.plusDays(1).toString();
  }

  List<String> listArguments() {
    return List.of(directory.toString(), feedId, lastDay.toString(), workspace.toString());
  }

  Attempt readVerdict() throws IOException {
    return BundleShelf.JSON.readValue(verdictFile().toFile(), Attempt.class);
  }

  private Path verdictFile() {
    return workspace.resolve("verdict.json");
  }
}
