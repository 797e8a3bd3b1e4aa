package org.otparrivals.gtfs;

import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.onebusaway.gtfs.impl.GtfsRelationalDaoImpl;
import org.onebusaway.gtfs.model.AgencyAndId;
import org.onebusaway.gtfs.model.Frequency;
import org.onebusaway.gtfs.model.IdentityBean;
import org.otparrivals.input.BadInputException;
import org.otparrivals.timetable.Headway;
import org.otparrivals.timetable.Pattern;
import org.otparrivals.timetable.Route;
import org.otparrivals.timetable.Shape;
import org.otparrivals.timetable.Stop;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.TransferRule;
import org.otparrivals.timetable.Trip;

/** Turns OneBusAway's entities into a {@link Timetable}. */
final class TimetableMapper {
  private record PatternKey(String routeId, List<Stop> stops, @Nullable AgencyAndId shapeId) {}

  private final Path gtfs;
  private final GtfsEntities entities;
  private final GtfsRelationalDaoImpl store;
  private final StopTimesMapper stopTimes = new StopTimesMapper();
  private final Map<String, Stop> stops = new HashMap<>();
  private final Map<AgencyAndId, Optional<Shape>> shapes = new HashMap<>();
  private final Map<PatternKey, Pattern> patterns = new HashMap<>();
  private final Map<String, Set<String>> stopIdsByStation = new HashMap<>();
  private final Set<String> flexibleTripIds = new HashSet<>();

  TimetableMapper(Path gtfs, GtfsEntities entities) {
    this.gtfs = gtfs;
    this.entities = entities;
    store = entities.store();
    for (var stop : store.getAllStops()) {
      if (stop.getParentStation() != null) {
        stopIdsByStation
            .computeIfAbsent(stop.getParentStation(), station -> new HashSet<>(Set.of(station)))
            .add(stop.getId().getId());
      }
    }
    stopIdsByStation.replaceAll((_, ids) -> Set.copyOf(ids));
  }

  Timetable map() {
    ZoneId zone = mapZone(store.getAllAgencies().iterator().next().getTimezone());
    List<Trip> trips =
        store.getAllTrips().stream().flatMap(trip -> mapTrip(trip).stream()).toList();
    var services = ServiceDays.map(store.getAllCalendars(), store.getAllCalendarDates());
    if (services.values().stream().allMatch(Set::isEmpty)) {
      entities
          .omissions()
          .add(
              Omissions.Kind.SERVICE,
              gtfs + ": calendar.txt and calendar_dates.txt give no day of service");
    }
    return new Timetable(zone, trips, services, mapTransfers(), flexibleTripIds);
  }

  private ZoneId mapZone(String name) {
    String id =
        ZoneId.getAvailableZoneIds().stream()
            .filter(name.replace(' ', '_')::equalsIgnoreCase)
            .findFirst()
            .orElse(name);
    try {
      return ZoneId.of(id);
    } catch (DateTimeException e) {
      throw new BadInputException(
          gtfs + ", agency.txt: agency_timezone " + name + " is no zone like Europe/Oslo", e);
    }
  }

  /** As in OTP, a platform without coordinates lies at its station. Null if neither has any. */
  private @Nullable Stop mapStop(String id) {
    var stop = store.getStopForId(new AgencyAndId(GtfsTable.AGENCY_ID, id));
    var place =
        (stop.isLatSet() && stop.isLonSet()) || stop.getParentStation() == null
            ? stop
            : store.getStopForId(new AgencyAndId(GtfsTable.AGENCY_ID, stop.getParentStation()));
    if (place == null || !place.isLatSet() || !place.isLonSet()) {
      return null;
    }
    return new Stop(
        id,
        stop.getName(),
        place.getLat(),
        place.getLon(),
        stopIdsByStation.getOrDefault(stop.getParentStation(), Set.of()));
  }

  /** Empty for what has no fixed stops and times, such as a flexible service. */
  private Optional<Trip> mapTrip(org.onebusaway.gtfs.model.Trip trip) {
    List<Calls.Call> calls = entities.takeCalls(trip.getId().getId()).list();
    if (entities.isBroken(trip.getId().getId())) {
      return Optional.empty();
    }
    if (calls.size() < 2
        || !calls.getFirst().isTimed()
        || !calls.getLast().isTimed()
        || calls.stream().anyMatch(call -> call.stopId() == null)) {
      flexibleTripIds.add(trip.getId().getId());
      entities.omissions().add(Omissions.Kind.FLEXIBLE_TRIP, gtfs + ": trip " + id(trip));
      return Optional.empty();
    }
    List<Stop> called = new ArrayList<>();
    for (Calls.Call call : calls) {
      Stop stop = stops.computeIfAbsent(Objects.requireNonNull(call.stopId()), this::mapStop);
      if (stop == null) {
        entities
            .omissions()
            .add(
                Omissions.Kind.BROKEN_TRIP,
                "%s, stops.txt: stop %s is served but has no stop_lat and stop_lon"
                    .formatted(gtfs, call.stopId()));
        return Optional.empty();
      }
      called.add(stop);
    }
    Pattern pattern =
        patterns.computeIfAbsent(
            new PatternKey(trip.getRoute().getId().getId(), called, trip.getShapeId()),
            key -> new Pattern(mapRoute(trip.getRoute()), called, mapShape(key.shapeId())));
    List<Headway> headways =
        store.getFrequenciesForTrip(trip).stream()
            .sorted(Comparator.comparingInt(Frequency::getStartTime))
            .map(
                f ->
                    new Headway(
                        f.getStartTime(),
                        f.getEndTime(),
                        f.getHeadwaySecs(),
                        f.getExactTimes() == 1))
            .toList();
    return Optional.of(
        new Trip(
            trip.getId().getId(),
            pattern,
            trip.getServiceId().getId().intern(),
            trip.getBlockId(),
            stopTimes.map(calls, pattern),
            headways,
            trip.getDirectionId() == null
                ? Trip.NO_DIRECTION
                : Integer.parseInt(trip.getDirectionId()),
            entities.findOriginalId(trip.getId().getId())));
  }

  private static Route mapRoute(org.onebusaway.gtfs.model.Route route) {
    return new Route(route.getId().getId(), route.getShortName(), route.getType());
  }

  private @Nullable Shape mapShape(@Nullable AgencyAndId id) {
    return id == null
        ? null
        : shapes.computeIfAbsent(id, _ -> entities.findShape(id.getId())).orElse(null);
  }

  /** A rule for a station holds for each of its stops. */
  private List<TransferRule> mapTransfers() {
    Map<String, List<@Nullable String>> platforms = new HashMap<>();
    for (var stop : store.getAllStops()) {
      if (stop.getParentStation() != null && stops.containsKey(id(stop))) {
        platforms.computeIfAbsent(stop.getParentStation(), _ -> new ArrayList<>()).add(id(stop));
      }
    }
    List<TransferRule> rules = new ArrayList<>();
    for (var t : store.getAllTransfers()) {
      for (String from : stopsOf(id(t.getFromStop()), platforms)) {
        for (String to : stopsOf(id(t.getToStop()), platforms)) {
          rules.add(
              new TransferRule(
                  from,
                  to,
                  id(t.getFromRoute()),
                  id(t.getToRoute()),
                  id(t.getFromTrip()),
                  id(t.getToTrip()),
                  t.getTransferType(),
                  Math.max(0, t.getMinTransferTime())));
        }
      }
    }
    return rules;
  }

  private static List<@Nullable String> stopsOf(
      @Nullable String id, Map<String, List<@Nullable String>> platforms) {
    return platforms.getOrDefault(id, Collections.<@Nullable String>singletonList(id));
  }

  private static @Nullable String id(@Nullable Object entity) {
    return entity instanceof IdentityBean<?> bean && bean.getId() instanceof AgencyAndId id
        ? id.getId()
        : null;
  }
}
