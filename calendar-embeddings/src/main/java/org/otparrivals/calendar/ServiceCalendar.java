package org.otparrivals.calendar;

import java.nio.file.Path;
import java.time.LocalDate;
import java.time.Month;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.otparrivals.day.DayType;
import org.otparrivals.day.DayTypes;

/** Labels service days from public holidays and users' files, and derives bridge days and eves. */
public final class ServiceCalendar implements DayTypes {
  private final CalendarSources sources;
  private final List<Region> regions;
  private final Map<Integer, List<CalendarEntry>> holidaysByYear = new ConcurrentHashMap<>();
  private final Map<LocalDate, DayType> days = new ConcurrentHashMap<>();

  public ServiceCalendar(CalendarSources sources) {
    this.sources = sources;
    regions = sources.regions().stream().map(Region::get).toList();
  }

  /** See {@link CalendarSources#read}. Without any source, every day is normal. */
  public static ServiceCalendar read(List<String> sources, Path directory, ZoneId zone) {
    return new ServiceCalendar(CalendarSources.read(sources, directory, zone));
  }

  public CalendarSources sources() {
    return sources;
  }

  @Override
  public DayType of(LocalDate serviceDate) {
    DayType known = days.get(serviceDate);
    return known != null ? known : days.computeIfAbsent(serviceDate, this::derive);
  }

  /** The day as the regions and files state it, without derived bridge days and eves. */
  public DayType stated(LocalDate date) {
    return findEntry(date)
        .filter(entry -> !entry.kind().equals(DayType.NORMAL))
        .map(entry -> new DayType(date.getDayOfWeek(), entry.kind(), entry.label()))
        .orElse(DayType.normal(date.getDayOfWeek()));
  }

  private DayType derive(LocalDate date) {
    DayType stated = stated(date);
    if (findEntry(date).filter(entry -> !entry.kind().equals(DayKinds.VACATION)).isPresent()) {
      return stated;
    }
    DayType tomorrow = stated(date.plusDays(1));
    boolean eve = isHoliday(tomorrow);
    if (eve && date.getMonth() == Month.DECEMBER && Set.of(24, 31).contains(date.getDayOfMonth())) {
      String label = date.getDayOfMonth() == 24 ? "Christmas Eve" : "New Year's Eve";
      return new DayType(date.getDayOfWeek(), DayKinds.EVE, label);
    }
    if (stated.isWeekend()) {
      return stated;
    }
    Optional<String> bridge = findBridge(date);
    if (bridge.isPresent()) {
      return new DayType(date.getDayOfWeek(), DayKinds.BRIDGE, bridge.get());
    }
    return eve && !stated.isRare()
        ? new DayType(date.getDayOfWeek(), DayKinds.EVE, "Eve of " + tomorrow.label())
        : stated;
  }

  /** A lone working day between days off, or one between Christmas and New Year. */
  private Optional<String> findBridge(LocalDate date) {
    LocalDate christmas = LocalDate.of(date.getYear(), Month.DECEMBER, 25);
    if (date.isAfter(christmas)
        && isHoliday(stated(christmas))
        && isHoliday(stated(christmas.plusWeeks(1)))) {
      return Optional.of("Between Christmas and New Year");
    }
    DayType before = stated(date.minusDays(1));
    DayType after = stated(date.plusDays(1));
    if (!before.isRestDay() || !after.isRestDay()) {
      return Optional.empty();
    }
    return Optional.of(
        isHoliday(before) && !before.isWeekend()
            ? "Bridge after " + before.label()
            : "Bridge before " + after.label());
  }

  /**
   * A file's {@code normal} beats a holiday, a holiday beats the other kinds, and a vacation comes
   * last.
   */
  private Optional<CalendarEntry> findEntry(LocalDate date) {
    boolean weekend = DayType.normal(date.getDayOfWeek()).isWeekend();
    Stream<CalendarEntry> holidays =
        IntStream.of(date.getYear(), date.getYear() + 1, date.getYear() - 1)
            .mapToObj(year -> holidaysByYear.computeIfAbsent(year, this::listHolidays))
            .flatMap(List::stream);
    return Stream.concat(sources.entries().reversed().stream(), holidays)
        .filter(entry -> entry.covers(date))
        .filter(entry -> !(weekend && entry.kind().equals(DayKinds.VACATION)))
        .min(
            Comparator.comparingInt(ServiceCalendar::rank)
                .thenComparingLong(CalendarEntry::dayCount));
  }

  private static int rank(CalendarEntry entry) {
    return switch (entry.kind()) {
      case DayType.NORMAL -> 0;
      case DayType.HOLIDAY -> 1;
      case DayKinds.VACATION -> 3;
      default -> 2;
    };
  }

  private List<CalendarEntry> listHolidays(int year) {
    return regions.stream().flatMap(region -> region.listHolidays(year).stream()).toList();
  }

  private static boolean isHoliday(DayType day) {
    return day.kind().equals(DayType.HOLIDAY);
  }
}
