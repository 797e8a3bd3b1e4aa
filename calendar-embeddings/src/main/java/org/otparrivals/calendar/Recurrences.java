package org.otparrivals.calendar;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import net.fortuna.ical4j.model.Recur;

/** Writes out the recurrence rules of one file, within limits on what they may cost. */
final class Recurrences {
  static final int MOST_OCCURRENCES = 250_000;
  static final int MOST_RULES = 10_000;

  /** Rules without an end are written out to here, so that a bundle can keep plain dates. */
  private static final LocalDateTime HORIZON = LocalDate.of(2100, 1, 1).atStartOfDay();

  private static final Set<String> FREQUENCIES = Set.of("DAILY", "WEEKLY", "MONTHLY", "YEARLY");
  private static final Set<String> SHORT_FREQUENCIES = Set.of("HOURLY", "MINUTELY", "SECONDLY");
  private static final List<String> CLOCK_PARTS = List.of("BYHOUR", "BYMINUTE", "BYSECOND");

  private int occurrences;
  private int rules;

  /** A rule repeats on the clock of its start's zone, so its weekdays are those of that zone. */
  List<LocalDate> expand(ContentLine rule, ZonedDateTime start, IcsTimes times) {
    if (++rules > MOST_RULES) {
      throw rule.problem("more than the limit of " + MOST_RULES + " recurrence rules in a file");
    }
    Map<String, String> parts = split(rule);
    LocalDateTime until = HORIZON;
    String end = parts.remove("UNTIL");
    if (end != null) {
      LocalDateTime stated =
          times
              .read(rule, end.contains("T") ? end : end + "T235959")
              .withZoneSameInstant(start.getZone())
              .toLocalDateTime();
      until = stated.isBefore(HORIZON) ? stated : HORIZON;
    }
    LocalDateTime first = start.toLocalDateTime();
    List<LocalDateTime> starts;
    try {
      String text =
          parts.entrySet().stream().map(Map.Entry::toString).collect(Collectors.joining(";"));
      starts =
          new Recur<LocalDateTime>(text)
              .getDates(first, first, until, MOST_OCCURRENCES - occurrences + 1);
    } catch (RuntimeException e) {
      // ical4j throws several kinds of exception for a bad rule, some of them unintended.
      throw notARule(rule);
    }
    count(rule, starts.size());
    return starts.stream().map(time -> times.toDate(time.atZone(start.getZone()))).toList();
  }

  /** Counts occurrences towards the limit. */
  void count(ContentLine line, int more) {
    occurrences += more;
    if (occurrences > MOST_OCCURRENCES) {
      throw line.problem(
          "more than the limit of %d occurrences in a file; give its rules an end with UNTIL or COUNT"
              .formatted(MOST_OCCURRENCES));
    }
  }

  private static Map<String, String> split(ContentLine rule) {
    Map<String, String> parts = new LinkedHashMap<>();
    for (String part : rule.value().toUpperCase(Locale.ROOT).split(";", -1)) {
      String[] nameAndValues = part.split("=", -1);
      if (part.isBlank()) {
        continue;
      }
      if (nameAndValues.length != 2 || parts.containsKey(nameAndValues[0].strip())) {
        throw notARule(rule);
      }
      parts.put(
          nameAndValues[0].strip(),
          Arrays.stream(nameAndValues[1].split(","))
              .map(String::strip)
              .distinct()
              .collect(Collectors.joining(",")));
    }
    String frequency = parts.getOrDefault("FREQ", "");
    if (SHORT_FREQUENCIES.contains(frequency)
        || CLOCK_PARTS.stream().anyMatch(name -> parts.getOrDefault(name, "").contains(","))) {
      throw rule.problem(rule.name() + " repeats within a day, and only whole days are labelled");
    }
    if (!parts.getOrDefault("RSCALE", "GREGORIAN").equals("GREGORIAN")) {
      throw rule.problem("RSCALE names another calendar than the Gregorian; list the dates");
    }
    parts.remove("RSCALE");
    if (!FREQUENCIES.contains(frequency) || parts.containsValue("")) {
      throw notARule(rule);
    }
    return parts;
  }

  private static RuntimeException notARule(ContentLine rule) {
    return rule.problem(rule.name() + " is not a recurrence rule: " + rule.value());
  }
}
