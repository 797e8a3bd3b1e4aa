package org.otparrivals.day;

import java.time.LocalDate;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Labels service days. Implementations are thread-safe and quick. */
public interface DayTypes {
  /** Knows weekdays and no rare days. */
  DayTypes WEEKDAYS = date -> DayType.normal(date.getDayOfWeek());

  DayType of(LocalDate serviceDate);

  /**
   * The day that stands for "last week": the latest day of the same type within a fortnight, seven
   * days back if that will do; failing that, the latest that is as much a day of rest.
   */
  default LocalDate likeDayBefore(LocalDate serviceDate) {
    DayType type = of(serviceDate);
    List<LocalDate> earlier =
        IntStream.concat(IntStream.of(7, 14), IntStream.rangeClosed(1, 13))
            .mapToObj(serviceDate::minusDays)
            .toList();
    Predicate<LocalDate> asRestful = day -> of(day).isRestDay() == type.isRestDay();
    return earlier.stream()
        .filter(asRestful.and(day -> of(day).kind().equals(type.kind())))
        .findFirst()
        .or(() -> earlier.stream().filter(asRestful).findFirst())
        .orElse(earlier.getFirst());
  }
}
