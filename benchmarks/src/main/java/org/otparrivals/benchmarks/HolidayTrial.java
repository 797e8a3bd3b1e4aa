package org.otparrivals.benchmarks;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.otparrivals.calendar.ServiceCalendar;
import org.otparrivals.embedding.DayVectors;
import org.otparrivals.hours.LinkHours;
import org.otparrivals.hours.PlainLinkTimes;
import org.otparrivals.input.BadInputException;
import org.otparrivals.profile.CalendarLearning;
import org.otparrivals.profile.CalendarPredictor;

/** One period's labelled days, predicted from everything before it and scored by hourly means. */
final class HolidayTrial {
  private static final int NEW_LINK_DAYS = 21;

  /** Links are cut down a third at a time, so that the others still teach the vectors. */
  private static final int GROUPS = 3;

  private record LinkHour(String link, LocalDateTime hour) {
    static LinkHour of(PlainLinkTimes.Row row) {
      return new LinkHour(row.link(), row.time().truncatedTo(ChronoUnit.HOURS));
    }
  }

  private final List<PlainLinkTimes.Row> history;
  private final ServiceCalendar calendar;
  private final LocalDate first;
  private final WeekdayMeans means;
  private final Map<LinkHour, Double> truth;

  HolidayTrial(
      List<PlainLinkTimes.Row> rows, ServiceCalendar calendar, LocalDate first, LocalDate last) {
    this.calendar = calendar;
    this.first = first;
    history = rows.stream().filter(row -> row.time().toLocalDate().isBefore(first)).toList();
    means = new WeekdayMeans(history, first, calendar::stated);
    Set<LocalDate> labelled =
        first
            .datesUntil(last.plusDays(1))
            .filter(day -> calendar.stated(day).isRare())
            .collect(Collectors.toSet());
    truth =
        WeekdayMeans.meansBy(
            rows.stream()
                .filter(
                    row -> labelled.contains(row.time().toLocalDate()) && means.knows(row.link()))
                .toList(),
            LinkHour::of);
    if (truth.isEmpty()) {
      throw new BadInputException(
          "no labelled day from " + first + " to " + last + " has link times and a history");
    }
  }

  int cellCount() {
    return truth.size();
  }

  double weekdayMeansRmse() {
    return rmse(
        cell -> means.seconds(cell.link(), cell.hour().getDayOfWeek(), cell.hour().getHour()));
  }

  double asSundaysRmse() {
    return rmse(
        cell ->
            means.secondsWithHolidaysAsSundays(
                cell.link(), calendar.stated(cell.hour().toLocalDate()), cell.hour().getHour()));
  }

  double simpleRuleRmse() {
    return rmse(
        cell ->
            means.secondsBySimpleRule(
                cell.link(), calendar.stated(cell.hour().toLocalDate()), cell.hour().getHour()));
  }

  WeekdayMeans weekdayMeans() {
    return means;
  }

  /** Of a forecast for each run of the period. */
  double rmseOf(List<PlainLinkTimes.Row> forecast) {
    Map<LinkHour, Double> hourly = WeekdayMeans.meansBy(forecast, LinkHour::of);
    return rmse(cell -> Objects.requireNonNull(hourly.get(cell)));
  }

  double calendarRmse(Consumer<String> notes) {
    CalendarLearning learning = learn(_ -> true);
    notes.accept(learning.representative().describe());
    CalendarPredictor predictor = learning.predictor();
    return rmse(cell -> predict(predictor, cell));
  }

  /** Each link is predicted by a model that saw only its last 21 days. */
  double cutDownRmse() {
    List<String> links = truth.keySet().stream().map(LinkHour::link).distinct().sorted().toList();
    LocalDateTime opening = first.minusDays(NEW_LINK_DAYS).atStartOfDay();
    Map<String, CalendarPredictor> predictors = new HashMap<>();
    for (int group = 0; group < GROUPS; group++) {
      Set<String> cut = new HashSet<>();
      for (int i = group; i < links.size(); i += GROUPS) {
        cut.add(links.get(i));
      }
      CalendarPredictor predictor =
          learn(row -> !cut.contains(row.link()) || !row.time().isBefore(opening)).predictor();
      cut.forEach(link -> predictors.put(link, predictor));
    }
    return rmse(cell -> predict(Objects.requireNonNull(predictors.get(cell.link())), cell));
  }

  private CalendarLearning learn(Predicate<PlainLinkTimes.Row> kept) {
    LinkHours hours = new LinkHours();
    history.stream().filter(kept).forEach(row -> row.addTo(hours));
    return new CalendarLearning(hours, calendar, DayVectors.DEFAULT_DIMENSIONS);
  }

  private double predict(CalendarPredictor predictor, LinkHour cell) {
    LocalDateTime middle = cell.hour().plusMinutes(30);
    return predictor.linkSeconds(
        cell.link(),
        calendar.of(PlainLinkTimes.serviceDate(middle)),
        middle.toLocalTime().toSecondOfDay());
  }

  private double rmse(ToDoubleFunction<LinkHour> forecast) {
    return Math.sqrt(
        truth.entrySet().stream()
            .mapToDouble(
                cell -> Math.pow(forecast.applyAsDouble(cell.getKey()) - cell.getValue(), 2))
            .average()
            .orElseThrow());
  }
}
