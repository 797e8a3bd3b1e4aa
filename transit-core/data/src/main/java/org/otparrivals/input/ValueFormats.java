package org.otparrivals.input;

import de.siegmar.fastcsv.reader.CsvRecord;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What a file's unambiguous values show of how it writes dates and numbers. */
final class ValueFormats {
  private static final Pattern DATE = Pattern.compile("(\\d{1,2})[/-](\\d{1,2})[/-]\\d{2,4}\\b.*");
  private static final Pattern FRACTION = Pattern.compile("[-+]?[\\d.,]*\\d([.,])\\d+");
  private static final int MONTHS = 12;

  private final char separator;
  private boolean dayFirst;
  private boolean monthFirst;
  private boolean decimalComma;
  private boolean decimalPoint;

  ValueFormats(char separator) {
    this.separator = separator;
  }

  /** Returns whether there is more to learn. */
  boolean learn(CsvRecord record) {
    for (String cell : record.getFields()) {
      String text = CsvRow.trim(cell);
      if (text.length() > CsvRow.LONGEST_VALUE) {
        continue;
      }
      Matcher date = DATE.matcher(text);
      if (date.matches()) {
        int first = Integer.parseInt(date.group(1));
        int second = Integer.parseInt(date.group(2));
        dayFirst |= first > MONTHS && second <= MONTHS;
        monthFirst |= second > MONTHS && first <= MONTHS;
      } else if (FRACTION.matcher(text).matches() && !Numbers.isAmbiguous(text)) {
        char mark = Numbers.findDecimalMark(text);
        decimalComma |= mark == ',';
        decimalPoint |= mark == '.';
      }
    }
    return !(dayFirst && monthFirst && decimalComma && decimalPoint);
  }

  /** Empty if the file shows neither order, or both. */
  Optional<Boolean> findDayFirst() {
    return dayFirst == monthFirst ? Optional.empty() : Optional.of(dayFirst);
  }

  /** Where the values do not tell, semicolons come with decimal commas and commas with points. */
  boolean isDecimalMark(char mark) {
    if (decimalComma != decimalPoint) {
      return decimalComma == (mark == ',');
    }
    if ((mark == ',' && separator == ';') || (mark == '.' && separator != ';')) {
      return true;
    }
    throw new UnreadableValue(
        "may have a decimal mark or a thousands mark; write it without the latter");
  }
}
