package org.otparrivals.bundle;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.otparrivals.graph.SavedModels;

/**
 * A folder that TensorFlow Serving reads: {@code models/NAME/VERSION}, and the {@code
 * models.config} that lists them. Clients ask for their own version, so the one before stays served
 * while a new one is rolled out. Internal.
 */
public final class ServingFolder {
  private static final String CONFIG = "models.config";
  private static final int VERSIONS_KEPT = 2;

  private static final String HEADER =
      "# Start TensorFlow Serving with --model_config_file_poll_wait_seconds, or it misses new models.\n";
  private static final String ENTRY =
      """
        config {
          name: "%1$s"
          base_path: "/bundle/models/%1$s"
          model_platform: "tensorflow"
          model_version_policy { all {} }
        }
      """;

  private final Path root;

  public ServingFolder(Path root) {
    this.root = root;
  }

  /** Copies in a bundle's networks, each appearing whole. Feeds and servers may share a folder. */
  public void publish(Bundle bundle, String feedId) throws IOException {
    long version = bundle.manifest().version();
    // A file lock keeps other processes out, but not this one's other threads.
    synchronized (ServingFolder.class) {
      try (FileChannel lock =
          FileChannel.open(
              Files.createDirectories(root).resolve("models.lock"),
              StandardOpenOption.CREATE,
              StandardOpenOption.WRITE)) {
        lock.lock();
        for (String name : bundle.manifest().listModelNames()) {
          Path network = bundle.modelDirectory(name).resolve(SavedModels.FILE);
          Path target = BundleFiles.model(root, name, version);
          if (Files.exists(network) && !Files.exists(target)) {
            Path draft = Files.createDirectories(root.resolve(".incoming"));
            Files.copy(
                network, draft.resolve(SavedModels.FILE), StandardCopyOption.REPLACE_EXISTING);
            MoreFiles.createParentDirectories(target);
            Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
          }
        }
        enter("feed-" + URLEncoder.encode(feedId, StandardCharsets.UTF_8), List.of(version));
      }
    }
  }

  /** Notes an owner's latest versions, the newest last, and removes those that nobody needs. */
  void enter(String owner, List<Long> latest) throws IOException {
    Path file = Files.createDirectories(root.resolve("versions")).resolve(owner + ".txt");
    List<String> versions = new ArrayList<>(readVersions(file));
    for (long version : latest) {
      versions.remove(Long.toString(version));
      versions.add(Long.toString(version));
    }
    int firstKept = Math.max(0, versions.size() - VERSIONS_KEPT);
    replace(file, String.join("\n", versions.subList(firstKept, versions.size())) + "\n");
    Set<String> retired = new HashSet<>(versions.subList(0, firstKept));
    for (Path other : list(root.resolve("versions"))) {
      readVersions(other).forEach(retired::remove);
    }
    StringBuilder config = new StringBuilder(HEADER).append("model_config_list {\n");
    for (Path model : list(root.resolve("models"))) {
      for (String version : retired) {
        if (Files.exists(model.resolve(version))) {
          MoreFiles.deleteRecursively(model.resolve(version), RecursiveDeleteOption.ALLOW_INSECURE);
        }
      }
      if (list(model).stream().anyMatch(each -> Files.exists(each.resolve(SavedModels.FILE)))) {
        config.append(ENTRY.formatted(model.getFileName()));
      }
    }
    replace(root.resolve(CONFIG), config.append("}\n").toString());
  }

  private static List<String> readVersions(Path file) throws IOException {
    return Files.isRegularFile(file)
        ? Files.readAllLines(file, StandardCharsets.ISO_8859_1).stream()
            .filter(line -> line.matches("\\d+"))
            .toList()
        : List.of();
  }

  private static List<Path> list(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> paths = Files.list(folder)) {
      return paths.sorted().toList();
    }
  }

  /** The server may read it at any moment. */
  private void replace(Path file, String text) throws IOException {
    Path draft = Files.writeString(root.resolve(".draft"), text);
    Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
  }
}
