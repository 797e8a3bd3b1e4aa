package org.otparrivals.transfer;

import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.otparrivals.forecast.Distribution;
import org.otparrivals.forecast.Events;
import org.otparrivals.forecast.Forecast;
import org.otparrivals.forecast.QuantileTable;
import org.otparrivals.forecast.TripFacts;
import org.otparrivals.forecast.TripForecast;
import org.otparrivals.observation.TripRelationship;
import org.otparrivals.timetable.Link;
import org.otparrivals.timetable.Stop;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.TransferRule;
import org.otparrivals.timetable.Trip;
import org.otparrivals.timetable.TripRun;

/** Finds the pairs of trips in a forecast that the agency means to connect. */
public final class WatchedConnections {
  /** A departure planned longer than this after an arrival is no connection from it. */
  private static final int LONGEST_PLANNED_WAIT_SECONDS = 20 * 60;

  /** OTP's default walking speed, slowed by the usual detour from the straight line. */
  private static final double STRAIGHT_METERS_PER_SECOND = 1.33 / 1.3;

  private static final int AHEAD_SECONDS = 90 * 60;

  /** A trip at one of its stops. */
  public record Call(TripForecast trip, int index) {
    public Stop stop() {
      return trip.run().pattern().stops().get(index);
    }
  }

  /** A feeder's arrival and the departure that is meant to follow it. */
  public record Connection(Call feeder, Walk walk, Call onward) {
    public TransferOdds odds() {
      return TransferOdds.between(feeder.trip, feeder.index, walk, onward.trip, onward.index);
    }
  }

  /** A departure and every connection onto it. */
  public record Departure(Call call, List<Connection> connections) {
    public DepartureAdvice advise(double targetProbability, Duration maxHold) {
      return DepartureAdvice.of(
          connections.stream().map(Connection::odds).toList(), targetProbability, maxHold);
    }
  }

  private record Pair(TripRun feeder, TripRun onward, Stop stop) {}

  private final Timetable timetable;
  private final List<TransferRule> rules;
  private final List<Trip> onwardTrips;
  private final WalkTimes measured;
  private final Map<Link, Integer> minimumSeconds = new HashMap<>();

  /** Watches the timetable's timed transfers, and the further ones given in the same form. */
  public WatchedConnections(Timetable timetable, List<TransferRule> further, WalkTimes measured) {
    this.timetable = timetable;
    this.measured = measured;
    rules =
        Stream.concat(further.stream(), timetable.listTransferRules().stream())
            .filter(rule -> rule.type() == TransferRule.TIMED)
            .toList();
    Set<String> onwardStops = new HashSet<>();
    rules.forEach(rule -> onwardStops.add(Objects.requireNonNullElse(rule.toStopId(), "")));
    onwardTrips =
        rules.isEmpty()
            ? List.of()
            : timetable.listTrips().stream()
                .filter(
                    trip ->
                        trip.headways().isEmpty()
                            && trip.pattern().stops().stream()
                                .anyMatch(stop -> onwardStops.contains(stop.id())))
                .toList();
    for (TransferRule rule : timetable.listTransferRules()) {
      if (rule.fromStopId() != null
          && rule.toStopId() != null
          && rule.fromRouteId() == null
          && rule.toRouteId() == null
          && rule.fromTripId() == null
          && rule.toTripId() == null) {
        minimumSeconds.put(new Link(rule.fromStopId(), rule.toStopId()), rule.minimumSeconds());
      }
    }
  }

  /** The connections that have yet to leave, by their predicted departure. */
  public List<Connection> list(Forecast forecast) {
    Map<String, List<Call>> callsByStop = new HashMap<>();
    for (TransferRule rule : rules) {
      Stream.of(rule.fromStopId(), rule.toStopId())
          .filter(Objects::nonNull)
          .forEach(stopId -> callsByStop.put(stopId, new ArrayList<>()));
    }
    // The published times take a promised wait for granted, and advice must not.
    forecast.listTrips().forEach(trip -> addCalls(trip.withoutHolds(), callsByStop));
    Map<String, List<Call>> departuresByStop = new HashMap<>();
    callsByStop.forEach((stopId, calls) -> departuresByStop.put(stopId, new ArrayList<>(calls)));
    listUnpublished(forecast).forEach(trip -> addCalls(trip, departuresByStop));
    Map<Pair, Connection> found = new LinkedHashMap<>();
    for (TransferRule rule : rules) {
      List<Call> departures =
          select(departuresByStop.get(rule.toStopId()), rule.toRouteId(), rule.toTripId());
      for (Call feeder :
          select(callsByStop.get(rule.fromStopId()), rule.fromRouteId(), rule.fromTripId())) {
        for (Connection each : connect(feeder, departures, rule)) {
          found.putIfAbsent(
              new Pair(feeder.trip.run(), each.onward.trip.run(), each.onward.stop()), each);
        }
      }
    }
    return found.values().stream()
        .filter(each -> each.onward.trip.nextStop() <= each.onward.index)
        .sorted(
            Comparator.comparingDouble(
                each -> each.onward.trip.departure(each.onward.index).median()))
        .toList();
  }

  /** The same connections, grouped by the departure that they lead to. */
  public List<Departure> listDepartures(Forecast forecast) {
    Map<Call, List<Connection>> byDeparture = new LinkedHashMap<>();
    list(forecast)
        .forEach(
            each -> byDeparture.computeIfAbsent(each.onward, _ -> new ArrayList<>()).add(each));
    return byDeparture.entrySet().stream()
        .map(entry -> new Departure(entry.getKey(), List.copyOf(entry.getValue())))
        .toList();
  }

  private static void addCalls(TripForecast trip, Map<String, List<Call>> callsByStop) {
    List<Stop> stops = trip.run().pattern().stops();
    for (int i = 0; i < stops.size(); i++) {
      List<Call> calls = callsByStop.get(stops.get(i).id());
      if (calls != null && !trip.skipped().get(i)) {
        calls.add(new Call(trip, i));
      }
    }
  }

  /** The trips of which nothing is known yet, at their timetable: they too can be asked to wait. */
  private List<TripForecast> listUnpublished(Forecast forecast) {
    long now = forecast.issuedAt();
    List<TripForecast> found = new ArrayList<>();
    for (int day = -1; day <= 1; day++) {
      LocalDate date = timetable.dateAt(now).plusDays(day);
      long dayStart = timetable.dayStart(date);
      for (Trip trip : onwardTrips) {
        TripRun run = new TripRun(trip, date, dayStart, trip.startSeconds());
        if (run.scheduledEnd() > now
            && run.scheduledStart() <= now + AHEAD_SECONDS
            && timetable.runsOn(trip, date)
            && forecast.find(trip.id(), date).isEmpty()) {
          TripFacts facts = forecast.facts().getOrDefault(run, TripFacts.NONE);
          if (facts.relationship() == TripRelationship.SCHEDULED) {
            found.add(atTimetable(run, facts, now));
          }
        }
      }
    }
    return found;
  }

  private static TripForecast atTimetable(TripRun run, TripFacts facts, long now) {
    int first = 0;
    while (Events.scheduled(run, first) < now) {
      first++;
    }
    float[] past = new float[first];
    Arrays.fill(past, Float.NaN);
    QuantileTable ahead = QuantileTable.empty(first, run.stopCount());
    for (int event = first; event < ahead.endEvent(); event++) {
      for (int level = 0; level < Distribution.LEVELS; level++) {
        ahead.set(event, level, (double) (Events.scheduled(run, event) - now));
      }
    }
    BitSet skipped = new BitSet();
    facts.skippedStops().forEach(skipped::set);
    return new TripForecast(run, now, null, past, ahead, skipped);
  }

  private static List<Call> select(
      @Nullable List<Call> calls, @Nullable String routeId, @Nullable String tripId) {
    return Objects.requireNonNullElse(calls, List.<Call>of()).stream()
        .filter(call -> tripId == null || tripId.equals(call.trip.run().trip().id()))
        .filter(call -> routeId == null || routeId.equals(call.trip.run().pattern().route().id()))
        .toList();
  }

  private List<Connection> connect(Call feeder, List<Call> departures, TransferRule rule) {
    List<Connection> connections = new ArrayList<>();
    TripRun from = feeder.trip.run();
    boolean named = rule.toTripId() != null || rule.toRouteId() != null;
    for (Call onward : departures) {
      TripRun to = onward.trip.run();
      if (feeder.index == 0
          || onward.index == to.stopCount() - 1
          || from.equals(to)
          || (!named && from.pattern().route().equals(to.pattern().route()))) {
        continue;
      }
      long arrival = from.scheduledArrival(feeder.index);
      long departure = to.scheduledDeparture(onward.index);
      boolean bothNamed = rule.fromTripId() != null && rule.toTripId() != null;
      long ready = arrival + (bothNamed ? 0 : rule.minimumSeconds());
      if (departure >= ready
          && (bothNamed || departure - arrival <= LONGEST_PLANNED_WAIT_SECONDS)
          && (rule.toTripId() != null || isFirstFrom(ready, onward))) {
        connections.add(new Connection(feeder, walk(feeder.stop(), onward.stop(), rule), onward));
      }
    }
    return connections;
  }

  /** Asks the timetable, since an earlier trip may have ended and left the forecast. */
  private boolean isFirstFrom(long ready, Call onward) {
    TripRun run = onward.trip.run();
    long departure = run.scheduledDeparture(onward.index);
    for (Trip other : timetable.listTripsOfRoute(run.pattern().route().id())) {
      if (other.pattern().equals(run.pattern()) && other.headways().isEmpty()) {
        long leaves = run.dayStart() + other.times().departures()[onward.index];
        if (leaves >= ready && leaves < departure && timetable.runsOn(other, run.serviceDate())) {
          return false;
        }
      }
    }
    return true;
  }

  private Walk walk(Stop from, Stop to, TransferRule rule) {
    Walk estimate =
        rule.minimumSeconds() > 0
            ? Walk.exactly(rule.minimumSeconds())
            : Walk.about(from.metersTo(to) / STRAIGHT_METERS_PER_SECOND, Walk.USUAL_SPREAD);
    return measured
        .find(from.id(), to.id())
        .orElse(estimate)
        .atLeast(
            Math.max(
                rule.minimumSeconds(),
                minimumSeconds.getOrDefault(new Link(from.id(), to.id()), 0)));
  }
}
