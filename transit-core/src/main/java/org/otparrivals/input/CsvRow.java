package org.otparrivals.input;

import de.siegmar.fastcsv.reader.CsvRecord;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One row of a {@link CsvFile}. A value that cannot be read is reported with its file and line. */
public final class CsvRow {
  private final Path file;
  private final Map<String, Integer> columns;
  private final CsvRecord record;

  CsvRow(Path file, Map<String, Integer> columns, CsvRecord record) {
    this.file = file;
    this.columns = columns;
    this.record = record;
  }

  /** Null if the column is absent or the value is empty, NA or NaN. */
  public @Nullable String findText(String column) {
    Integer index = columns.get(column);
    String text =
        index == null || index >= record.getFieldCount() ? "" : record.getField(index).strip();
    return text.isEmpty() || text.equals("NA") || text.equals("NaN") ? null : text;
  }

  public String getText(String column) {
    String text = findText(column);
    if (text == null) {
      throw problem(column + " is empty");
    }
    return text;
  }

  /** NaN if missing. */
  public double findNumber(String column) {
    return findText(column) == null ? Double.NaN : getNumber(column);
  }

  public double getNumber(String column) {
    return parse(column, "a number", Double::parseDouble);
  }

  public @Nullable LocalDate findDate(String column) {
    return findText(column) == null ? null : getDate(column);
  }

  public LocalDate getDate(String column) {
    return parse(column, "a date", LocalDate::parse);
  }

  /** Epoch seconds, or NaN if missing. A time without a zone is read in {@code zone}. */
  public double findTime(String column, ZoneId zone) {
    return findText(column) == null ? Double.NaN : getTime(column, zone);
  }

  public long getTime(String column, ZoneId zone) {
    return parse(
        column,
        "a time",
        text -> {
          if (text.chars().allMatch(Character::isDigit)) {
            return Long.parseLong(text);
          }
          String iso = text.replace(' ', 'T');
          return iso.length() > 19
              ? OffsetDateTime.parse(iso).toEpochSecond()
              : LocalDateTime.parse(iso).atZone(zone).toEpochSecond();
        });
  }

  /** An error that names this row. */
  public BadInputException problem(String cause) {
    return new BadInputException(file + ", line " + record.getStartingLineNumber() + ": " + cause);
  }

  private <T> T parse(String column, String kind, Function<String, T> parser) {
    String text = getText(column);
    try {
      return parser.apply(text);
    } catch (NumberFormatException | DateTimeException e) {
      throw problem(column + " is not " + kind + ": " + text);
    }
  }
}
