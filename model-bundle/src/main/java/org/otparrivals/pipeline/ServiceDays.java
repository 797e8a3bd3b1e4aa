package org.otparrivals.pipeline;

import java.time.LocalDate;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.otparrivals.observation.ObservationSource;
import org.otparrivals.observation.StopVisit;

/** Counts the stop visits of each service date, to hold out the last days for validation. */
final class ServiceDays {
  private static final double VALIDATION_SHARE = 0.2;

  private final NavigableMap<LocalDate, Long> visits = new TreeMap<>();

  /** Those that were tracked in the replay. Visits that come finished give a network no example. */
  private final NavigableMap<LocalDate, Long> tracked = new TreeMap<>();

  private boolean replayingFinishedVisit;

  /** The same history. Replay this one, so that tracked visits are told from finished ones. */
  ObservationSource watch(ObservationSource history) {
    return (observations, progress) ->
        history.read(
            observation -> {
              replayingFinishedVisit = observation instanceof StopVisit;
              observations.accept(observation);
            },
            progress);
  }

  void count(StopVisit visit) {
    visits.merge(visit.journey().serviceDate(), 1L, Long::sum);
    if (!replayingFinishedVisit) {
      tracked.merge(visit.journey().serviceDate(), 1L, Long::sum);
    }
  }

  /** For a history of plain link times alone, whose days count alike. */
  void countDay(LocalDate date) {
    visits.merge(date, 1L, Long::sum);
  }

  boolean isEmpty() {
    return visits.isEmpty();
  }

  long total() {
    return sum(visits);
  }

  LocalDate first() {
    return visits.firstKey();
  }

  LocalDate last() {
    return visits.lastKey();
  }

  /**
   * The first validation date, chosen so that about a fifth of the tracked visits fall on or after
   * it.
   */
  LocalDate firstValidationDate() {
    NavigableMap<LocalDate, Long> days = tracked.isEmpty() ? visits : tracked;
    double wanted = VALIDATION_SHARE * sum(days);
    long taken = 0;
    LocalDate first = days.lastKey();
    for (Map.Entry<LocalDate, Long> day :
        days.tailMap(days.firstKey(), false).descendingMap().entrySet()) {
      if (taken >= wanted / 3 && taken + day.getValue() / 2.0 > wanted) {
        break;
      }
      taken += day.getValue();
      first = day.getKey();
    }
    return first;
  }

  private static long sum(Map<LocalDate, Long> days) {
    return days.values().stream().mapToLong(Long::longValue).sum();
  }
}
