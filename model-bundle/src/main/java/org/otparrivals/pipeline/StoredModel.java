package org.otparrivals.pipeline;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.otparrivals.bundle.BundleFiles;
import org.otparrivals.bundle.Manifest;
import org.otparrivals.bundle.Surroundings;
import org.otparrivals.graph.Inference;

/** One model's part of a bundle, as it is being loaded. */
public final class StoredModel {
  private final Path directory;
  private final Surroundings surroundings;
  private final Supplier<Inference> opener;
  private final boolean forValidation;
  private final Manifest.Model entry;

  StoredModel(
      Path directory,
      Surroundings surroundings,
      boolean forValidation,
      Manifest.Model entry,
      Supplier<Inference> opener) {
    this.forValidation = forValidation;
    this.entry = entry;
    this.directory = directory;
    this.surroundings = surroundings;
    this.opener = opener;
  }

  /** Opens the network that {@link Workshop#fit} saved. It is closed with the other models. */
  public Inference openNetwork() {
    return opener.get();
  }

  /** What {@link Workshop#write} kept. */
  public <T> T read(String fileName, Class<T> type) {
    return BundleFiles.readJson(BundleFiles.asset(directory, fileName), type);
  }

  /** Whether a blend is about to learn from it, on days that it must not have learned from. */
  public boolean isForValidation() {
    return forValidation;
  }

  /** What {@link Workshop#nameInputs} recorded. */
  public Map<String, List<String>> inputs() {
    return entry.inputs();
  }

  /** What {@link Workshop#score} recorded. */
  public Map<String, Double> scores() {
    return entry.scores();
  }

  public Surroundings surroundings() {
    return surroundings;
  }
}
