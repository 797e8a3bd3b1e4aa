package org.otparrivals.benchmarks;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.otparrivals.day.DayType;
import org.otparrivals.day.DayTypes;
import org.otparrivals.hours.PlainLinkTimes;

/**
 * What agencies use today: each link's mean by weekday and hour over the last 21 normal days. An
 * hour that those days lack takes the link's mean over all of them.
 */
final class WeekdayMeans {
  private static final int NORMAL_DAYS = 21;

  private record Slot(String link, DayOfWeek day, int hour) {}

  private record PooledSlot(String link, boolean weekend, int hour) {}

  private final Map<PooledSlot, Double> pooled;
  private final Map<Slot, Double> bySlot;
  private final Map<String, Double> byLink;

  WeekdayMeans(List<PlainLinkTimes.Row> history, LocalDate before, DayTypes calendar) {
    Set<LocalDate> days =
        Stream.iterate(before.minusDays(1), day -> day.minusDays(1))
            .filter(day -> !calendar.of(day).isRare())
            .limit(NORMAL_DAYS)
            .collect(Collectors.toSet());
    List<PlainLinkTimes.Row> rows =
        history.stream().filter(row -> days.contains(row.time().toLocalDate())).toList();
    bySlot =
        meansBy(rows, row -> new Slot(row.link(), row.time().getDayOfWeek(), row.time().getHour()));
    pooled =
        meansBy(
            rows,
            row ->
                new PooledSlot(
                    row.link(),
                    DayType.normal(row.time().getDayOfWeek()).isWeekend(),
                    row.time().getHour()));
    byLink = meansBy(rows, PlainLinkTimes.Row::link);
  }

  static <K> Map<K, Double> meansBy(
      List<PlainLinkTimes.Row> rows, Function<PlainLinkTimes.Row, K> key) {
    return rows.stream()
        .collect(
            Collectors.groupingBy(
                key, LinkedHashMap::new, Collectors.averagingDouble(PlainLinkTimes.Row::seconds)));
  }

  boolean knows(String link) {
    return byLink.containsKey(link);
  }

  double seconds(String link, DayOfWeek day, int hour) {
    return bySlot.getOrDefault(new Slot(link, day, hour), byLink.getOrDefault(link, Double.NaN));
  }

  /**
   * The strongest simple rule known: a holiday is a Sunday, or else a weekend day; any other
   * labelled day is half a workday and half a weekend day.
   */
  double secondsBySimpleRule(String link, DayType day, int hour) {
    double workday =
        pooled.getOrDefault(
            new PooledSlot(link, false, hour), byLink.getOrDefault(link, Double.NaN));
    double weekend = pooled.getOrDefault(new PooledSlot(link, true, hour), workday);
    return day.kind().equals(DayType.HOLIDAY)
        ? bySlot.getOrDefault(new Slot(link, DayOfWeek.SUNDAY, hour), weekend)
        : (workday + weekend) / 2;
  }

  /** A holiday takes Sunday's mean, or its own weekday's at an hour without Sunday service. */
  double secondsWithHolidaysAsSundays(String link, DayType day, int hour) {
    DayOfWeek like = day.kind().equals(DayType.HOLIDAY) ? DayOfWeek.SUNDAY : day.dayOfWeek();
    return bySlot.getOrDefault(new Slot(link, like, hour), seconds(link, day.dayOfWeek(), hour));
  }
}
