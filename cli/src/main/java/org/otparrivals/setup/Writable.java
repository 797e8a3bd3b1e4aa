package org.otparrivals.setup;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;

/** Tells whether something could be written, along with any folders that it lacks. */
public final class Writable {
  private Writable() {}

  public static boolean isFile(Path file) {
    return Files.exists(file) ? !Files.isDirectory(file) && Files.isWritable(file) : isFolder(file);
  }

  static boolean isFolder(Path folder) {
    Path existing = folder.toAbsolutePath();
    while (!Files.exists(existing)) {
      existing = Objects.requireNonNull(existing.getParent());
    }
    return Files.isDirectory(existing) && Files.isWritable(existing);
  }
}
