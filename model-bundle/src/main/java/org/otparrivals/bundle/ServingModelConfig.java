package org.otparrivals.bundle;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import org.otparrivals.graph.SavedModels;

/** The file that tells TensorFlow Serving of a bundle's networks. It may be edited. */
final class ServingModelConfig {
  private static final String FILE = "models.config";

  /** Clients ask for their own version, so the old stays served while a new one is rolled out. */
  private static final String ENTRY =
      """
        config {
          name: "%1$s"
          base_path: "/bundle/models/%1$s"
          model_platform: "tensorflow"
          model_version_policy { all {} }
        }
      """;

  private ServingModelConfig() {}

  static void write(Path bundle, Manifest manifest) throws IOException {
    String entries =
        manifest.listModelNames().stream()
            .filter(
                name ->
                    Files.exists(
                        BundleFiles.model(bundle, name, manifest.version())
                            .resolve(SavedModels.FILE)))
            .map(ENTRY::formatted)
            .collect(Collectors.joining());
    Files.writeString(bundle.resolve(FILE), "model_config_list {\n" + entries + "}\n");
  }
}
