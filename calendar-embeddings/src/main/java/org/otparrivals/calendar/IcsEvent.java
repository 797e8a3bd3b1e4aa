package org.otparrivals.calendar;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import net.fortuna.ical4j.model.TemporalAmountAdapter;
import org.jspecify.annotations.Nullable;
import org.otparrivals.day.ServiceDay;

/** One VEVENT, as the service days that it labels. */
final class IcsEvent {
  private static final String UNTITLED = "Untitled";

  private final ContentLine begin;
  private final List<ContentLine> properties;
  private final IcsTimes times;

  IcsEvent(ContentLine begin, List<ContentLine> properties, ZoneId zone) {
    this.begin = begin;
    this.properties = List.copyOf(properties);
    times = findOnly("DTSTART").map(start -> IcsTimes.of(start, zone)).orElse(new IcsTimes(zone));
  }

  String uid() {
    return find("UID").map(ContentLine::value).orElse("");
  }

  /** The date of the occurrence, of the event with the same uid, that this one replaces. */
  Optional<LocalDate> findReplacedDate() {
    return find("RECURRENCE-ID")
        .map(
            line -> {
              if (line.findParameter("RANGE").isPresent()) {
                throw line.problem("RANGE is not supported; end the series and begin another");
              }
              return times.toDate(times.read(line));
            });
  }

  /**
   * @param series the event of which this one is a moved occurrence, or else this one; it gives the
   *     label and the kind where this one has none
   */
  List<CalendarEntry> listEntries(
      @Nullable String givenKind,
      IcsEvent series,
      Set<LocalDate> replaced,
      Recurrences recurrences) {
    if (find("STATUS").filter(line -> line.is("STATUS", "CANCELLED")).isPresent()) {
      return List.of();
    }
    String label =
        find("SUMMARY").or(() -> series.find("SUMMARY")).map(ContentLine::text).orElse(UNTITLED);
    Optional<String> kind =
        Optional.ofNullable(givenKind).or(this::findCategory).or(series::findCategory);
    Map<LocalDate, Long> occurrences = listOccurrences(recurrences);
    replaced.forEach(occurrences::remove);
    return occurrences.entrySet().stream()
        .map(
            occurrence -> {
              LocalDate first = occurrence.getKey();
              LocalDate last = first.plusDays(occurrence.getValue());
              return new CalendarEntry(
                  first, last, label, kind.orElse(DayKinds.byLength(first, last)));
            })
        .toList();
  }

  /** Each first day, with the number of days that follow it. */
  private Map<LocalDate, Long> listOccurrences(Recurrences recurrences) {
    ZonedDateTime start =
        times.read(find("DTSTART").orElseThrow(() -> begin.problem("the event has no DTSTART")));
    long moreDays =
        findOnly("DTEND")
            .or(() -> findOnly("DURATION"))
            .map(end -> daysAfterFirst(start, end, end.value()))
            .orElse(0L);
    Map<LocalDate, Long> occurrences = new TreeMap<>(Map.of(times.toDate(start), moreDays));
    recurrences.count(begin, 1);
    list("RRULE")
        .flatMap(rule -> recurrences.expand(rule, start, times).stream())
        .forEach(first -> occurrences.put(first, moreDays));
    for (ContentLine line : list("RDATE").toList()) {
      for (String value : listValues(line)) {
        String[] period = value.split("/", 2);
        ZonedDateTime from = times.read(line, period[0]);
        recurrences.count(line, 1);
        occurrences.put(
            times.toDate(from),
            period.length == 1 ? moreDays : daysAfterFirst(from, line, period[1]));
      }
    }
    list("EXRULE")
        .flatMap(rule -> recurrences.expand(rule, start, times).stream())
        .forEach(occurrences::remove);
    list("EXDATE")
        .flatMap(line -> listValues(line).stream().map(value -> times.read(line, value)))
        .forEach(time -> occurrences.remove(times.toDate(time)));
    return occurrences;
  }

  private Optional<String> findCategory() {
    return list("CATEGORIES")
        .flatMap(line -> Arrays.stream(line.text().split(",")))
        .flatMap(word -> DayKinds.findKnown(word).stream())
        .findFirst();
  }

  /** {@code end} is a time or a duration. An end in the night belongs to the day before. */
  private long daysAfterFirst(ZonedDateTime start, ContentLine line, String end) {
    LocalDateTime from = times.toLocal(start);
    LocalDateTime until =
        line.name().equals("DURATION") || end.contains("P")
            ? after(from, line, end)
            : times.toLocal(times.read(line, end));
    if (until.isBefore(from)) {
      throw line.problem("the event ends before it starts");
    }
    LocalDate last = ServiceDay.of(until.minusSeconds(1));
    CalendarEntry.checkLength(from.toLocalDate(), last, line::problem);
    return Math.max(0, ChronoUnit.DAYS.between(from.toLocalDate(), last));
  }

  private static LocalDateTime after(LocalDateTime start, ContentLine line, String duration) {
    try {
      return start.plus(TemporalAmountAdapter.parse(duration).getDuration());
    } catch (DateTimeException | ArithmeticException e) {
      throw line.problem(line.name() + " is not a duration: " + duration);
    }
  }

  private static List<String> listValues(ContentLine line) {
    return Arrays.stream(line.value().split(",")).filter(value -> !value.isBlank()).toList();
  }

  private Optional<ContentLine> find(String name) {
    return list(name).findFirst();
  }

  private Optional<ContentLine> findOnly(String name) {
    return list(name)
        .reduce(
            (first, second) -> {
              if (!first.value().equals(second.value())) {
                throw second.problem("the event has two different " + name + " lines");
              }
              return first;
            });
  }

  private Stream<ContentLine> list(String name) {
    return properties.stream().filter(line -> line.name().equals(name) && !line.value().isEmpty());
  }
}
