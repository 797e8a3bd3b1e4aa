package org.otparrivals.input;

import java.util.regex.Pattern;

/** Reads numbers with a decimal point or comma, and with or without thousands marks. */
final class Numbers {
  private static final Pattern AMBIGUOUS = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern GROUPED =
      Pattern.compile("[-+]?[1-9]\\d{0,2}([.,'’\\h])\\d{3}(\\1\\d{3})*(?!\\1)([.,]\\d*)?");
  private static final Pattern PLAIN =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
  private static final char NO_MARK = 0;

  /** Up to here the digits and their power of ten are exact, so one division rounds rightly. */
  private static final int EXACT_DIGITS = 15;

  private Numbers() {}

  static double parse(String text, CsvFile file) {
    double quick = parseSimple(text);
    if (!Double.isNaN(quick) && !(file.mayGroupWithPoints() && isAmbiguous(text))) {
      return quick;
    }
    String signed = text.replace('\u2212', '-');
    char mark = findDecimalMark(signed);
    if (isAmbiguous(signed) && !file.formats().isDecimalMark(mark)) {
      mark = NO_MARK;
    }
    String plain = signed;
    if (GROUPED.matcher(signed).matches()) {
      plain = signed.replaceAll(mark == NO_MARK ? "[^-\\d]" : "[^-\\d" + mark + "]", "");
    }
    plain = plain.replace(',', '.');
    double value = PLAIN.matcher(plain).matches() ? Double.parseDouble(plain) : Double.NaN;
    if (!Double.isFinite(value)) {
      throw new UnreadableValue("is not a number");
    }
    return value;
  }

  /** Such as 1,234. */
  static boolean isAmbiguous(String text) {
    return AMBIGUOUS.matcher(text).matches();
  }

  /** The last point or comma, unless it comes twice. */
  static char findDecimalMark(String text) {
    int last = Math.max(text.lastIndexOf('.'), text.lastIndexOf(','));
    return last < 0 || text.indexOf(text.charAt(last)) < last ? NO_MARK : text.charAt(last);
  }

  /** The usual spelling, without the cost of a pattern; NaN for any other. */
  static double parseSimple(String text) {
    boolean negative = text.charAt(0) == '-';
    long digits = 0;
    int count = 0;
    double scale = 0;
    for (int i = negative ? 1 : 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c >= '0' && c <= '9') {
        digits = 10 * digits + (c - '0');
        count++;
        scale *= 10;
      } else if (c == '.' && scale == 0) {
        scale = 1;
      } else {
        return Double.NaN;
      }
    }
    if (count == 0 || count > EXACT_DIGITS) {
      return count == 0 ? Double.NaN : Double.parseDouble(text);
    }
    return (negative ? -digits : digits) / Math.max(1, scale);
  }
}
