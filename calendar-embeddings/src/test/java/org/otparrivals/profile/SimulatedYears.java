package org.otparrivals.profile;

import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import org.otparrivals.calendar.DayKinds;
import org.otparrivals.calendar.ServiceCalendar;
import org.otparrivals.day.DayType;
import org.otparrivals.day.DayTypes;
import org.otparrivals.embedding.DayVectors;
import org.otparrivals.hours.LinkHours;

/** Hourly link times of a made-up Danish city in which holidays are not Sundays. */
final class SimulatedYears {
  static final DayTypes CALENDAR =
      ServiceCalendar.read(List.of("DK"), Path.of(""), ZoneId.of("Europe/Copenhagen"));

  private final Random random = new Random(1);
  private final LinkHours hours = new LinkHours();

  /** What a link of 100 s takes: rush hours on working days, outings on holiday afternoons. */
  static double trueSeconds(LocalDate date, int hour) {
    DayType day = CALENDAR.of(date);
    double rush = Math.exp(-Math.pow(hour - 8, 2) / 3) + Math.exp(-Math.pow(hour - 16, 2) / 3);
    double afternoon = Math.exp(-Math.pow(hour - 14, 2) / 12);
    if (day.kind().equals(DayType.HOLIDAY)) {
      return 80 + (day.label().contains("Christmas") ? 0 : 40) * afternoon;
    }
    return switch (day.dayOfWeek()) {
      case SUNDAY -> 88 + 4 * afternoon;
      case SATURDAY -> 90 + 12 * afternoon;
      default -> 100 + (day.kind().equals(DayKinds.BRIDGE) ? 10 : 35) * rush;
    };
  }

  /** Two vehicles an hour from {@code firstHour} on, until the day before {@code until}. */
  SimulatedYears link(
      String link,
      LocalDate from,
      LocalDate until,
      int firstHour,
      ToDoubleFunction<LocalDate> scale) {
    for (LocalDate date = from; date.isBefore(until); date = date.plusDays(1)) {
      for (int half = 2 * firstHour; half < 48; half++) {
        double seconds = trueSeconds(date, half / 2) * scale.applyAsDouble(date);
        hours.add(link, date, half * 1800, seconds * (1 + 0.08 * random.nextGaussian()));
      }
    }
    return this;
  }

  SimulatedYears steadyLinks(int count, LocalDate from, LocalDate until, int firstHour) {
    for (int i = 0; i < count; i++) {
      double scale = 0.5 + 0.1 * i;
      link("steady" + i, from, until, firstHour, _ -> scale);
    }
    return this;
  }

  LinkHours hours() {
    return hours;
  }

  CalendarLearning learn() {
    return new CalendarLearning(hours, CALENDAR, DayVectors.DEFAULT_DIMENSIONS);
  }
}
