package org.otparrivals.kafka;

import com.google.common.hash.Hashing;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.otparrivals.exchange.SharedForecast;
import org.otparrivals.observation.AgencyUpdate;
import org.otparrivals.observation.Observation;
import org.otparrivals.observation.PositionReport;
import org.otparrivals.observation.StopReport;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.observation.TripReference;
import org.otparrivals.timetable.Pattern;
import org.otparrivals.timetable.Stop;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.TransferRule;
import org.otparrivals.timetable.Trip;
import org.otparrivals.timetable.TripRun;

/**
 * Says which partition each route belongs to. Routes that share a block or wait for each other stay
 * together, so one worker sees all that a trip's forecast rests on, even in a feed that names only
 * routes. Every worker works it out alike from the timetable.
 */
final class RoutePartitions {
  private static final int IN_SEAT = 4;

  private final Timetable timetable;
  private final int count;

  /** Leads from a route, in steps, to the route of its group whose id comes first. */
  private final Map<String, String> joinedTo = new HashMap<>();

  private final Map<String, Integer> partitions = new HashMap<>();

  RoutePartitions(Timetable timetable, int count) {
    this.timetable = timetable;
    this.count = count;
    joinBlocks();
    joinConnections();
    for (String route : SharedForecast.listRouteIds(timetable)) {
      partitions.put(route, hash(findFirstOfGroup(route)));
    }
  }

  int count() {
    return count;
  }

  int partitionOf(TripRun run) {
    return partitionOfRoute(routeOf(run.trip()));
  }

  /** What the timetable does not know goes to some partition too, where it is counted. */
  int partitionOf(Observation report) {
    return switch (report) {
      case PositionReport position -> partitionOf(position.trip(), position.vehicleId());
      case StopReport stop -> partitionOf(stop.trip(), stop.vehicleId());
      case AgencyUpdate update -> partitionOf(update.trip(), update.vehicleId());
      case StopVisit visit -> partitionOfRoute(visit.journey().routeId());
    };
  }

  Set<String> listRoutes(Set<Integer> wanted) {
    return partitions.entrySet().stream()
        .filter(route -> wanted.contains(route.getValue()))
        .map(Map.Entry::getKey)
        .collect(Collectors.toUnmodifiableSet());
  }

  private int partitionOf(TripReference reference, String vehicleId) {
    String tripId = reference.tripId();
    Optional<Trip> trip =
        tripId == null
            ? Optional.empty()
            : timetable
                .findTrip(tripId)
                .or(() -> timetable.listTripsWithOriginalId(tripId).stream().findFirst());
    String route = trip.map(RoutePartitions::routeOf).orElse(reference.routeId());
    return route == null ? hash(vehicleId) : partitionOfRoute(route);
  }

  private int partitionOfRoute(String route) {
    Integer known = partitions.get(route);
    return known == null ? hash(route) : known;
  }

  private int hash(String id) {
    return Math.floorMod(
        Hashing.murmur3_32_fixed().hashString(id, StandardCharsets.UTF_8).asInt(), count);
  }

  private void joinBlocks() {
    Map<String, String> routeOfBlock = new HashMap<>();
    Map<String, String> routeOfOriginalId = new HashMap<>();
    for (Trip trip : timetable.listTrips()) {
      String route = routeOf(trip);
      if (trip.blockId() != null) {
        join(route, routeOfBlock.computeIfAbsent(trip.blockId(), _ -> route));
      }
      if (trip.originalId() != null) {
        join(route, routeOfOriginalId.computeIfAbsent(trip.originalId(), _ -> route));
      }
    }
  }

  private void joinConnections() {
    Map<String, Set<String>> routesAtStop = new HashMap<>();
    for (Pattern pattern : timetable.listPatterns()) {
      for (Stop stop : pattern.stops()) {
        routesAtStop.computeIfAbsent(stop.id(), _ -> new HashSet<>()).add(pattern.route().id());
      }
    }
    for (TransferRule rule : timetable.listTransferRules()) {
      if (rule.type() == TransferRule.TIMED || rule.type() == IN_SEAT) {
        Set<String> feeders =
            listNamed(rule.fromTripId(), rule.fromRouteId(), routesAtStop.get(rule.fromStopId()));
        Set<String> onward =
            listNamed(rule.toTripId(), rule.toRouteId(), routesAtStop.get(rule.toStopId()));
        feeders.forEach(feeder -> onward.forEach(route -> join(feeder, route)));
      }
    }
  }

  private Set<String> listNamed(
      @Nullable String tripId, @Nullable String routeId, @Nullable Set<String> atStop) {
    if (tripId != null) {
      return timetable.findTrip(tripId).map(trip -> Set.of(routeOf(trip))).orElse(Set.of());
    }
    return routeId != null ? Set.of(routeId) : atStop == null ? Set.of() : atStop;
  }

  private void join(String one, String other) {
    String first = findFirstOfGroup(one);
    String second = findFirstOfGroup(other);
    if (first.compareTo(second) < 0) {
      joinedTo.put(second, first);
    } else if (!first.equals(second)) {
      joinedTo.put(first, second);
    }
  }

  private String findFirstOfGroup(String route) {
    String first = route;
    for (String next = joinedTo.get(first); next != null; next = joinedTo.get(first)) {
      first = next;
    }
    if (!first.equals(route)) {
      joinedTo.put(route, first);
    }
    return first;
  }

  private static String routeOf(Trip trip) {
    return trip.pattern().route().id();
  }
}
