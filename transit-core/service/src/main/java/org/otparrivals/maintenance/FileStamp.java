package org.otparrivals.maintenance;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;

/** Tells whether a file, or one directly inside a folder, has changed or been replaced. */
public record FileStamp(Path path, long fingerprint) {
  public static FileStamp of(Path path) {
    try (Stream<Path> files = Files.isDirectory(path) ? Files.list(path) : Stream.of(path)) {
      return new FileStamp(
          path,
          files
              .map(Path::toFile)
              .mapToLong(file -> Objects.hash(file.getName(), file.length(), file.lastModified()))
              .sum());
    } catch (IOException | UncheckedIOException e) {
      return new FileStamp(path, 0);
    }
  }
}
