package org.otparrivals.gtfs;

import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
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
import org.onebusaway.gtfs.model.IdentityBean;
import org.onebusaway.gtfs.model.ServiceCalendar;
import org.onebusaway.gtfs.model.ServiceCalendarDate;
import org.onebusaway.gtfs.model.ShapePoint;
import org.onebusaway.gtfs.model.StopTime;
import org.onebusaway.gtfs.model.calendar.ServiceDate;
import org.otparrivals.timetable.Headway;
import org.otparrivals.timetable.Pattern;
import org.otparrivals.timetable.Route;
import org.otparrivals.timetable.Shape;
import org.otparrivals.timetable.Stop;
import org.otparrivals.timetable.StopTimes;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.TransferRule;
import org.otparrivals.timetable.Trip;

/** Turns OneBusAway's entities into a {@link Timetable}. */
final class TimetableMapper {
  private record PatternKey(String routeId, List<Stop> stops, @Nullable AgencyAndId shapeId) {}

  private final GtfsRelationalDaoImpl entities;
  private final Map<String, Stop> stops = new HashMap<>();
  private final Map<PatternKey, Pattern> patterns = new HashMap<>();

  TimetableMapper(GtfsRelationalDaoImpl entities) {
    this.entities = entities;
  }

  Timetable map() {
    for (var stop : entities.getAllStops()) {
      String id = stop.getId().getId();
      stops.put(
          id,
          new Stop(
              id, Objects.requireNonNullElse(stop.getName(), id), stop.getLat(), stop.getLon()));
    }
    List<Trip> trips =
        entities.getAllTrips().stream().flatMap(trip -> mapTrip(trip).stream()).toList();
    ZoneId zone = ZoneId.of(entities.getAllAgencies().iterator().next().getTimezone());
    return new Timetable(zone, trips, mapServiceDates(), mapTransfers());
  }

  /** Empty for what has no fixed stops and times, such as a flexible service. */
  private Optional<Trip> mapTrip(org.onebusaway.gtfs.model.Trip trip) {
    List<StopTime> calls = entities.getStopTimesForTrip(trip);
    List<Stop> called = new ArrayList<>();
    for (StopTime call : calls) {
      Stop stop = call.getStop() == null ? null : stops.get(call.getStop().getId().getId());
      if (stop == null) {
        return Optional.empty();
      }
      called.add(stop);
    }
    if (calls.size() < 2 || !isTimed(calls.getFirst()) || !isTimed(calls.getLast())) {
      return Optional.empty();
    }
    Pattern pattern =
        patterns.computeIfAbsent(
            new PatternKey(trip.getRoute().getId().getId(), called, trip.getShapeId()),
            key -> new Pattern(mapRoute(trip.getRoute()), called, mapShape(key.shapeId())));
    List<Headway> headways =
        entities.getFrequenciesForTrip(trip).stream()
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
            trip.getServiceId().getId(),
            trip.getBlockId(),
            mapTimes(calls, pattern),
            headways));
  }

  private static Route mapRoute(org.onebusaway.gtfs.model.Route route) {
    String id = route.getId().getId();
    String name = route.getShortName() != null ? route.getShortName() : route.getLongName();
    return new Route(id, Objects.requireNonNullElse(name, id), route.getType());
  }

  private @Nullable Shape mapShape(@Nullable AgencyAndId id) {
    List<ShapePoint> points = id == null ? List.of() : entities.getShapePointsForShapeId(id);
    return points.size() < 2
        ? null
        : new Shape(
            points.stream().mapToDouble(ShapePoint::getLat).toArray(),
            points.stream().mapToDouble(ShapePoint::getLon).toArray());
  }

  private static boolean isTimed(StopTime call) {
    return call.isArrivalTimeSet() || call.isDepartureTimeSet();
  }

  private static StopTimes mapTimes(List<StopTime> calls, Pattern pattern) {
    int count = calls.size();
    StopTimes times =
        new StopTimes(new int[count], new int[count], new int[count], new boolean[count]);
    int lastTimed = 0;
    for (int i = 0; i < count; i++) {
      StopTime call = calls.get(i);
      times.sequences()[i] = call.getStopSequence();
      if (isTimed(call)) {
        int arrival = call.isArrivalTimeSet() ? call.getArrivalTime() : call.getDepartureTime();
        times.arrivals()[i] = Math.max(arrival, times.departures()[lastTimed]);
        times.departures()[i] = Math.max(times.arrivals()[i], call.getDepartureTime());
        times.timepoints()[i] = !call.isTimepointSet() || call.getTimepoint() == 1;
        interpolate(times, pattern, lastTimed, i);
        lastTimed = i;
      }
    }
    return times;
  }

  private static void interpolate(StopTimes times, Pattern pattern, int from, int to) {
    double meters = pattern.stopMeters(to) - pattern.stopMeters(from);
    int seconds = times.arrivals()[to] - times.departures()[from];
    for (int i = from + 1; i < to; i++) {
      double share = meters == 0 ? 0 : (pattern.stopMeters(i) - pattern.stopMeters(from)) / meters;
      times.arrivals()[i] = times.departures()[from] + (int) Math.round(share * seconds);
      times.departures()[i] = times.arrivals()[i];
    }
  }

  private Map<String, Set<LocalDate>> mapServiceDates() {
    Map<String, Set<LocalDate>> dates = new HashMap<>();
    for (ServiceCalendar c : entities.getAllCalendars()) {
      int[] runs = {
        c.getMonday(),
        c.getTuesday(),
        c.getWednesday(),
        c.getThursday(),
        c.getFriday(),
        c.getSaturday(),
        c.getSunday()
      };
      Set<LocalDate> days = dates.computeIfAbsent(c.getServiceId().getId(), _ -> new HashSet<>());
      LocalDate last = date(c.getEndDate());
      for (LocalDate day = date(c.getStartDate()); !day.isAfter(last); day = day.plusDays(1)) {
        if (runs[day.getDayOfWeek().getValue() - 1] == 1) {
          days.add(day);
        }
      }
    }
    for (ServiceCalendarDate exception : entities.getAllCalendarDates()) {
      Set<LocalDate> days =
          dates.computeIfAbsent(exception.getServiceId().getId(), _ -> new HashSet<>());
      if (exception.getExceptionType() == ServiceCalendarDate.EXCEPTION_TYPE_ADD) {
        days.add(date(exception.getDate()));
      } else {
        days.remove(date(exception.getDate()));
      }
    }
    return dates;
  }

  private List<TransferRule> mapTransfers() {
    return entities.getAllTransfers().stream()
        .map(
            t ->
                new TransferRule(
                    id(t.getFromStop()),
                    id(t.getToStop()),
                    id(t.getFromRoute()),
                    id(t.getToRoute()),
                    id(t.getFromTrip()),
                    id(t.getToTrip()),
                    t.getTransferType(),
                    Math.max(0, t.getMinTransferTime())))
        .toList();
  }

  private static @Nullable String id(@Nullable Object entity) {
    return entity instanceof IdentityBean<?> bean && bean.getId() instanceof AgencyAndId id
        ? id.getId()
        : null;
  }

  private static LocalDate date(ServiceDate date) {
    return LocalDate.of(date.getYear(), date.getMonth(), date.getDay());
  }
}
