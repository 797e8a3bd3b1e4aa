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
import org.apache.commons.io.input.BoundedReader;
import org.jspecify.annotations.Nullable;

/**
 * A CSV file with a header, as people save them: any usual encoding and separator, plain or gzip,
 * with a title above the header or empty rows below. Every CSV that users give us is read through
 * it. Column names are lower case, with underscores for blanks and hyphens.
 */
public final class CsvFile {
  static final int ABSENT = -1;
  static final int DOUBLED = -2;
  private static final String TOO_LONG = "the row is longer than the limit of 4 million characters";

  private final TextFile source;
  private final CsvLayout layout;
  private final Map<String, Integer> columns = new HashMap<>();
  private @Nullable ValueFormats formats;

  /** Set while the file is read by line; it hears of what is passed over. */
  private @Nullable Consumer<BadInputException> oddities;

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
        var rest = new BufferedReader(new BoundedReader(text, CsvLayout.LONGEST_RECORD));
        start += Objects.requireNonNullElse(rest.readLine(), "");
        if (start.length() >= CsvLayout.LONGEST_RECORD) {
          throw new BadInputException(source.name() + ", line 1: " + TOO_LONG);
        }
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

  /**
   * Reads from now on as OTP reads a GTFS table. Each line is a row, whatever its quotes; only
   * plain blanks are trimmed; of two columns of one name the last counts; and values beyond the
   * last column are passed over. {@code passedOver} hears of the last two.
   */
  public CsvFile readByLine(Consumer<BadInputException> passedOver) {
    oddities = passedOver;
    for (String name : layout.header()) {
      if (indexOf(name) == DOUBLED && !name.isEmpty()) {
        passedOver.accept(headerProblem("two columns are named " + name + ", and the last counts"));
        columns.put(name, layout.header().lastIndexOf(name));
      }
    }
    return this;
  }

  public String name() {
    return source.name();
  }

  public boolean has(String column) {
    return columns.containsKey(column);
  }

  /** Whether every named column is one of these. */
  public boolean hasOnly(Collection<String> known) {
    return layout.header().stream().allMatch(name -> name.isEmpty() || known.contains(name));
  }

  public CsvFile require(Collection<String> required) {
    for (String column : required) {
      if (!has(column)) {
        throw headerProblem("no column " + column);
      }
    }
    return this;
  }

  public void requireAtMostOnce(String column) {
    if (indexOf(column) == DOUBLED) {
      throw headerProblem("two columns are named " + column);
    }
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

  boolean isReadByLine() {
    return oddities != null;
  }

  int indexOf(String column) {
    return columns.getOrDefault(column, ABSENT);
  }

  /** What the file's other values say of an ambiguous one. It costs a pass, so it waits for one. */
  ValueFormats formats() {
    if (formats == null) {
      ValueFormats learned = new ValueFormats(layout.separator());
      scan(learned::learn);
      formats = learned;
    }
    return formats;
  }

  /** Whether numbers such as 1.234 may be a thousand and more. */
  boolean mayGroupWithPoints() {
    return layout.separator() != ',';
  }

  private void scan(Predicate<CsvRecord> whileTrue) {
    long line = 0;
    // The parser that allows blanks around quotes allows nothing else after one.
    CsvLayout parsing = isReadByLine() ? layout.withoutPadding() : layout;
    try (Reader text = source.open();
        CsvReader<CsvRecord> reader =
            parsing.open(new QuoteChecker(text, name(), parsing, isReadByLine()))) {
      Iterator<CsvRecord> records = reader.iterator();
      for (int i = 0; i <= layout.headerRecord() && hasNext(records, line); i++) {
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
          name() + ", after line " + lastLine + ": a quote is misplaced, or " + TOO_LONG, e);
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
        BadInputException overfull =
            row.problem(
                "%d values under %d columns; put a value that holds '%s' in quotes"
                    .formatted(count, width, layout.separator()));
        if (oddities == null) {
          throw overfull;
        }
        oddities.accept(overfull);
        return;
      }
    }
  }
}
