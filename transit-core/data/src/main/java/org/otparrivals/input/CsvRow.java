package org.otparrivals.input;

import de.siegmar.fastcsv.reader.CsvRecord;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One row of a {@link CsvFile}. A value that cannot be read is reported with its file and line. */
public final class CsvRow {
  /** Of a number, date or time. The patterns that read them are slow on much longer text. */
  static final int LONGEST_VALUE = 200;

  private static final int LONGEST_QUOTED = 120;

  /** A long number as a spreadsheet shows it and saves it: 4.00012E+15. */
  private static final Pattern SHORTENED = Pattern.compile("\\d(?:[.,]\\d+[eE]\\+?|[eE]\\+)\\d\\d");

  private final CsvFile file;
  private final CsvRecord record;

  CsvRow(CsvFile file, CsvRecord record) {
    this.file = file;
    this.record = record;
  }

  /** The value as written, even NA, without blanks around it; empty if the column is absent. */
  public String literal(String column) {
    return file.isReadByLine() ? cell(column) : TextCells.unescape(cell(column));
  }

  /** Null if the column is absent or the value is empty, NA, NaN or the like. */
  public @Nullable String findText(String column) {
    String cell = cell(column);
    return cell.isEmpty() || TextCells.meansMissing(cell) ? null : TextCells.unescape(cell);
  }

  /**
   * As {@link #findText}, but refuses a long number that a spreadsheet has shortened, since many
   * ids then look the same. The message does not show the id, which may be personal.
   */
  public @Nullable String findId(String column) {
    String id = findText(column);
    if (id != null && SHORTENED.matcher(id).matches()) {
      throw problem(
          column
              + " has lost digits, as when a spreadsheet saves a long number like 1.23457E+15;"
              + " export it again with the column as text");
    }
    return id;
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
    return parse(column, text -> Numbers.parse(text, file));
  }

  public int findInteger(String column, int ifMissing) {
    return findText(column) == null ? ifMissing : getInteger(column);
  }

  public int getInteger(String column) {
    double value = getNumber(column);
    if (value != (int) value) {
      throw problem(column + " is not a whole number: " + quote(literal(column)));
    }
    return (int) value;
  }

  public @Nullable LocalDate findDate(String column) {
    return findText(column) == null ? null : getDate(column);
  }

  public LocalDate getDate(String column) {
    return parse(column, text -> Times.parseDate(text, file));
  }

  /** Seconds from the start of the service day, which may be more than a day's. */
  public int getTimeOfDay(String column) {
    return parse(column, Times::parseTimeOfDay);
  }

  /** Epoch seconds, or NaN if missing. A time without a zone is read in {@code zone}. */
  public double findTime(String column, ZoneId zone) {
    return findText(column) == null ? Double.NaN : getTime(column, zone);
  }

  /**
   * In the hour that comes twice when clocks go back, a time without a zone is read as the first.
   */
  public long getTime(String column, ZoneId zone) {
    return parse(column, text -> Times.parse(text, zone, false, file));
  }

  /** Whether the time has no zone and lies in the hour that comes twice. */
  public boolean isTimeAmbiguous(String column, ZoneId zone) {
    String written = findText(column);
    return written != null
        && !written.endsWith("Z")
        && getTime(column, zone) != parse(column, text -> Times.parse(text, zone, true, file));
  }

  /** The file and line, for messages. */
  public String place() {
    return file.name() + ", line " + record.getStartingLineNumber();
  }

  /** An error that names this row. */
  public BadInputException problem(String cause) {
    return new BadInputException(place() + ": " + cause.replaceAll("\\v+", " "));
  }

  /** Without blanks of any kind around it, or the formula that guards leading zeros in Excel. */
  static String trim(String cell) {
    int from = 0;
    int to = cell.length();
    while (from < to && isBlank(cell.charAt(from))) {
      from++;
    }
    while (from < to && isBlank(cell.charAt(to - 1))) {
      to--;
    }
    boolean guarded = to - from >= 3 && cell.startsWith("=\"", from) && cell.charAt(to - 1) == '"';
    return guarded ? cell.substring(from + 2, to - 1) : cell.substring(from, to);
  }

  /** Short enough for a message of one line. */
  static String quote(String text) {
    String start = text.substring(0, Math.min(text.length(), LONGEST_QUOTED));
    return start.replaceAll("\\p{Cntrl}", " ") + (text.length() > LONGEST_QUOTED ? "..." : "");
  }

  private String cell(String column) {
    int index = file.indexOf(column);
    if (index == CsvFile.DOUBLED) {
      file.requireAtMostOnce(column);
    }
    if (index < 0 || index >= record.getFieldCount()) {
      return "";
    }
    return file.isReadByLine() ? record.getField(index).trim() : trim(record.getField(index));
  }

  private static boolean isBlank(char c) {
    return c <= ' '
        || (c >= '\u00a0' && (Character.isSpaceChar(c) || c == '\ufeff' || c == '\u200b'));
  }

  private <T> T parse(String column, Function<String, T> parser) {
    String text = getText(column);
    if (text.length() > LONGEST_VALUE) {
      throw problem(column + " '" + quote(text) + "' is too long for a number, date or time");
    }
    try {
      return parser.apply(text);
    } catch (UnreadableValue e) {
      throw problem(column + " '" + quote(text) + "' " + e.getMessage());
    } catch (DateTimeException e) {
      throw problem(column + " '" + quote(text) + "' is no date or time that exists");
    }
  }
}
