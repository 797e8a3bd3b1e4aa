package org.otparrivals.live;

import java.time.LocalDate;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.Trip;

/**
 * Tells when the timetable has vehicles on the road, so that a quiet night raises no alarm.
 * Internal.
 */
public final class ServiceHours {
  /** A first vehicle may sign on late, and a last one may finish early. */
  private static final int MARGIN_SECONDS = 300;

  private final Timetable timetable;
  private final List<LocalDate> dates;
  private final Map<LocalDate, BitSet> minutesByDate = new HashMap<>();

  public ServiceHours(Timetable timetable) {
    this.timetable = timetable;
    dates = timetable.listServiceDates();
  }

  /** Whether vehicles must be reporting. */
  public boolean isUnderWay(long now) {
    return hasTripAt(now - MARGIN_SECONDS) && hasTripAt(now + MARGIN_SECONDS) && hasTripAt(now);
  }

  boolean hasTripAt(long now) {
    LocalDate today = timetable.dateAt(now);
    minutesByDate.keySet().removeIf(date -> date.isBefore(today.minusDays(2)));
    for (LocalDate date : List.of(today, today.minusDays(1))) {
      int minute = (int) Math.max(0, (now - timetable.dayStart(date)) / 60);
      if (minutesByDate.computeIfAbsent(date, this::listMinutes).get(minute)) {
        return true;
      }
    }
    return false;
  }

  /** Says so if today lies outside the GTFS's period. */
  Optional<String> findLapse(long now) {
    LocalDate today = timetable.dateAt(now);
    if (dates.isEmpty()) {
      return Optional.of("the GTFS has no day with service");
    }
    return today.isAfter(dates.getLast().plusDays(1))
            || today.isBefore(dates.getFirst().minusDays(1))
        ? Optional.of(
            "the GTFS runs from %s to %s, and today is %s"
                .formatted(dates.getFirst(), dates.getLast(), today))
        : Optional.empty();
  }

  private BitSet listMinutes(LocalDate date) {
    BitSet minutes = new BitSet();
    for (Trip trip : timetable.listTrips()) {
      if (timetable.runsOn(trip, date)) {
        int[] arrivals = trip.times().arrivals();
        if (trip.headways().isEmpty()) {
          mark(minutes, trip.startSeconds(), arrivals[arrivals.length - 1]);
        }
        trip.headways().forEach(span -> mark(minutes, span.startSeconds(), span.endSeconds()));
      }
    }
    return minutes;
  }

  private static void mark(BitSet minutes, int fromSeconds, int untilSeconds) {
    int from = Math.max(0, fromSeconds / 60);
    minutes.set(from, Math.max(from, untilSeconds / 60 + 1));
  }
}
