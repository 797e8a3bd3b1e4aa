package org.otparrivals.pipeline;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.IntStream;
import org.otparrivals.bundle.Surroundings;
import org.otparrivals.calendar.CalendarSources;
import org.otparrivals.calendar.ServiceCalendar;
import org.otparrivals.day.DayType;
import org.otparrivals.day.DayTypes;
import org.otparrivals.embedding.DayVectors;
import org.otparrivals.engine.Engine;
import org.otparrivals.hours.LinkHours;
import org.otparrivals.hours.PlainLinkTimes;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.profile.CalendarLearning;
import org.otparrivals.profile.LinkProfiles;
import org.otparrivals.replay.Replay;
import org.otparrivals.timetable.Link;
import org.otparrivals.training.TrainingProgress;

/** Gathers hourly link times, from a replay and from plain files, and learns day vectors. */
final class CalendarHistory {
  /**
   * The earlier bundle's day vectors are kept while the history has less than this share of the
   * rare days that they were learned from.
   */
  private static final double ENOUGH_OF_THE_RARE_DAYS = 0.75;

  private final LinkHours hours = new LinkHours();
  private final LinkHours imported = new LinkHours();
  private final DayTypes calendar;
  private final TrainingData input;
  private boolean listening;

  CalendarHistory(TrainingData input) {
    this.input = input;
    calendar = new ServiceCalendar(input.surroundings().calendar());
  }

  /** Takes the link times of an engine's replay, unless it has those of another. */
  void listenTo(Engine engine) {
    if (listening) {
      return;
    }
    listening = true;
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
            row.addTo(imported);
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

  /**
   * The input's {@link Surroundings}, plus the day vectors and profiles learned from the history.
   * The networks' examples need these in their usual times, so with a calendar the history is first
   * replayed for them alone.
   */
  Surroundings learnDays(CalendarRecipe.Settings settings, TrainingProgress progress) {
    Surroundings given = input.surroundings();
    if (given.calendar().equals(CalendarSources.NONE)) {
      return given;
    }
    replay(progress);
    long rareDays = hours.listDays().stream().filter(date -> calendar.of(date).isRare()).count();
    int learnedBefore =
        given.dayVectors().listSeen().stream()
            .filter(seen -> !seen.kind().equals(DayType.NORMAL))
            .mapToInt(DayVectors.Seen::days)
            .sum();
    if (rareDays < ENOUGH_OF_THE_RARE_DAYS * learnedBefore) {
      progress.say(
          "The history has %d rare days, so the day vectors learned from %d are kept."
              .formatted(rareDays, learnedBefore));
      return given.dayProfiles() != null || hours.listDays().isEmpty()
          ? given
          : given.withDays(
              given.dayVectors(),
              fit(new CalendarLearning(hours, calendar, given.dayVectors()), settings));
    }
    // Without a rare day, a vector would tell a network no more than its weekend flag does.
    if (rareDays == 0) {
      progress.say("The history has no rare day of the calendar yet; holidays count as Sundays.");
      return given;
    }
    var learning = new CalendarLearning(hours, calendar, settings.dimensions());
    progress.say(learning.representative().describe());
    return given.withDays(learning.vectors(), fit(learning, settings));
  }

  LinkHours hours() {
    return hours;
  }

  /** The part of {@link #hours} that came from files. */
  LinkHours imported() {
    return imported;
  }

  DayTypes calendar() {
    return calendar;
  }

  private void replay(TrainingProgress progress) {
    Engine engine = input.newEngine(new DropCounts());
    listenTo(engine);
    Replay replay = new Replay(engine);
    replay.every(engine.settings().scoringSeconds(), engine::settle);
    replay.run(
        input.history(), input.lastMoment(), share -> progress.report("Rare days", share, ""));
    progress.report("Rare days", 1, "");
  }

  private static LinkProfiles fit(CalendarLearning learning, CalendarRecipe.Settings settings) {
    return learning.learnProfiles(settings.normalDays(), settings.rareDays());
  }

  private boolean isWanted(LocalDate date) {
    LocalDate until = input.until();
    return until == null || !date.isAfter(until);
  }
}
