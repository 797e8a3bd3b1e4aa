package org.otparrivals.profile;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.both;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.hamcrest.Matchers.not;
import static org.otparrivals.profile.SimulatedYears.CALENDAR;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.otparrivals.day.DayType;
import org.otparrivals.embedding.DayMap;
import org.otparrivals.embedding.DayVectors;
import org.otparrivals.hours.LinkSeries;

class CalendarLearningTest {
  private static final LocalDate START = LocalDate.of(2024, 4, 2);
  private static final LocalDate MAUNDY_THURSDAY = LocalDate.of(2026, 4, 2);
  private static final LocalDate ROAD_WORKS = LocalDate.of(2025, 9, 15);

  /** The new link opens after the last holiday, so it has seen none at all. */
  private static final SimulatedYears CITY =
      new SimulatedYears()
          .steadyLinks(12, START, MAUNDY_THURSDAY, 4)
          .link("works", START, MAUNDY_THURSDAY, 4, date -> date.isBefore(ROAD_WORKS) ? 1 : 1.3)
          .link("snowed", START, MAUNDY_THURSDAY, 4, date -> date.equals(ROAD_WORKS) ? 3 : 1)
          .link("evenings", START, MAUNDY_THURSDAY, 18, _ -> 1)
          .link("new", LocalDate.of(2026, 2, 1), MAUNDY_THURSDAY, 4, _ -> 2);

  private static final CalendarLearning LEARNING = CITY.learn();
  private static final CalendarPredictor PREDICTOR = LEARNING.predictor();

  private static double easterRmse(
      double scale, java.util.function.ToDoubleBiFunction<LocalDate, Integer> forecast) {
    double squares = 0;
    for (int later : new int[] {0, 1, 3, 4}) {
      LocalDate date = MAUNDY_THURSDAY.plusDays(later);
      for (int hour = 4; hour < 24; hour++) {
        squares +=
            Math.pow(
                forecast.applyAsDouble(date, hour) - scale * SimulatedYears.trueSeconds(date, hour),
                2);
      }
    }
    return Math.sqrt(squares / 80);
  }

  private static double predict(String link, LocalDate date, int hour) {
    return PREDICTOR.linkSeconds(link, CALENDAR.of(date), (hour + 0.5) * 3600);
  }

  private static double distance(DayVectors vectors, DayType one, DayType other) {
    return Math.sqrt(
        IntStream.range(0, vectors.dimensions())
            .mapToDouble(i -> Math.pow(vectors.of(one)[i] - vectors.of(other)[i], 2))
            .sum());
  }

  @Test
  void linkOpenedAfterTheLastEasterBeatsHolidaysAsSundaysAtTheNext() {
    LocalDate sunday = LocalDate.of(2026, 3, 22);
    double perfectSundays =
        easterRmse(2, (_, hour) -> 2 * SimulatedYears.trueSeconds(sunday, hour));
    assertThat(
        easterRmse(2, (date, hour) -> predict("new", date, hour)), lessThan(perfectSundays / 2));
  }

  @Test
  void linkWhoseLevelChangedGetsLastYearsEasterAtItsNewLevel() {
    assertThat(easterRmse(1.3, (date, hour) -> predict("works", date, hour)), lessThan(6.0));
  }

  @Test
  void onlyThePlantedChangeIsFound() {
    Map<String, List<LocalDate>> changes =
        LinkSeries.listAll(CITY.hours(), CALENDAR).stream()
            .filter(link -> !link.listChanges().isEmpty())
            .collect(Collectors.toMap(LinkSeries::link, LinkSeries::listChanges));
    assertThat(changes, is(Map.of("works", List.of(ROAD_WORKS))));
  }

  @Test
  void changedAndSparseLinksDoNotTeachTheVectors() {
    List<String> used = LEARNING.representative().links().stream().map(LinkSeries::link).toList();
    assertThat(
        used.stream().filter(link -> !link.startsWith("steady")).toList(), contains("snowed"));
    assertThat(LEARNING.representative().describe(), not(containsString("relaxed")));
  }

  @Test
  void filtersThatLeaveTooFewLinksAreRelaxedAloud() {
    CalendarLearning thin =
        new SimulatedYears().steadyLinks(4, START, START.plusDays(30), 15).learn();
    assertThat(thin.representative().links(), hasSize(4));
    assertThat(
        thin.representative().describe(),
        both(containsString("30%")).and(containsString("relaxed")));
  }

  @Test
  void holidayNeverSeenGetsItsKindsVector() {
    DayType unseen = new DayType(DayOfWeek.WEDNESDAY, DayType.HOLIDAY, "Coronation");
    DayVectors vectors = LEARNING.vectors();
    assertThat(
        distance(vectors, unseen, CALENDAR.of(MAUNDY_THURSDAY)),
        lessThan(distance(vectors, unseen, DayType.normal(DayOfWeek.SUNDAY)) / 2));
  }

  @Test
  void holidaySeenMoreOftenKeepsMoreOfItsOwnVector() {
    LocalDate christmas = LocalDate.of(2025, 12, 25);
    DayType anyHoliday = new DayType(DayOfWeek.THURSDAY, DayType.HOLIDAY, "Coronation");
    DayVectors once =
        new SimulatedYears()
            .steadyLinks(12, START.plusYears(1), MAUNDY_THURSDAY, 4)
            .learn()
            .vectors();
    assertThat(
        distance(once, anyHoliday, CALENDAR.of(christmas)),
        both(greaterThan(0.2))
            .and(lessThan(distance(LEARNING.vectors(), anyHoliday, CALENDAR.of(christmas)))));
  }

  @Test
  void beforeAnyHolidayWasSeenAHolidayIsASunday() {
    DayVectors vectors =
        new SimulatedYears().steadyLinks(2, START, START.plusDays(21), 4).learn().vectors();
    assertThat(
        vectors.of(CALENDAR.of(MAUNDY_THURSDAY)), is(vectors.of(DayType.normal(DayOfWeek.SUNDAY))));
  }

  @Test
  void singleRareDayOfHistoryStillGivesSaneTimes() {
    CalendarPredictor predictor =
        new SimulatedYears()
            .link("a", MAUNDY_THURSDAY, MAUNDY_THURSDAY.plusDays(1), 4, _ -> 1)
            .learn()
            .predictor();
    assertThat(
        predictor.linkSeconds("a", DayType.normal(DayOfWeek.MONDAY), 8 * 3600), closeTo(85, 15));
  }

  @Test
  void mapKeepsWorkdaysTogetherAndHolidaysApart() {
    Map<String, DayMap.Point> points =
        DayMap.of(LEARNING.vectors()).stream()
            .collect(Collectors.toMap(DayMap.Point::label, point -> point, (one, _) -> one));
    DayMap.Point monday = points.get("Monday");
    ToDoubleFunction<String> fromMonday =
        label -> Math.hypot(points.get(label).x() - monday.x(), points.get(label).y() - monday.y());
    assertThat(fromMonday.applyAsDouble("Tuesday"), lessThan(0.1));
    assertThat(
        fromMonday.applyAsDouble("Good Friday"),
        closeTo(
            distance(
                LEARNING.vectors(),
                DayType.normal(DayOfWeek.MONDAY),
                CALENDAR.of(MAUNDY_THURSDAY.plusDays(1))),
            0.1));
    assertThat(DayMap.of(DayVectors.NONE), is(empty()));
  }

  @Test
  void savedAndLoadedModelPredictsTheSame() throws IOException {
    ObjectMapper json = new ObjectMapper();
    LinkProfiles profiles =
        LEARNING.learnProfiles(
            ProfileLearner.DEFAULT_NORMAL_DAYS, ProfileLearner.DEFAULT_RARE_DAYS);
    CalendarPredictor loaded =
        new CalendarPredictor(
            json.readValue(json.writeValueAsString(LEARNING.vectors()), DayVectors.class),
            json.readValue(json.writeValueAsString(profiles), LinkProfiles.class));
    assertThat(
        loaded.linkSeconds("new", CALENDAR.of(MAUNDY_THURSDAY), 14.5 * 3600),
        is(predict("new", MAUNDY_THURSDAY, 14)));
  }
}
