package org.otparrivals.pipeline;

import java.nio.file.Path;
import java.util.function.Supplier;
import org.otparrivals.bundle.BundleFiles;
import org.otparrivals.bundle.Surroundings;
import org.otparrivals.graph.Inference;

/** One model's part of a bundle, as it is being loaded. */
public final class StoredModel {
  private final Path directory;
  private final Surroundings surroundings;
  private final Supplier<Inference> opener;

  StoredModel(Path directory, Surroundings surroundings, Supplier<Inference> opener) {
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

  public Surroundings surroundings() {
    return surroundings;
  }
}
