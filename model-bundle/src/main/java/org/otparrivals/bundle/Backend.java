package org.otparrivals.bundle;

import java.nio.file.Path;
import org.otparrivals.graph.Inference;
import org.otparrivals.graph.SavedModels;

/** Where a bundle's networks run. */
public interface Backend {
  Backend IN_PROCESS = (_, _, directory) -> SavedModels.open(directory);

  Inference open(String model, long version, Path directory);
}
