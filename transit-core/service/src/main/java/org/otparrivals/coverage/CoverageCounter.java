package org.otparrivals.coverage;

import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.otparrivals.forecast.Forecast;
import org.otparrivals.forecast.TripForecast;
import org.otparrivals.timetable.Headway;
import org.otparrivals.timetable.Route;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.Trip;
import org.otparrivals.timetable.TripRun;

/**
 * Compares each forecast with the timetable. It remembers the trips of earlier forecasts, to tell
 * one that has finished early from one that has gone silent. Thread-safe.
 */
public final class CoverageCounter {
  /**
   * Vehicles sign on late and off early, so a trip does not count as missing at its very start or
   * end.
   */
  private static final int GRACE_SECONDS = 120;

  private static final int DAY_SECONDS = 86_400;

  private enum State {
    TRACKED,
    MISSING,
    CANCELLED
  }

  /** Holds across a reload of the GTFS, which a {@link TripRun} does not. */
  private record RunId(String tripId, long start) {
    RunId(TripRun run) {
      this(run.trip().id(), run.scheduledStart());
    }
  }

  private record Sighting(TripRun run, long time, double expectedEnd) {}

  private final Map<RunId, Sighting> sightings = new HashMap<>();

  public synchronized Coverage count(Timetable timetable, Forecast forecast, long now) {
    Map<TripRun, State> states = new HashMap<>();
    Set<RunId> tracked = new HashSet<>();
    for (TripForecast trip : forecast.listTrips()) {
      TripRun run = trip.run();
      if (trip.vehicle() != null || trip.hasStarted()) {
        tracked.add(new RunId(run));
        sightings.put(
            new RunId(run), new Sighting(run, now, trip.arrival(run.stopCount() - 1).median()));
        if (trip.hasStarted() || now >= run.scheduledStart() + GRACE_SECONDS) {
          states.put(run, State.TRACKED);
        }
      }
    }
    sightings.values().removeIf(seen -> now > Math.max(seen.time, seen.run.scheduledEnd()) + 3600);
    Map<String, List<RunId>> knownByTrip =
        Stream.concat(
                sightings.keySet().stream(), forecast.listCancelled().stream().map(RunId::new))
            .distinct()
            .collect(Collectors.groupingBy(RunId::tripId));
    for (TripRun planned : listPlanned(timetable, now)) {
      RunId id = identify(planned, knownByTrip.getOrDefault(planned.trip().id(), List.of()));
      TripRun run =
          timetable.run(
              planned.trip(), planned.serviceDate(), (int) (id.start - planned.dayStart()));
      if (forecast.listCancelled().contains(run)) {
        states.put(run, State.CANCELLED);
      } else if (!tracked.contains(id)
          && !hasFinished(id, now)
          && !awaitsItsVehicle(run, timetable, now)) {
        states.put(run, State.MISSING);
      }
    }
    return summarize(states);
  }

  private boolean hasFinished(RunId id, long now) {
    Sighting last = sightings.get(id);
    return last != null && last.expectedEnd <= now + GRACE_SECONDS;
  }

  /** Its vehicle is late and still tracked on the block's previous trip. */
  private boolean awaitsItsVehicle(TripRun run, Timetable timetable, long now) {
    return timetable
        .findPreviousInBlock(run)
        .map(previous -> sightings.get(new RunId(previous)))
        .filter(last -> now - last.time <= GRACE_SECONDS)
        .isPresent();
  }

  /** The runs of a headway trip start when they please, so any within half a headway will do. */
  private static RunId identify(TripRun planned, List<RunId> known) {
    int tolerance =
        planned.trip().headways().stream()
            .filter(
                span ->
                    span.startSeconds() <= planned.startSeconds()
                        && planned.startSeconds() < span.endSeconds())
            .mapToInt(span -> span.everySeconds() / 2)
            .findFirst()
            .orElse(0);
    return known.stream()
        .filter(id -> Math.abs(id.start - planned.scheduledStart()) <= tolerance)
        .min(Comparator.comparingLong(id -> Math.abs(id.start - planned.scheduledStart())))
        .orElse(new RunId(planned));
  }

  /** The runs that the timetable has under way, of whichever service day. */
  private static List<TripRun> listPlanned(Timetable timetable, long now) {
    List<TripRun> runs = new ArrayList<>();
    int daysBack =
        timetable.listTrips().stream().mapToInt(CoverageCounter::lastSeconds).max().orElse(0)
                / DAY_SECONDS
            + 1;
    for (int day = -daysBack; day <= 1; day++) {
      LocalDate date = timetable.dateAt(now).plusDays(day);
      long dayStart = timetable.dayStart(date);
      for (Trip trip : timetable.listTrips()) {
        long latest = now - dayStart - GRACE_SECONDS;
        long earliest = now - dayStart + GRACE_SECONDS - durationSeconds(trip);
        if (latest >= 0 && earliest <= lastSeconds(trip) && timetable.runsOn(trip, date)) {
          listStarts(trip)
              .filter(start -> start >= earliest && start <= latest)
              .forEach(start -> runs.add(timetable.run(trip, date, start)));
        }
      }
    }
    return runs;
  }

  private static IntStream listStarts(Trip trip) {
    return trip.headways().isEmpty()
        ? IntStream.of(trip.startSeconds())
        : trip.headways().stream()
            .filter(span -> span.everySeconds() > 0)
            .flatMapToInt(
                span ->
                    IntStream.iterate(
                        span.startSeconds(),
                        start -> start < span.endSeconds(),
                        start -> start + span.everySeconds()));
  }

  private static int durationSeconds(Trip trip) {
    int[] arrivals = trip.times().arrivals();
    return arrivals[arrivals.length - 1] - trip.startSeconds();
  }

  private static int lastSeconds(Trip trip) {
    int lastStart = trip.startSeconds();
    for (Headway span : trip.headways()) {
      lastStart = Math.max(lastStart, span.endSeconds());
    }
    return lastStart + durationSeconds(trip);
  }

  private Coverage summarize(Map<TripRun, State> states) {
    Map<Route, List<State>> byRoute = new HashMap<>();
    states.forEach(
        (run, state) ->
            byRoute.computeIfAbsent(run.pattern().route(), _ -> new ArrayList<>()).add(state));
    List<Coverage.OfRoute> routes =
        byRoute.entrySet().stream()
            .map(each -> countRoute(each.getKey(), each.getValue()))
            .sorted(
                Comparator.comparingInt((Coverage.OfRoute route) -> route.tracked() - route.due())
                    .thenComparing(Coverage.OfRoute::routeId))
            .toList();
    Set<String> silent =
        routes.stream()
            .filter(Coverage.OfRoute::isSilent)
            .map(Coverage.OfRoute::routeId)
            .collect(Collectors.toSet());
    return new Coverage(
        routes.stream().mapToInt(Coverage.OfRoute::due).sum(),
        routes.stream().mapToInt(Coverage.OfRoute::tracked).sum(),
        routes.stream().mapToInt(Coverage.OfRoute::cancelled).sum(),
        routes,
        list(states, State.MISSING, silent),
        list(states, State.CANCELLED, Set.of()));
  }

  private static Coverage.OfRoute countRoute(Route route, List<State> states) {
    int cancelled = Collections.frequency(states, State.CANCELLED);
    return new Coverage.OfRoute(
        route.id(),
        route.name(),
        states.size() - cancelled,
        Collections.frequency(states, State.TRACKED),
        cancelled);
  }

  private List<Coverage.Listed> list(
      Map<TripRun, State> states, State wanted, Set<String> silentRouteIds) {
    return states.entrySet().stream()
        .filter(each -> each.getValue() == wanted)
        .map(each -> describe(each.getKey()))
        .sorted(
            Comparator.comparing((Coverage.Listed trip) -> trip.lastTracked() == null)
                .thenComparing(trip -> silentRouteIds.contains(trip.routeId()))
                .thenComparing(Coverage.Listed::start)
                .thenComparing(Coverage.Listed::tripId))
        .limit(Coverage.MOST_LISTED)
        .toList();
  }

  private Coverage.Listed describe(TripRun run) {
    Sighting last = sightings.get(new RunId(run));
    return new Coverage.Listed(
        run.trip().id(),
        run.pattern().route().id(),
        run.pattern().route().name(),
        run.pattern().stops().getLast().name(),
        Instant.ofEpochSecond(run.scheduledStart()),
        last == null ? null : Instant.ofEpochSecond(last.time));
  }
}
