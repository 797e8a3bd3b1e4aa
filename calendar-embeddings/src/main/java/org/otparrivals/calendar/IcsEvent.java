package org.otparrivals.calendar;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import net.fortuna.ical4j.model.Recur;
import net.fortuna.ical4j.model.TemporalAmountAdapter;
import net.fortuna.ical4j.transform.recurrence.Frequency;
import org.jspecify.annotations.Nullable;

/** One VEVENT, as the service days that it labels. */
final class IcsEvent {
  /** Rules without an end are written out to here, so that a bundle can keep plain dates. */
  private static final LocalDateTime HORIZON = LocalDate.of(2100, 1, 1).atStartOfDay();

  /** An event that ends by this hour of the night belongs to the service day before. */
  private static final int NIGHT_HOURS = 4;

  private static final DateTimeFormatter DATE_TIME =
      DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss").withResolverStyle(ResolverStyle.STRICT);

  private final ContentLine begin;
  private final List<ContentLine> properties;
  private final ZoneId zone;

  IcsEvent(ContentLine begin, List<ContentLine> properties, ZoneId zone) {
    this.begin = begin;
    this.properties = List.copyOf(properties);
    this.zone = zone;
  }

  String uid() {
    return find("UID").map(ContentLine::value).orElse("");
  }

  /** The date of the occurrence, of the event with the same uid, that this one replaces. */
  Optional<LocalDate> findReplacedDate() {
    return find("RECURRENCE-ID").map(line -> time(line, line.value()).toLocalDate());
  }

  List<CalendarEntry> listEntries(@Nullable String givenKind, Set<LocalDate> replaced) {
    if (find("STATUS").filter(line -> line.is("STATUS", "CANCELLED")).isPresent()) {
      return List.of();
    }
    LocalDateTime start = time(get("DTSTART"), get("DTSTART").value());
    long moreDays = daysAfterFirst(start);
    String label = get("SUMMARY").text();
    String kind =
        Optional.ofNullable(givenKind)
            .or(this::findCategory)
            .orElse(DayKinds.byLength(start.toLocalDate(), start.toLocalDate().plusDays(moreDays)));
    Set<LocalDate> firsts = new TreeSet<>(listDates("RDATE"));
    firsts.add(start.toLocalDate());
    find("RRULE").ifPresent(rule -> firsts.addAll(expand(rule, start)));
    listDates("EXDATE").forEach(firsts::remove);
    firsts.removeAll(replaced);
    return firsts.stream()
        .map(first -> new CalendarEntry(first, first.plusDays(moreDays), label, kind))
        .toList();
  }

  private Optional<String> findCategory() {
    return list("CATEGORIES")
        .flatMap(line -> Arrays.stream(line.text().split(",")))
        .flatMap(word -> DayKinds.findKnown(word).stream())
        .findFirst();
  }

  private long daysAfterFirst(LocalDateTime start) {
    ContentLine line = find("DTEND").or(() -> find("DURATION")).orElse(null);
    if (line == null) {
      return 0;
    }
    LocalDateTime end = line.name().equals("DTEND") ? time(line, line.value()) : after(start, line);
    if (end.isBefore(start)) {
      throw line.problem("the event ends before it starts");
    }
    LocalDate last = end.minusHours(NIGHT_HOURS).minusSeconds(1).toLocalDate();
    return Math.max(0, ChronoUnit.DAYS.between(start.toLocalDate(), last));
  }

  private static LocalDateTime after(LocalDateTime start, ContentLine duration) {
    try {
      return start.plus(TemporalAmountAdapter.parse(duration.value()).getDuration());
    } catch (DateTimeException e) {
      throw duration.problem("DURATION is not a duration: " + duration.value());
    }
  }

  private List<LocalDate> expand(ContentLine rule, LocalDateTime start) {
    List<String> parts = new ArrayList<>();
    LocalDateTime until = HORIZON;
    for (String part : rule.value().toUpperCase(Locale.ROOT).split(";", -1)) {
      if (part.startsWith("UNTIL=")) {
        String value = part.substring("UNTIL=".length());
        LocalDateTime stated = time(rule, value.contains("T") ? value : value + "T235959");
        until = stated.isBefore(HORIZON) ? stated : HORIZON;
      } else if (!part.isEmpty()) {
        parts.add(part);
      }
    }
    try {
      Recur<LocalDateTime> recur = new Recur<>(String.join(";", parts));
      if (Set.of(Frequency.HOURLY, Frequency.MINUTELY, Frequency.SECONDLY)
          .contains(recur.getFrequency())) {
        throw rule.problem("RRULE repeats within a day, and only whole days are labelled");
      }
      return recur.getDates(start, start, until).stream().map(LocalDateTime::toLocalDate).toList();
    } catch (IllegalArgumentException | DateTimeException e) {
      throw rule.problem("RRULE is not a recurrence rule: " + rule.value());
    }
  }

  private List<LocalDate> listDates(String name) {
    return list(name)
        .flatMap(
            line ->
                Arrays.stream(line.value().split(","))
                    .map(value -> time(line, value.replaceAll("/.*", "")).toLocalDate()))
        .toList();
  }

  /** A time with a TZID is the event's own local time, so only UTC needs turning. */
  private LocalDateTime time(ContentLine line, String value) {
    String compact = value.strip().replaceAll("[-:]", "").toUpperCase(Locale.ROOT);
    try {
      if (compact.endsWith("Z")) {
        return LocalDateTime.parse(compact.substring(0, compact.length() - 1), DATE_TIME)
            .atOffset(ZoneOffset.UTC)
            .atZoneSameInstant(zone)
            .toLocalDateTime();
      }
      return LocalDateTime.parse(compact.contains("T") ? compact : compact + "T000000", DATE_TIME);
    } catch (DateTimeException e) {
      throw line.problem(line.name() + " is not a date: " + value);
    }
  }

  private ContentLine get(String name) {
    return find(name).orElseThrow(() -> begin.problem("the event has no " + name));
  }

  private Optional<ContentLine> find(String name) {
    return list(name).findFirst();
  }

  private Stream<ContentLine> list(String name) {
    return properties.stream().filter(line -> line.name().equals(name) && !line.value().isEmpty());
  }
}
