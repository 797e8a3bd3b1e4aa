package org.otparrivals.cli;

import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import org.otparrivals.calendar.CalendarSources;
import picocli.CommandLine.Option;

/** The calendars that several commands take. */
final class CalendarOptions {
  @Option(
      names = "--calendar",
      arity = "1..*",
      paramLabel = "C",
      description =
          "A country or region code (DK, DE-SN), or an iCalendar or CSV file as FILE or KIND=FILE.")
  private List<String> sources = new ArrayList<>();

  boolean isGiven() {
    return !sources.isEmpty();
  }

  CalendarSources read(ZoneId zone) {
    return CalendarSources.read(sources, Path.of(""), zone);
  }
}
