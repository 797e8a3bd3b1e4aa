package org.otparrivals.history;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.otparrivals.input.TextFile;

/**
 * A file given as history, or found in a folder that was.
 *
 * @param named whether the user named it; a folder may also hold files that are none of ours
 */
record HistoryFile(Path path, Kind kind, boolean named) {
  private static final int PEEK_BYTES = 16;

  /** Told by content, since names say little. */
  enum Kind {
    DATABASE,
    FEED_MESSAGE,
    TEXT
  }

  static List<HistoryFile> list(Path path) {
    try {
      if (!Files.isDirectory(path)) {
        return List.of(new HistoryFile(path, kindOf(path), true));
      }
      List<HistoryFile> files = new ArrayList<>();
      try (Stream<Path> walk = Files.walk(path, FileVisitOption.FOLLOW_LINKS)) {
        for (Path file : walk.filter(Files::isRegularFile).sorted().toList()) {
          if (!isClutter(path.relativize(file))) {
            files.add(new HistoryFile(file, kindOf(file), false));
          }
        }
      }
      return files;
    } catch (IOException e) {
      throw TextFile.of(path).unreadable(e);
    } catch (UncheckedIOException e) {
      throw TextFile.of(path).unreadable(Objects.requireNonNull(e.getCause()));
    }
  }

  /** Hidden files, files still being written, and SQLite's companions. */
  private static boolean isClutter(Path relative) {
    return relative.toString().matches("(?s)(.*[/\\\\])?(\\.|__MACOSX).*|.*(\\.part|-wal|-shm)");
  }

  private static Kind kindOf(Path file) throws IOException {
    byte[] start;
    try (InputStream in = Files.newInputStream(file)) {
      start = in.readNBytes(PEEK_BYTES);
    }
    if (start.length > 1 && start[0] == 0x1f && start[1] == (byte) 0x8b) {
      try (InputStream in = new GZIPInputStream(Files.newInputStream(file))) {
        start = in.readNBytes(PEEK_BYTES);
      } catch (IOException e) {
        // An unreadable file is reported later, by its reader.
        return file.toString().contains(".csv") ? Kind.TEXT : Kind.FEED_MESSAGE;
      }
    }
    String text = new String(start, StandardCharsets.ISO_8859_1);
    if (text.startsWith("SQLite format 3")) {
      return Kind.DATABASE;
    }
    // A message begins with its header, which begins with the version: "1.0" or "2.0".
    boolean message =
        text.matches("(?s)\\n.\\n[\\x01-\\x05]\\d.*") || file.toString().matches(".*\\.pb(\\.gz)?");
    return message ? Kind.FEED_MESSAGE : Kind.TEXT;
  }
}
