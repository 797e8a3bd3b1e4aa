package org.otparrivals.gtfs;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.BoundedInputStream;
import org.jspecify.annotations.Nullable;
import org.otparrivals.input.BadInputException;
import org.otparrivals.input.TextFile;

/** The tables of a GTFS zip or folder, in whichever folder inside it and whatever letter case. */
final class GtfsFiles implements AutoCloseable {
  /** For each table, unpacked. */
  static final long MOST_BYTES = 8L << 30;

  private static final int DEEPEST_FOLDER = 3;

  private record Entry(String folder, String table, long bytes, TextFile text) {
    static Entry of(String path, long bytes, TextFile text) {
      int cut = Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1;
      String name = path.substring(cut).toLowerCase(Locale.ROOT);
      // Windows hides extensions, so users often add a second one.
      String table =
          name.matches(".*\\.(txt|csv)") ? name.replaceFirst("(\\.txt|\\.csv)+$", "") : "";
      return new Entry(path.substring(0, cut), table, bytes, text);
    }
  }

  private final Path gtfs;
  private final List<Entry> entries;
  private final @Nullable ZipFile zip;

  private GtfsFiles(Path gtfs, List<Entry> entries, @Nullable ZipFile zip) {
    this.gtfs = gtfs;
    this.entries = entries;
    this.zip = zip;
  }

  static GtfsFiles open(Path gtfs) {
    ZipFile zip = null;
    try {
      if (Files.isDirectory(gtfs)) {
        return new GtfsFiles(gtfs, selectFeed(gtfs, listFolder(gtfs)), null);
      }
      // Names not marked as UTF-8 may be in any code page; ours are ASCII in all of them.
      zip = new ZipFile(gtfs.toFile(), StandardCharsets.ISO_8859_1);
      return new GtfsFiles(gtfs, selectFeed(gtfs, listZip(gtfs, zip)), zip);
    } catch (ZipException e) {
      throw new BadInputException(gtfs + ": is not a zip file, or is cut off", e);
    } catch (IOException e) {
      throw TextFile.of(gtfs).unreadable(e);
    } catch (UncheckedIOException e) {
      throw TextFile.of(gtfs).unreadable(Objects.requireNonNull(e.getCause()));
    } catch (BadInputException e) {
      IOUtils.closeQuietly(zip);
      throw e;
    }
  }

  /** A table by its name without {@code .txt}. Where a CSV copy lies beside it, the text counts. */
  Optional<TextFile> find(String table) {
    return entries.stream()
        .filter(entry -> entry.table().equals(table))
        .map(Entry::text)
        .max(Comparator.comparing(text -> text.name().endsWith(table + ".txt")));
  }

  /**
   * Whether the table is there only as CSV while the feed is in text files. OTP does not read it,
   * and it is most likely someone's notes.
   */
  boolean isStray(String table) {
    return isCsv(table)
        && entries.stream()
            .filter(entry -> entry.table().startsWith("calendar"))
            .anyMatch(entry -> !isCsv(entry.table()))
        && GtfsTable.ALL.stream().filter(GtfsTable::required).noneMatch(each -> isCsv(each.name()));
  }

  BadInputException problem(String cause) {
    return new BadInputException(gtfs + ": " + cause);
  }

  @Override
  public void close() {
    IOUtils.closeQuietly(zip);
  }

  private boolean isCsv(String table) {
    return find(table)
        .filter(text -> text.name().toLowerCase(Locale.ROOT).endsWith(".csv"))
        .isPresent();
  }

  private static List<Entry> listFolder(Path folder) throws IOException {
    try (Stream<Path> walk = Files.walk(folder, DEEPEST_FOLDER, FileVisitOption.FOLLOW_LINKS)) {
      return walk.filter(Files::isRegularFile)
          .sorted()
          .map(
              file ->
                  Entry.of(
                      folder.relativize(file).toString(),
                      file.toFile().length(),
                      TextFile.of(file)))
          .toList();
    }
  }

  private static List<Entry> listZip(Path gtfs, ZipFile zip) {
    return zip.stream()
        .filter(entry -> !entry.isDirectory())
        .map(
            entry ->
                Entry.of(
                    entry.getName(),
                    entry.getSize(),
                    new TextFile(gtfs + ", " + entry.getName(), () -> unpack(zip, entry))))
        .toList();
  }

  /** The limit is checked against the stated size, so no more than that may come out. */
  private static InputStream unpack(ZipFile zip, ZipEntry entry) throws IOException {
    return BoundedInputStream.builder()
        .setInputStream(zip.getInputStream(entry))
        .setMaxCount(entry.getSize() + 1)
        .setOnMaxCount(
            (_, _) -> {
              throw new ZipException("longer than stated");
            })
        .get();
  }

  /** The entries beside {@code stop_times.txt}; one at the top wins over those in folders. */
  private static List<Entry> selectFeed(Path gtfs, List<Entry> entries) {
    List<String> folders =
        entries.stream()
            .filter(entry -> entry.table().equals("stop_times"))
            .map(Entry::folder)
            .distinct()
            .sorted()
            .toList();
    if (folders.isEmpty()) {
      throw new BadInputException(gtfs + ": has no stop_times.txt, so it is not a GTFS feed");
    }
    if (folders.size() > 1 && !folders.getFirst().isEmpty()) {
      throw new BadInputException(gtfs + ": holds several feeds, in " + folders + "; give one");
    }
    List<Entry> feed =
        entries.stream()
            .filter(entry -> entry.folder().equals(folders.getFirst()) && !entry.table().isEmpty())
            .toList();
    for (Entry entry : feed) {
      if (entry.bytes() > MOST_BYTES) {
        throw new BadInputException(
            entry.text().name() + ": larger than the limit of " + (MOST_BYTES >> 30) + " GB");
      }
    }
    return feed;
  }
}
