package org.otparrivals.calendar;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.otparrivals.input.BadInputException;

/**
 * One unfolded line of an iCalendar file. ical4j's own parser forgets where a property stood, and
 * our messages must name the line.
 */
record ContentLine(Path file, int number, String name, String value) {
  private static final Pattern SYNTAX =
      Pattern.compile("([A-Za-z0-9_-]+)\\s*(?:;(?:[^\":]++|\"[^\"]*+\")*+)?:(.*)", Pattern.DOTALL);
  private static final Pattern ESCAPE = Pattern.compile("\\\\([,;nN\\\\])");

  static List<ContentLine> split(Path file, String text) {
    List<ContentLine> lines = new ArrayList<>();
    List<String> physical = text.lines().toList();
    int next = 0;
    while (next < physical.size()) {
      int number = next + 1;
      StringBuilder unfolded = new StringBuilder(physical.get(next++));
      while (next < physical.size() && isContinuation(physical.get(next))) {
        unfolded.append(physical.get(next++).substring(1));
      }
      String line = unfolded.toString().strip();
      Matcher parts = SYNTAX.matcher(line);
      if (parts.matches()) {
        lines.add(
            new ContentLine(
                file, number, parts.group(1).toUpperCase(Locale.ROOT), parts.group(2).strip()));
      } else if (!line.isEmpty()) {
        throw new ContentLine(file, number, "", line).problem("not an iCalendar line, NAME:value");
      }
    }
    return lines;
  }

  private static boolean isContinuation(String line) {
    return line.startsWith(" ") || line.startsWith("\t");
  }

  boolean is(String expectedName, String expectedValue) {
    return name.equals(expectedName) && value.equalsIgnoreCase(expectedValue);
  }

  /** The value without its escapes, on one line. */
  String text() {
    return ESCAPE
        .matcher(value)
        .replaceAll(
            escape ->
                escape.group(1).equalsIgnoreCase("n")
                    ? " "
                    : Matcher.quoteReplacement(escape.group(1)))
        .replaceAll("\\s+", " ")
        .strip();
  }

  BadInputException problem(String cause) {
    return new BadInputException(file + ", line " + number + ": " + cause);
  }
}
