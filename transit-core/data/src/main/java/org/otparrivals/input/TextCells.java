package org.otparrivals.input;

import java.util.Set;
import java.util.regex.Pattern;

/**
 * Keeps text as text in the CSV that we write. A cell that a spreadsheet would run as a formula, or
 * that our reader would take for a missing value, gets an apostrophe in front.
 */
final class TextCells {
  /** How TIDES, R, pandas, databases and spreadsheets write a missing value. */
  private static final Set<String> MISSING =
      Set.of("NA", "NaN", "nan", "N/A", "n/a", "#N/A", "<NA>", "NaT", "NULL", "null", "\\N");

  private static final int LONGEST_MISSING = 4;
  private static final String FORMULA_STARTS = "=+-@\t\r\n";
  private static final Pattern NEGATIVE_NUMBER = Pattern.compile("-\\d+(\\.\\d+)?(E-?\\d+)?");

  private TextCells() {}

  static boolean meansMissing(String cell) {
    return cell.length() <= LONGEST_MISSING && MISSING.contains(cell);
  }

  static String escape(String text) {
    return needsEscape(text) ? "'" + text : text;
  }

  /** Any other apostrophe stays, as in the Dutch {@code 's-Hertogenbosch}. */
  static String unescape(String cell) {
    return cell.startsWith("'") && needsEscape(cell) ? cell.substring(1) : cell;
  }

  /** Text that looks escaped is escaped too, or reading would take its own apostrophe off. */
  private static boolean needsEscape(String text) {
    int start = 0;
    while (start < text.length() && (text.charAt(start) == '\'' || text.charAt(start) == ' ')) {
      start++;
    }
    String rest = text.substring(start);
    return meansMissing(rest)
        || (!rest.isEmpty()
            && FORMULA_STARTS.indexOf(rest.charAt(0)) >= 0
            && !NEGATIVE_NUMBER.matcher(rest).matches());
  }
}
