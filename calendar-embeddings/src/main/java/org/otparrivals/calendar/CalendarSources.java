package org.otparrivals.calendar;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.otparrivals.input.BadInputException;
import org.otparrivals.input.TextFile;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What a calendar is made of. It holds the files' entries, not their paths, so a bundle that keeps
 * it still knows its days on another machine.
 */
public record CalendarSources(List<String> regions, List<CalendarEntry> entries) {
  private static final Logger LOG = LoggerFactory.getLogger(CalendarSources.class);

  public static final CalendarSources NONE = new CalendarSources(List.of(), List.of());

  /**
   * Reads what {@code --calendar} and the config take: region codes, and iCalendar or CSV files,
   * each as {@code FILE} or {@code KIND=FILE}.
   *
   * @param directory what relative paths start from
   * @param zone the agency's, for events that are given in UTC
   */
  public static CalendarSources read(List<String> sources, Path directory, ZoneId zone) {
    List<String> regions = new ArrayList<>();
    List<CalendarEntry> entries = new ArrayList<>();
    for (String source : sources) {
      Path file = directory.resolve(source);
      if (Files.exists(file) && !Files.isDirectory(file)) {
        entries.addAll(readFile(file, null, zone));
      } else if (source.matches("[\\p{L} _-]+=.+")) {
        String[] kindAndFile = source.split("=", 2);
        entries.addAll(
            readFile(directory.resolve(kindAndFile[1]), DayKinds.of(kindAndFile[0]), zone));
      } else if (source.matches(".*[./\\\\].*")) {
        throw new BadInputException(file + ": no such calendar file");
      } else {
        Region.get(source);
        regions.add(Region.normalize(source));
      }
    }
    return new CalendarSources(List.copyOf(regions), List.copyOf(entries));
  }

  private static List<CalendarEntry> readFile(Path file, @Nullable String kind, ZoneId zone) {
    if (!Files.isReadable(file)) {
      throw new BadInputException(file + ": no such calendar file");
    }
    String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
    String text = TextFile.read(file);
    boolean isIcs = text.stripLeading().toUpperCase(Locale.ROOT).startsWith("BEGIN:VCALENDAR");
    if (!isIcs && name.matches(".*\\.(ics|ical)")) {
      throw new BadInputException(
          file + ", line 1: not iCalendar, which starts with BEGIN:VCALENDAR");
    }
    List<CalendarEntry> entries =
        isIcs ? IcsCalendar.read(file, text, kind, zone) : CsvCalendar.read(file, kind);
    entries.stream()
        .filter(entry -> entry.first().getYear() < 1900 || entry.first().getYear() > 2100)
        .findFirst()
        .ifPresent(
            entry ->
                LOG.warn(
                    "{}: {} begins on {}; is the year right?", file, entry.label(), entry.first()));
    return entries;
  }
}
