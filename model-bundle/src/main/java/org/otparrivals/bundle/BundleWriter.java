package org.otparrivals.bundle;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.otparrivals.graph.SavedModels;
import org.otparrivals.input.BadInputException;

/**
 * Writes a bundle under a new version, beside any that the folder holds, and switches to it by
 * renaming the manifest. So the folder always holds one whole bundle, and other files are left
 * alone.
 */
public final class BundleWriter implements AutoCloseable {
  private final Path directory;
  private final @Nullable Manifest previous;
  private final Instant createdAt = Instant.now().truncatedTo(ChronoUnit.SECONDS);
  private final long version;
  private final Set<Path> modelDirectories = ConcurrentHashMap.newKeySet();
  private final boolean madeDirectory;
  private boolean committed;

  /** Fails at once if the folder cannot take a bundle, rather than after the training. */
  public BundleWriter(Path directory) {
    this.directory = directory.toAbsolutePath().normalize();
    previous =
        Files.exists(directory.resolve(BundleFiles.MANIFEST))
            ? Bundle.readManifest(directory)
            : null;
    version = Math.max(createdAt.getEpochSecond(), previous == null ? 0 : previous.version() + 1);
    madeDirectory = !Files.exists(directory);
    try {
      Files.createDirectories(this.directory);
      Files.delete(Files.createTempFile(this.directory, ".probe", ""));
    } catch (IOException e) {
      throw new BadInputException(directory + ": not a folder that can be written to", e);
    }
  }

  public long version() {
    return version;
  }

  public Path modelDirectory(String name) {
    Path model = BundleFiles.model(directory, name, version);
    modelDirectories.add(model);
    return model;
  }

  /** Where the plain link times that were learned from are kept, for later trainings. */
  public Path linkTimesFile() {
    return BundleFiles.linkTimes(directory, version);
  }

  public Manifest commit(
      Manifest.Data data,
      Surroundings surroundings,
      List<Manifest.Model> models,
      Map<String, String> skipped) {
    if (models.isEmpty() && previous != null && !previous.models().isEmpty()) {
      throw new BadInputException(
          directory + ": left as it was, since no model could be trained: " + skipped);
    }
    try {
      skipped.keySet().forEach(name -> listFiles(modelDirectory(name)).forEach(this::delete));
      BundleFiles.writeJson(BundleFiles.surroundings(directory, version), surroundings);
      Map<String, String> checksums = new TreeMap<>();
      for (Path file : listWritten()) {
        flush(file);
        checksums.put(
            directory.relativize(file).toString().replace('\\', '/'), BundleFiles.checksum(file));
      }
      Manifest manifest =
          new Manifest(Manifest.FORMAT, version, createdAt, data, models, skipped, checksums);
      BundleFiles.writeJson(draft(), manifest);
      flush(draft());
      Files.move(draft(), directory.resolve(BundleFiles.MANIFEST), StandardCopyOption.ATOMIC_MOVE);
      committed = true;
      retirePrevious();
      return manifest;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Deletes what was written, unless it was committed. */
  @Override
  public void close() {
    if (!committed) {
      listWritten().forEach(this::delete);
      delete(draft());
      if (madeDirectory) {
        var _ = directory.toFile().delete();
      }
    }
  }

  /**
   * Deletes the previous version, apart from its networks. Those stay until the next training,
   * since TensorFlow Serving may be serving them.
   */
  private void retirePrevious() throws IOException {
    if (previous != null) {
      previous.checksums().keySet().stream()
          .filter(name -> Bundle.liesWithin(directory, name) && !name.endsWith(SavedModels.FILE))
          .map(directory::resolve)
          .forEach(this::delete);
    }
    new ServingFolder(directory)
        .enter(
            "trained", previous == null ? List.of(version) : List.of(previous.version(), version));
  }

  private Path draft() {
    return directory.resolve("." + BundleFiles.MANIFEST + "." + version);
  }

  private List<Path> listWritten() {
    return Stream.concat(
            modelDirectories.stream(),
            Stream.of(BundleFiles.surroundings(directory, version), linkTimesFile()))
        .flatMap(path -> listFiles(path).stream())
        .toList();
  }

  private static List<Path> listFiles(Path root) {
    if (!Files.exists(root)) {
      return List.of();
    }
    try (Stream<Path> paths = Files.walk(root)) {
      return paths.filter(Files::isRegularFile).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Removes a file and the folders that this leaves empty. */
  private void delete(Path file) {
    Path path = file.normalize();
    while (path != null && !path.equals(directory) && path.toFile().delete()) {
      path = path.getParent();
    }
  }

  private static void flush(Path file) throws IOException {
    try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
      channel.force(true);
    }
  }
}
