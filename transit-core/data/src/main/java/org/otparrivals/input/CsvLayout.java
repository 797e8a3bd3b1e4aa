package org.otparrivals.input;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * How a CSV file is laid out, judged from its first lines.
 *
 * @param padded whether blanks stand between separators and quotes
 * @param headerRecord how many records, such as a title, come before the header
 */
record CsvLayout(char separator, boolean padded, int headerRecord, List<String> header) {
  static final int SAMPLE_CHARACTERS = 1 << 15;
  private static final int SAMPLE_RECORDS = 60;
  static final int LONGEST_RECORD = 4 << 20;

  private static final Pattern PADDING = Pattern.compile("[,;] ++\"|\" ++[,;]");

  /** The comma comes last, since it also turns up in the numbers of files that use another. */
  private static final char[] SEPARATORS = {'\t', ';', '|', ','};

  /** The header is the row with most of the {@code expected} names, or else the first full row. */
  static Optional<CsvLayout> detect(String sample, Set<String> expected) {
    boolean padded = PADDING.matcher(sample).find();
    CsvLayout best = null;
    long bestScore = -1;
    for (char separator : SEPARATORS) {
      List<List<String>> rows = listRows(sample, separator, padded);
      for (int i = 0; i < rows.size(); i++) {
        long score = 2 * rows.get(i).stream().distinct().filter(expected::contains).count();
        if (score > 0 && score > bestScore) {
          best = new CsvLayout(separator, padded, i, rows.get(i));
          bestScore = score;
        }
      }
      int full = findFirstFullRow(rows);
      int score = full >= 0 && isConsistent(rows.subList(full, rows.size())) ? 1 : 0;
      if (full >= 0 && (score > bestScore || (bestScore == 0 && separator == ','))) {
        best = new CsvLayout(separator, padded, full, rows.get(full));
        bestScore = score;
      }
    }
    return Optional.ofNullable(best);
  }

  /** "Stop ID" and "stop-id" both become {@code stop_id}. */
  static String toColumnName(String heading) {
    return CsvRow.trim(heading).toLowerCase(Locale.ROOT).replaceAll("[\\h\\v-]+", "_");
  }

  CsvLayout withoutPadding() {
    return new CsvLayout(separator, false, headerRecord, header);
  }

  CsvReader<CsvRecord> open(Reader text) {
    return open(text, separator, padded);
  }

  private static CsvReader<CsvRecord> open(Reader text, char separator, boolean padded) {
    return CsvReader.builder()
        .fieldSeparator(separator)
        .allowExtraFields(true)
        .allowMissingFields(true)
        .allowExtraCharsAfterClosingQuote(!padded)
        .trimWhitespacesAroundQuotes(padded)
        .maxBufferSize(LONGEST_RECORD)
        .ofCsvRecord(text);
  }

  private static List<List<String>> listRows(String sample, char separator, boolean padded) {
    List<List<String>> rows = new ArrayList<>();
    try (CsvReader<CsvRecord> reader = open(new StringReader(sample), separator, padded)) {
      reader.stream()
          .limit(SAMPLE_RECORDS)
          .forEach(row -> rows.add(row.getFields().stream().map(CsvLayout::toColumnName).toList()));
      return rows;
    } catch (CsvParseException | IOException e) {
      // Quotes make no sense with the wrong separator; the rows before them still count.
      return rows;
    }
  }

  private static int findFirstFullRow(List<List<String>> rows) {
    long widest = rows.stream().mapToLong(CsvLayout::countFilled).max().orElse(0);
    return IntStream.range(0, rows.size())
        .filter(i -> 2 * countFilled(rows.get(i)) > widest)
        .findFirst()
        .orElse(-1);
  }

  private static boolean isConsistent(List<List<String>> rows) {
    int width = rows.getFirst().size();
    return width > 1 && 2 * rows.stream().filter(row -> row.size() == width).count() > rows.size();
  }

  private static long countFilled(List<String> row) {
    return row.stream().filter(cell -> !cell.isEmpty()).count();
  }
}
