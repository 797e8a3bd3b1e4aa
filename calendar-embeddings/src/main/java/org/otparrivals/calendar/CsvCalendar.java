package org.otparrivals.calendar;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.otparrivals.input.CsvFile;
import org.otparrivals.input.CsvRow;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads {@code start_date,end_date,label,kind}. The end and the kind may be left out. */
final class CsvCalendar {
  private static final Logger LOG = LoggerFactory.getLogger(CsvCalendar.class);
  private static final List<String> COLUMNS = List.of("start_date", "end_date", "label", "kind");

  private CsvCalendar() {}

  static List<CalendarEntry> read(Path file, @Nullable String defaultKind) {
    List<CalendarEntry> entries = new ArrayList<>();
    CsvFile table = CsvFile.open(file, COLUMNS, Map.of()).require(List.of("start_date", "label"));
    // An unknown column may be the missing one under another name.
    if (!table.hasOnly(COLUMNS)) {
      table.require(List.of("end_date"));
      if (!table.has("kind") && defaultKind == null) {
        LOG.warn(
            "{}: no column kind, so each period is a vacation or an event by its length", file);
      }
    }
    table.forEachRow(row -> entries.add(entry(row, defaultKind)));
    return entries;
  }

  private static CalendarEntry entry(CsvRow row, @Nullable String defaultKind) {
    LocalDate first = row.getDate("start_date");
    LocalDate last = Objects.requireNonNullElse(row.findDate("end_date"), first);
    if (last.isBefore(first)) {
      throw row.problem("end_date " + last + " is before start_date " + first);
    }
    CalendarEntry.checkLength(first, last, row::problem);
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
