package org.otparrivals.calendar;

import com.google.common.base.Ascii;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.otparrivals.input.BadInputException;

/**
 * One unfolded line of an iCalendar file. ical4j's own parser forgets where a property stood, and
 * our messages must name the line.
 */
record ContentLine(Path file, int number, String name, String parameters, String value) {
  private static final int LONGEST_CAUSE = 200;
  private static final Pattern SYNTAX =
      Pattern.compile(
          "([A-Za-z0-9_-]++)\\s*+((?:;(?:[^\":]++|\"[^\"]*+\")*+)?):(.*)", Pattern.DOTALL);
  private static final Pattern PARAMETER = Pattern.compile(";\\s*+([\\w-]++)=(\"[^\"]*+\"|[^;]*+)");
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
                file,
                number,
                parts.group(1).toUpperCase(Locale.ROOT),
                parts.group(2),
                parts.group(3).strip()));
      } else if (!line.isEmpty()) {
        throw new ContentLine(file, number, "", "", line)
            .problem("not an iCalendar line, NAME:value");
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

  /** Without its quotes. */
  Optional<String> findParameter(String parameter) {
    Matcher found = PARAMETER.matcher(parameters);
    while (found.find()) {
      if (found.group(1).equalsIgnoreCase(parameter)) {
        return Optional.of(found.group(2).replace("\"", "").strip());
      }
    }
    return Optional.empty();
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
    return new BadInputException(
        file + ", line " + number + ": " + Ascii.truncate(cause, LONGEST_CAUSE, "..."));
  }
}
