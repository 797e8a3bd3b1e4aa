package org.otparrivals.input;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Objects;
import java.util.zip.GZIPOutputStream;

/** A CSV file being written, gzip if its name says so. It replaces the old one only when whole. */
public final class CsvOutput implements AutoCloseable {
  private final Path file;
  private final Path draft;
  private final CsvWriter writer;
  private final boolean escapes;

  /** Text that a spreadsheet would run as a formula is escaped, and {@link CsvRow} undoes that. */
  public CsvOutput(Path file, List<String> header) {
    this(file, header, true);
  }

  private CsvOutput(Path file, List<String> header, boolean escapes) {
    this.file = file;
    this.escapes = escapes;
    // A pipe or a device cannot be swapped in, so it is written as it is.
    draft =
        Files.exists(file) && !Files.isRegularFile(file)
            ? file
            : file.resolveSibling(file.getFileName() + ".part");
    try {
      Files.createDirectories(Objects.requireNonNull(file.toAbsolutePath().getParent()));
      OutputStream bytes = Files.newOutputStream(draft);
      writer =
          CsvWriter.builder()
              .lineDelimiter(LineDelimiter.LF)
              .build(
                  file.toString().endsWith(".gz") ? new GZIPOutputStream(bytes, 1 << 16) : bytes);
    } catch (IOException e) {
      throw new BadInputException(file + ": cannot be written: " + e, e);
    }
    write(header);
  }

  /** For a file that another program reads, whose ids must match the GTFS letter for letter. */
  public static CsvOutput verbatim(Path file, List<String> header) {
    return new CsvOutput(file, header, false);
  }

  public void write(List<String> row) {
    writer.writeRecord(escapes ? row.stream().map(TextCells::escape).toList() : row);
  }

  public void finish() {
    try {
      writer.close();
      Files.move(draft, file, StandardCopyOption.REPLACE_EXISTING);
    } catch (IOException e) {
      throw new UncheckedIOException(file + ": cannot be written", e);
    }
  }

  /** Without {@link #finish}, discards what was written. */
  @Override
  public void close() {
    try {
      if (!draft.equals(file) && Files.exists(draft)) {
        writer.close();
        Files.delete(draft);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
