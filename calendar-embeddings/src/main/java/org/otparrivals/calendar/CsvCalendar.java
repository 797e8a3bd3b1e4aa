package org.otparrivals.calendar;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.otparrivals.input.CsvFile;
import org.otparrivals.input.CsvRow;

/** Reads {@code start_date,end_date,label,kind}. The end and the kind may be left empty. */
final class CsvCalendar {
  /** Anything longer is a slip in the year, and would leave no normal day to learn from. */
  private static final int LONGEST_DAYS = 366;

  private CsvCalendar() {}

  static List<CalendarEntry> read(Path file, @Nullable String defaultKind) {
    List<CalendarEntry> entries = new ArrayList<>();
    CsvFile.read(
        file,
        List.of("start_date", "end_date", "label", "kind"),
        row -> entries.add(entry(row, defaultKind)));
    return entries;
  }

  private static CalendarEntry entry(CsvRow row, @Nullable String defaultKind) {
    LocalDate first = row.getDate("start_date");
    LocalDate last = Objects.requireNonNullElse(row.findDate("end_date"), first);
    if (last.isBefore(first)) {
      throw row.problem("end_date " + last + " is before start_date " + first);
    }
    if (last.isAfter(first.plusDays(LONGEST_DAYS))) {
      throw row.problem("the period from " + first + " to " + last + " is longer than a year");
    }
    String stated = row.findText("kind");
    Optional<String> meant = Optional.ofNullable(stated).flatMap(DayKinds::findMisspelled);
    if (meant.isPresent()) {
      throw row.problem("kind '" + stated + "' looks like a slip for " + meant.get());
    }
    String kind =
        stated != null
            ? DayKinds.of(stated)
            : Objects.requireNonNullElse(defaultKind, DayKinds.byLength(first, last));
    return new CalendarEntry(first, last, row.getText("label").replaceAll("[\\s\\h]+", " "), kind);
  }
}
