package org.otparrivals.pipeline;

import java.time.LocalDate;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.otparrivals.observation.StopVisit;

/** Counts the stop visits of each service date, to put the last days aside for validation. */
final class ServiceDays {
  private static final double VALIDATION_SHARE = 0.2;

  private final NavigableMap<LocalDate, Long> visits = new TreeMap<>();

  void count(StopVisit visit) {
    visits.merge(visit.journey().serviceDate(), 1L, Long::sum);
  }

  /** For a history of plain link times alone, whose days count alike. */
  void countDay(LocalDate date) {
    visits.merge(date, 1L, Long::sum);
  }

  boolean isEmpty() {
    return visits.isEmpty();
  }

  long total() {
    return visits.values().stream().mapToLong(Long::longValue).sum();
  }

  LocalDate first() {
    return visits.firstKey();
  }

  LocalDate last() {
    return visits.lastKey();
  }

  /** The date from which the share of the visits is nearest to a fifth, and not a mere stub. */
  LocalDate firstValidationDate() {
    double wanted = VALIDATION_SHARE * total();
    long taken = 0;
    LocalDate first = last();
    for (Map.Entry<LocalDate, Long> day :
        visits.tailMap(first(), false).descendingMap().entrySet()) {
      if (taken >= wanted / 3 && taken + day.getValue() / 2.0 > wanted) {
        break;
      }
      taken += day.getValue();
      first = day.getKey();
    }
    return first;
  }
}
