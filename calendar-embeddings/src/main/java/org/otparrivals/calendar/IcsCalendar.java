package org.otparrivals.calendar;

import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the events of an iCalendar file (RFC 5545). */
final class IcsCalendar {
  private IcsCalendar() {}

  /** Times in UTC are read in the file's own zone, or in {@code zone} if it names none. */
  static List<CalendarEntry> read(Path file, String text, @Nullable String kind, ZoneId zone) {
    List<ContentLine> lines = ContentLine.split(file, text);
    List<IcsEvent> events = listEvents(lines, findZone(lines).orElse(zone));
    Map<String, Set<LocalDate>> replaced = new HashMap<>();
    Map<String, IcsEvent> series = new HashMap<>();
    for (IcsEvent event : events) {
      event
          .findReplacedDate()
          .ifPresentOrElse(
              date -> replaced.computeIfAbsent(event.uid(), _ -> new HashSet<>()).add(date),
              () -> series.put(event.uid(), event));
    }
    List<CalendarEntry> entries = new ArrayList<>();
    Recurrences recurrences = new Recurrences();
    for (IcsEvent event : events) {
      entries.addAll(
          event.findReplacedDate().isEmpty()
              ? event.listEntries(
                  kind, event, replaced.getOrDefault(event.uid(), Set.of()), recurrences)
              : event.listEntries(
                  kind, series.getOrDefault(event.uid(), event), Set.of(), recurrences));
    }
    return entries;
  }

  private static Optional<ZoneId> findZone(List<ContentLine> lines) {
    return lines.stream()
        .filter(line -> line.name().equals("X-WR-TIMEZONE"))
        .map(ContentLine::value)
        .filter(ZoneId.getAvailableZoneIds()::contains)
        .map(ZoneId::of)
        // Exporters write UTC for a calendar that has no zone.
        .filter(zone -> !IcsTimes.isUtc(zone))
        .findFirst();
  }

  private static List<IcsEvent> listEvents(List<ContentLine> lines, ZoneId zone) {
    List<IcsEvent> events = new ArrayList<>();
    Deque<ContentLine> open = new ArrayDeque<>();
    List<ContentLine> properties = new ArrayList<>();
    for (ContentLine line : lines) {
      ContentLine inside = open.peek();
      if (line.name().equals("BEGIN")) {
        open.push(line);
      } else if (line.name().equals("END")) {
        if (inside == null) {
          throw line.problem("END:" + line.value() + " has no BEGIN");
        }
        if (!inside.is("BEGIN", line.value())) {
          throw inside.problem("BEGIN:" + inside.value() + " has no END");
        }
        if (open.pop().is("BEGIN", "VEVENT")) {
          events.add(new IcsEvent(inside, properties, zone));
          properties.clear();
        }
      } else if (inside != null && inside.is("BEGIN", "VEVENT")) {
        properties.add(line);
      }
    }
    if (!open.isEmpty()) {
      throw open.element().problem("BEGIN:" + open.element().value() + " has no END");
    }
    return events;
  }
}
