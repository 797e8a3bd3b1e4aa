package org.otparrivals.plugin.graph;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.LineString;
import org.opentripplanner.model.StopTime;
import org.opentripplanner.transit.model.basic.TransitMode;
import org.opentripplanner.transit.model.network.TripPattern;
import org.opentripplanner.transit.model.site.RegularStop;
import org.opentripplanner.transit.model.timetable.FrequencyEntry;
import org.opentripplanner.transit.model.timetable.TripTimes;
import org.opentripplanner.transit.service.TransitService;
import org.otparrivals.timetable.Headway;
import org.otparrivals.timetable.Pattern;
import org.otparrivals.timetable.Route;
import org.otparrivals.timetable.Shape;
import org.otparrivals.timetable.StopTimes;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.Trip;

/** Builds one feed's {@link Timetable} from the scheduled patterns of a graph. */
final class GraphTimetable {
  /** OTP stores a line's points to a millionth of a degree. */
  private static final double SAME_PLACE_DEGREES = 1e-5;

  private final PlannerGraph graph;
  private final List<TripPattern> patterns;
  private final GraphStops stops;
  private final GraphTransfers transfers;
  private final Map<String, Set<LocalDate>> serviceDates = new HashMap<>();
  private final List<Trip> trips = new ArrayList<>();

  GraphTimetable(PlannerGraph graph, String feedId) {
    this.graph = graph;
    TransitService transit = graph.transit();
    patterns =
        transit.listTripPatterns().stream()
            .filter(pattern -> pattern.getFeedId().equals(feedId) && hasFixedStops(pattern))
            .sorted(Comparator.comparing(TripPattern::getId))
            .toList();
    stops = new GraphStops(graph, feedId);
    transfers = new GraphTransfers(graph, feedId, stops);
  }

  /** OTP counts the times of every feed in the one zone of its graph, and so do we. */
  Timetable read() {
    patterns.forEach(this::addTrips);
    return new Timetable(graph.transit().getTimeZone(), trips, serviceDates, transfers.listRules());
  }

  /** A flexible trip has a window in place of a time somewhere. */
  static boolean hasFixedTimes(TripTimes<?> times) {
    return IntStream.range(0, times.getNumStops())
        .noneMatch(stop -> times.getScheduledDepartureTime(stop) == StopTime.MISSING_VALUE);
  }

  static boolean hasFixedStops(TripPattern pattern) {
    return pattern.numberOfStops() >= 2
        && pattern.getStops().stream().allMatch(RegularStop.class::isInstance);
  }

  private void addTrips(TripPattern source) {
    var route = source.getRoute();
    Pattern pattern =
        new Pattern(
            new Route(
                route.getId().getId(),
                route.getName(),
                Objects.requireNonNullElse(route.getGtfsType(), toRouteType(route.getMode()))),
            source.getStops().stream().map(stops::get).toList(),
            findShape(source));
    for (TripTimes<?> times : source.getScheduledTimetable().getTripTimes()) {
      addTrip(pattern, times, List.of());
    }
    source.getScheduledTimetable().getFrequencyEntries().stream()
        .sorted(Comparator.comparingInt(FrequencyEntry::startTime))
        .collect(Collectors.groupingBy(entry -> entry.tripTimes().getTrip().getId()))
        .values()
        .forEach(
            entries ->
                addTrip(
                    pattern,
                    entries.getFirst().tripTimes(),
                    entries.stream().map(this::toHeadway).toList()));
  }

  private void addTrip(Pattern pattern, TripTimes<?> source, List<Headway> headways) {
    var trip = source.getTrip();
    var serviceId = trip.getServiceId();
    if (serviceId == null || !hasFixedTimes(source)) {
      return;
    }
    serviceDates.computeIfAbsent(
        serviceId.getId(),
        _ ->
            Set.copyOf(
                graph.transit().getCalendarService().getServiceDatesForServiceId(serviceId)));
    int direction = trip.getDirection().gtfsCode;
    trips.add(
        new Trip(
            trip.getId().getId(),
            pattern,
            serviceId.getId(),
            transfers.findBlockId(trip),
            toStopTimes(source),
            headways,
            direction == 0 || direction == 1 ? direction : Trip.NO_DIRECTION,
            null));
  }

  private StopTimes toStopTimes(TripTimes<?> source) {
    int count = source.getNumStops();
    int[] sequences = new int[count];
    int[] arrivals = new int[count];
    int[] departures = new int[count];
    boolean[] timepoints = new boolean[count];
    for (int stop = 0; stop < count; stop++) {
      sequences[stop] = source.gtfsSequenceOfStopIndex(stop);
      arrivals[stop] = source.getScheduledArrivalTime(stop);
      departures[stop] = source.getScheduledDepartureTime(stop);
      timepoints[stop] = source.isTimepoint(stop);
    }
    // The trip before is mostly of the same pattern, and large feeds save memory by sharing.
    StopTimes before = trips.isEmpty() ? null : trips.getLast().times();
    return new StopTimes(
        before != null && Arrays.equals(before.sequences(), sequences)
            ? before.sequences()
            : sequences,
        arrivals,
        Arrays.equals(arrivals, departures) ? arrivals : departures,
        before != null && Arrays.equals(before.timepoints(), timepoints)
            ? before.timepoints()
            : timepoints);
  }

  /** OTP tells an exact headway only through its departures. */
  private Headway toHeadway(FrequencyEntry entry) {
    int start = entry.startTime();
    boolean exact = entry.routingSlack() == 0;
    int second = entry.nextDepartureTime(0, start + 1);
    int every = exact ? (second < 0 ? entry.endTime() : second) - start : entry.routingSlack();
    return new Headway(start, entry.endTime(), Math.max(1, every), exact);
  }

  /** Null where OTP has drawn straight lines for want of a shape, which no vehicle keeps to. */
  private static @Nullable Shape findShape(TripPattern pattern) {
    LineString line = pattern.getGeometry();
    if (line == null
        || IntStream.range(0, pattern.numberOfStops() - 1)
            .allMatch(hop -> isStopToStop(pattern, hop))) {
      return null;
    }
    Coordinate[] points = line.getCoordinates();
    return new Shape(
        Stream.of(points).mapToDouble(Coordinate::getY).toArray(),
        Stream.of(points).mapToDouble(Coordinate::getX).toArray());
  }

  private static boolean isStopToStop(TripPattern pattern, int hop) {
    Coordinate[] points = pattern.getHopGeometry(hop).getCoordinates();
    return points.length == 2
        && points[0].equals2D(
            pattern.getStop(hop).getCoordinate().asJtsCoordinate(), SAME_PLACE_DEGREES);
  }

  /** NeTEx lines have a mode and no {@code route_type}. */
  private static int toRouteType(TransitMode mode) {
    return switch (mode) {
      case TRAM -> 0;
      case SUBWAY -> 1;
      case RAIL -> 2;
      case FERRY -> 4;
      case CABLE_CAR -> 5;
      case GONDOLA -> 6;
      case FUNICULAR -> 7;
      case TROLLEYBUS -> 11;
      case MONORAIL -> 12;
      case AIRPLANE -> 1100;
      default -> 3;
    };
  }
}
