package org.otparrivals.input;

import java.time.LocalDate;
import java.time.Month;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads dates in the spellings of ISO 8601, GTFS and spreadsheets. */
final class Dates {
  private static final Pattern COMPACT = Pattern.compile("(\\d{4})(\\d\\d)(\\d\\d)(?:\\.0)?");
  private static final Pattern PARTS =
      Pattern.compile(
          "(?:(?i:mon|tue|wed|thu|fri|sat|sun)\\p{L}*,?\\h+)?"
              + "(\\d{1,4}|\\p{L}{3,9})(?:st|nd|rd|th)?([-/.\\h]+)"
              + "(\\d{1,2}|\\p{L}{3,9})(?:st|nd|rd|th)?[-/.,\\h]+(\\d{1,4})\\.?");
  private static final int MONTHS = 12;

  private Dates() {}

  static LocalDate parse(String text, CsvFile file) {
    if (text.length() == 10 && isIsoDate(text)) {
      return readIsoDate(text);
    }
    Matcher compact = COMPACT.matcher(text);
    if (compact.matches()) {
      return of(compact.group(1), compact.group(2), compact.group(3));
    }
    Matcher parts = PARTS.matcher(text);
    if (!parts.matches()) {
      throw new UnreadableValue("is not a date; write it like 2026-03-31");
    }
    String first = parts.group(1);
    String second = parts.group(3);
    String third = parts.group(4);
    if (isName(first)) {
      return of(third, first, second);
    }
    if (first.length() > 2) {
      return of(first, second, third);
    }
    boolean dayFirst =
        isName(second)
            || parts.group(2).startsWith(".")
            || isDayFirst(Integer.parseInt(first), Integer.parseInt(second), file);
    return dayFirst ? of(third, second, first) : of(third, first, second);
  }

  /** Whether the text begins like 2026-03-31. */
  static boolean isIsoDate(String text) {
    return text.charAt(4) == '-'
        && text.charAt(7) == '-'
        && (digits(text, 0, 4) | digits(text, 5, 7) | digits(text, 8, 10)) >= 0;
  }

  static LocalDate readIsoDate(String text) {
    return LocalDate.of(digits(text, 0, 4), digits(text, 5, 7), digits(text, 8, 10));
  }

  /** Negative if any is no digit. */
  static int digits(String text, int from, int to) {
    int value = 0;
    for (int i = from; i < to; i++) {
      int digit = text.charAt(i) - '0';
      if (digit < 0 || digit > 9) {
        return -1;
      }
      value = 10 * value + digit;
    }
    return value;
  }

  private static boolean isDayFirst(int first, int second, CsvFile file) {
    if (first == second || first > MONTHS || second > MONTHS) {
      return second <= MONTHS;
    }
    return file.formats()
        .findDayFirst()
        .orElseThrow(
            () ->
                new UnreadableValue(
                    "may have the day or the month first; write it like 2026-03-31"));
  }

  private static LocalDate of(String year, String month, String day) {
    if (isName(day) || year.length() % 2 == 1) {
      throw new UnreadableValue("is not a date; write it like 2026-03-31");
    }
    return LocalDate.of(
        Integer.parseInt(year) + (year.length() == 2 ? 2000 : 0),
        month(month),
        Integer.parseInt(day));
  }

  private static Month month(String text) {
    if (!isName(text)) {
      return Month.of(Integer.parseInt(text));
    }
    return Arrays.stream(Month.values())
        .filter(month -> month.name().startsWith(text.toUpperCase(Locale.ROOT)))
        .findFirst()
        .orElseThrow(() -> new UnreadableValue("has an unknown month; write it like 2026-03-31"));
  }

  private static boolean isName(String text) {
    return Character.isLetter(text.charAt(0));
  }
}
