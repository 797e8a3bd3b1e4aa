package org.otparrivals.input;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * A CSV file with a header, as people save them: any usual encoding and separator, plain or gzip,
 * with a title above the header or empty rows below. Every CSV that users give us is read through
 * it. Column names are lower case, with underscores for blanks and hyphens.
 */
public final class CsvFile {
  static final int ABSENT = -1;
  static final int DOUBLED = -2;

  private final TextFile source;
  private final CsvLayout layout;
  private final Map<String, Integer> columns = new HashMap<>();
  private @Nullable Spelling spelling;

  private CsvFile(TextFile source, CsvLayout layout, Map<String, String> aliases) {
    this.source = source;
    this.layout = layout;
    List<String> header = layout.header();
    for (int i = 0; i < header.size(); i++) {
      columns.merge(header.get(i), i, (_, _) -> DOUBLED);
    }
    for (String name : header) {
      if (aliases.containsKey(name)) {
        columns.putIfAbsent(aliases.get(name), indexOf(name));
      }
    }
  }

  /**
   * Finds the header.
   *
   * @param expected columns that the file may have, which tell its header from a title
   * @param aliases other names that columns go by, each with the name that the caller uses
   * @return empty if the file holds nothing
   */
  public static Optional<CsvFile> find(
      TextFile source, Collection<String> expected, Map<String, String> aliases) {
    char[] sample = new char[CsvLayout.SAMPLE_CHARACTERS];
    Set<String> names = new HashSet<>(expected);
    names.addAll(aliases.keySet());
    try (Reader text = source.open()) {
      int count = IOUtils.read(text, sample);
      String start = new String(sample, 0, count);
      // A header wider than the sample must still be read to its end.
      if (count == sample.length && start.lines().count() == 1) {
        start += Objects.requireNonNullElse(new BufferedReader(text).readLine(), "");
      }
      return CsvLayout.detect(start, names).map(layout -> new CsvFile(source, layout, aliases));
    } catch (IOException e) {
      throw source.unreadable(e);
    }
  }

  /** As {@link #find}, but an empty file is bad input. */
  public static CsvFile open(Path file, Collection<String> expected, Map<String, String> aliases) {
    return find(TextFile.of(file), expected, aliases)
        .orElseThrow(() -> new BadInputException(file + ": the file is empty"));
  }

  public static List<String> readHeader(Path file) {
    return open(file, List.of(), Map.of()).layout.header();
  }

  /** Hands over each row, once the header is known to have the required columns. */
  public static void read(Path file, List<String> required, Consumer<CsvRow> rows) {
    read(file, required, Map.of(), rows);
  }

  public static void read(
      Path file, List<String> required, Map<String, String> aliases, Consumer<CsvRow> rows) {
    open(file, required, aliases).require(required).forEachRow(rows);
  }

  public String name() {
    return source.name();
  }

  public boolean has(String column) {
    return columns.containsKey(column);
  }

  public CsvFile require(Collection<String> required) {
    for (String column : required) {
      if (!has(column)) {
        throw headerProblem("no column " + column);
      }
    }
    return this;
  }

  /** An error that shows what the header does have. */
  public BadInputException headerProblem(String cause) {
    return new BadInputException(
        "%s, header: %s; it has %s"
            .formatted(name(), cause, CsvRow.quote(String.join(", ", layout.header()))));
  }

  public void forEachRow(Consumer<CsvRow> rows) {
    scan(
        record -> {
          CsvRow row = new CsvRow(this, record);
          if (isData(record)) {
            checkWidth(record, row);
            rows.accept(row);
          }
          return true;
        });
  }

  int indexOf(String column) {
    return columns.getOrDefault(column, ABSENT);
  }

  /** What the file's other values say of an ambiguous one. It costs a pass, so it waits for one. */
  Spelling spelling() {
    if (spelling == null) {
      Spelling learned = new Spelling(layout.separator());
      scan(learned::learn);
      spelling = learned;
    }
    return spelling;
  }

  /** Whether numbers such as 1.234 may be a thousand and more. */
  boolean mayGroupWithPoints() {
    return layout.separator() != ',';
  }

  private void scan(Predicate<CsvRecord> whileTrue) {
    long line = 0;
    try (Reader text = source.open();
        CsvReader<CsvRecord> reader = layout.open(text)) {
      Iterator<CsvRecord> records = reader.iterator();
      for (int i = 0; i <= layout.headerRecord(); i++) {
        records.next();
      }
      while (hasNext(records, line)) {
        CsvRecord record = records.next();
        line = record.getStartingLineNumber();
        if (!whileTrue.test(record)) {
          return;
        }
      }
    } catch (IOException e) {
      throw source.unreadable(e);
    }
  }

  private boolean hasNext(Iterator<CsvRecord> records, long lastLine) {
    try {
      return records.hasNext();
    } catch (UncheckedIOException e) {
      throw source.unreadable(Objects.requireNonNull(e.getCause()));
    } catch (CsvParseException e) {
      if (e.getCause() instanceof BadInputException refusal) {
        throw refusal;
      }
      throw new BadInputException(
          name() + ", after line " + lastLine + ": a quote is misplaced, or the row has no end", e);
    }
  }

  /** Not an empty row, a comment, or the header again, as in files that were joined. */
  private boolean isData(CsvRecord record) {
    String first = CsvRow.trim(record.getField(0));
    if (first.isEmpty() || first.charAt(0) == '#') {
      return record.getFields().stream().skip(1).anyMatch(cell -> !CsvRow.trim(cell).isEmpty());
    }
    return first.length() != layout.header().getFirst().length()
        || Character.isDigit(first.charAt(0))
        || !record.getFields().stream()
            .map(CsvLayout::toColumnName)
            .toList()
            .equals(layout.header());
  }

  private void checkWidth(CsvRecord record, CsvRow row) {
    int width = layout.header().size();
    int count = record.getFieldCount();
    for (int i = width; i < count; i++) {
      if (!CsvRow.trim(record.getField(i)).isEmpty()) {
        throw row.problem(
            "%d values under %d columns; put a value that holds '%s' in quotes"
                .formatted(count, width, layout.separator()));
      }
    }
    String last = record.getField(count - 1);
    if (last.indexOf('\n') >= 0
        && last.chars().filter(c -> c == layout.separator()).count() >= Math.max(1, width - 1)) {
      throw row.problem("a quote is not closed");
    }
  }
}
