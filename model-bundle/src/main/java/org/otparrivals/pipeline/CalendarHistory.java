package org.otparrivals.pipeline;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.IntStream;
import org.otparrivals.day.DayTypes;
import org.otparrivals.engine.Engine;
import org.otparrivals.hours.LinkHours;
import org.otparrivals.hours.PlainLinkTimes;
import org.otparrivals.timetable.Link;

/** Gathers the hourly link times, from the replay and from plain files, that day vectors need. */
final class CalendarHistory {
  private final LinkHours hours = new LinkHours();
  private final DayTypes calendar;
  private final TrainingData input;

  CalendarHistory(TrainingData input, Engine engine) {
    this.input = input;
    calendar = engine.conditions().dayTypes();
    engine
        .conditions()
        .onTraversal(
            (link, date, secondsOfDay, traversal) -> {
              if (isWanted(date)) {
                hours.add(link.toString(), date, secondsOfDay, traversal.seconds());
              }
            });
  }

  /** Adds a file of plain link times, and says in one line what it held. */
  String read(Path file) {
    Set<String> links = new HashSet<>();
    PlainLinkTimes.read(
        file,
        input.timetable().zone(),
        row -> {
          if (isWanted(PlainLinkTimes.serviceDate(row.time()))) {
            links.add(row.link());
            row.addTo(hours);
          }
        });
    long known =
        input.timetable().listPatterns().stream()
            .flatMap(pattern -> IntStream.range(1, pattern.stopCount()).mapToObj(pattern::linkTo))
            .map(Link::toString)
            .distinct()
            .filter(links::contains)
            .count();
    return "%s: times of %d links, %d of them named FROM_STOP_ID:TO_STOP_ID as in the timetable."
        .formatted(file, links.size(), known);
  }

  LinkHours hours() {
    return hours;
  }

  DayTypes calendar() {
    return calendar;
  }

  /** Without a rare day, a vector would tell a network no more than its weekend flag does. */
  boolean hasRareDay() {
    return hours.listDays().stream().anyMatch(date -> calendar.of(date).isRare());
  }

  private boolean isWanted(LocalDate date) {
    LocalDate until = input.until();
    return until == null || !date.isAfter(until);
  }
}
