package org.otparrivals.engine;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.otparrivals.timetable.Pattern;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.TransferRule;
import org.otparrivals.timetable.TripRun;

/**
 * The departures that wait for an arrival: timed and in-seat transfers, and a block's next trip.
 */
final class Connections {
  private static final int IN_SEAT = 4;

  /** A departure planned longer than this after an arrival is no connection from it. */
  private static final int LONGEST_PLANNED_WAIT_SECONDS = 20 * 60;

  private static final int KEPT_DAYS = 5;

  enum Kind {
    /** The block's vehicle drives both, unless the agency sends another. */
    BLOCK,
    /** The rule names both trips, so the one waits however late the other is. */
    GUARANTEED,
    /** The rule is for stops or routes, and waits only so long. */
    TIMED
  }

  record Call(TripRun run, int stop) {}

  record Connection(Call feeder, Call onward, Kind kind) {}

  private record Day(
      Map<TripRun, List<Connection>> byFeeder, Map<TripRun, List<Connection>> byOnward) {
    void add(Call feeder, Call onward, Kind kind) {
      var connection = new Connection(feeder, onward, kind);
      byFeeder.computeIfAbsent(feeder.run(), _ -> new ArrayList<>(1)).add(connection);
      byOnward.computeIfAbsent(onward.run(), _ -> new ArrayList<>(1)).add(connection);
    }
  }

  private final Timetable timetable;
  private final Map<LocalDate, Day> days = new HashMap<>();

  Connections(Timetable timetable) {
    this.timetable = timetable;
  }

  List<Connection> listFrom(TripRun feeder) {
    return dayOf(feeder).byFeeder().getOrDefault(feeder, List.of());
  }

  List<Connection> listTo(TripRun onward) {
    return dayOf(onward).byOnward().getOrDefault(onward, List.of());
  }

  private Day dayOf(TripRun run) {
    LocalDate date = run.serviceDate();
    if (!days.containsKey(date)) {
      days.keySet()
          .removeIf(other -> Math.abs(other.toEpochDay() - date.toEpochDay()) >= KEPT_DAYS);
    }
    return days.computeIfAbsent(date, this::index);
  }

  private Day index(LocalDate date) {
    Day day = new Day(new HashMap<>(), new HashMap<>());
    List<TripRun> runs = timetable.listRuns(date);
    for (TripRun run : runs) {
      timetable
          .findPreviousInBlock(run)
          .ifPresent(
              before ->
                  day.add(new Call(before, before.stopCount() - 1), new Call(run, 0), Kind.BLOCK));
    }
    Map<String, List<Call>> callsByStop = new HashMap<>();
    List<TransferRule> general = new ArrayList<>();
    for (TransferRule rule : timetable.listTransferRules()) {
      if (rule.type() != TransferRule.TIMED && rule.type() != IN_SEAT) {
        continue;
      }
      if (rule.fromTripId() != null && rule.toTripId() != null) {
        addNamed(day, rule, findRun(rule.fromTripId(), date), findRun(rule.toTripId(), date));
      } else if (rule.fromStopId() != null && rule.toStopId() != null) {
        general.add(rule);
        callsByStop.put(rule.fromStopId(), new ArrayList<>());
        callsByStop.put(rule.toStopId(), new ArrayList<>());
      }
    }
    for (TripRun run : general.isEmpty() ? List.<TripRun>of() : runs) {
      for (int stop = 0; stop < run.stopCount(); stop++) {
        List<Call> calls = callsByStop.get(run.pattern().stops().get(stop).id());
        if (calls != null) {
          calls.add(new Call(run, stop));
        }
      }
    }
    general.forEach(rule -> addGeneral(day, rule, callsByStop));
    return day;
  }

  private @Nullable TripRun findRun(String tripId, LocalDate date) {
    return timetable
        .findTrip(tripId)
        .filter(trip -> trip.headways().isEmpty() && timetable.runsOn(trip, date))
        .map(trip -> timetable.run(trip, date))
        .orElse(null);
  }

  /** Without stops the rule joins the end of the one to the start of the other. */
  private static void addNamed(
      Day day, TransferRule rule, @Nullable TripRun from, @Nullable TripRun to) {
    if (from == null || to == null || from.equals(to)) {
      return;
    }
    for (int alight = from.stopCount() - 1; alight > 0; alight--) {
      for (int board = 0;
          isAt(from, alight, rule.fromStopId()) && board < to.stopCount() - 1;
          board++) {
        if (isAt(to, board, rule.toStopId())
            && to.scheduledDeparture(board) >= from.scheduledArrival(alight)) {
          day.add(new Call(from, alight), new Call(to, board), Kind.GUARANTEED);
          return;
        }
      }
    }
  }

  /** Each arrival connects to the first planned departure of each other line's pattern. */
  private static void addGeneral(Day day, TransferRule rule, Map<String, List<Call>> callsByStop) {
    Map<Pattern, TreeMap<Long, Call>> departures = new LinkedHashMap<>();
    for (Call call : callsByStop.getOrDefault(rule.toStopId(), List.of())) {
      if (call.stop() < call.run().stopCount() - 1
          && isOn(call.run(), rule.toRouteId(), rule.toTripId())) {
        departures
            .computeIfAbsent(call.run().pattern(), _ -> new TreeMap<>())
            .putIfAbsent(call.run().scheduledDeparture(call.stop()), call);
      }
    }
    boolean named = rule.toRouteId() != null || rule.toTripId() != null;
    for (Call feeder : callsByStop.getOrDefault(rule.fromStopId(), List.of())) {
      if (feeder.stop() == 0 || !isOn(feeder.run(), rule.fromRouteId(), rule.fromTripId())) {
        continue;
      }
      long arrival = feeder.run().scheduledArrival(feeder.stop());
      departures.forEach(
          (pattern, byTime) -> {
            Map.Entry<Long, Call> next = byTime.ceilingEntry(arrival);
            if (next != null
                && next.getKey() - arrival <= LONGEST_PLANNED_WAIT_SECONDS
                && !next.getValue().run().equals(feeder.run())
                && (named || !pattern.route().equals(feeder.run().pattern().route()))) {
              day.add(feeder, next.getValue(), Kind.TIMED);
            }
          });
    }
  }

  private static boolean isAt(TripRun run, int stop, @Nullable String stopId) {
    return stopId == null || stopId.equals(run.pattern().stops().get(stop).id());
  }

  private static boolean isOn(TripRun run, @Nullable String routeId, @Nullable String tripId) {
    return (routeId == null || routeId.equals(run.pattern().route().id()))
        && (tripId == null || tripId.equals(run.trip().id()));
  }
}
