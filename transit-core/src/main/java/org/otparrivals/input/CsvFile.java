package org.otparrivals.input;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.zip.GZIPInputStream;

/** A CSV file with a header, plain or gzip. Every CSV that users give us is read through it. */
public final class CsvFile {
  private CsvFile() {}

  /** The column names, in lower case. */
  public static List<String> readHeader(Path file) {
    try (CsvReader<CsvRecord> reader = open(file)) {
      return header(file, reader.iterator());
    } catch (IOException | UncheckedIOException e) {
      throw new BadInputException(file + ": cannot be read: " + e, e);
    }
  }

  /** Hands over each row, once the header is known to have the required columns. */
  public static void read(Path file, List<String> required, Consumer<CsvRow> rows) {
    try (CsvReader<CsvRecord> reader = open(file)) {
      Iterator<CsvRecord> records = reader.iterator();
      List<String> header = header(file, records);
      Map<String, Integer> columns = new HashMap<>();
      header.forEach(name -> columns.putIfAbsent(name, header.indexOf(name)));
      for (String name : required) {
        if (!columns.containsKey(name)) {
          throw new BadInputException(file + ", line 1: no column " + name);
        }
      }
      records.forEachRemaining(record -> rows.accept(new CsvRow(file, columns, record)));
    } catch (IOException e) {
      throw new BadInputException(file + ": cannot be read: " + e, e);
    }
  }

  private static List<String> header(Path file, Iterator<CsvRecord> records) {
    if (!records.hasNext()) {
      throw new BadInputException(file + ": the file is empty");
    }
    return records.next().getFields().stream()
        .map(name -> name.strip().toLowerCase(Locale.ROOT))
        .toList();
  }

  private static CsvReader<CsvRecord> open(Path file) throws IOException {
    InputStream bytes = Files.newInputStream(file);
    return CsvReader.builder()
        .ofCsvRecord(file.toString().endsWith(".gz") ? new GZIPInputStream(bytes, 1 << 16) : bytes);
  }
}
