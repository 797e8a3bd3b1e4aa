package org.otparrivals.testing;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.otparrivals.observation.PositionReport;
import org.otparrivals.observation.TripReference;
import org.otparrivals.timetable.Headway;
import org.otparrivals.timetable.Pattern;
import org.otparrivals.timetable.Route;
import org.otparrivals.timetable.Shape;
import org.otparrivals.timetable.Stop;
import org.otparrivals.timetable.StopTimes;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.TransferRule;
import org.otparrivals.timetable.Trip;

/**
 * A timetable in a few lines of text. Stops A, B, C... lie 500 m apart on a street that runs east,
 * unless {@link #stop} puts them elsewhere. Every trip runs daily through 2026.
 */
public final class TestNetwork {
  public static final ZoneId ZONE = ZoneId.of("Europe/Berlin");

  /** A Tuesday. */
  public static final LocalDate DAY = LocalDate.of(2026, 3, 3);

  private static final double METERS_PER_DEGREE = 111_195;
  private static final double ORIGIN_LATITUDE = 50;

  private final Map<String, Stop> stops = new HashMap<>();
  private final Map<List<Object>, Pattern> patterns = new HashMap<>();
  private final List<Trip> trips = new ArrayList<>();
  private final List<TransferRule> transfers = new ArrayList<>();
  private String routeId = "1";
  private int routeType = 3;
  private int direction = Trip.NO_DIRECTION;
  private String originalId;
  private String blockId;
  private Shape shape;
  private List<Headway> headways = List.of();

  public TestNetwork stop(String id, double eastMeters, double northMeters) {
    stops.put(id, new Stop(id, id, latitude(northMeters), longitude(eastMeters)));
    return this;
  }

  /**
   * The route of the trips that follow; likewise {@link #block}, {@link #shape}, {@link #every}.
   */
  public TestNetwork route(String id) {
    routeId = id;
    return this;
  }

  public TestNetwork rail() {
    routeType = 2;
    return this;
  }

  public TestNetwork direction(int id) {
    direction = id;
    return this;
  }

  public TestNetwork originalId(String id) {
    originalId = id;
    return this;
  }

  /** Makes a stop one platform of a station. */
  public TestNetwork station(String id, double eastMeters, String... otherPlatforms) {
    stops.put(id, new Stop(id, id, latitude(0), longitude(eastMeters), Set.of(otherPlatforms)));
    return this;
  }

  public TestNetwork block(String id) {
    blockId = id;
    return this;
  }

  /** Pairs of metres east and north. */
  public TestNetwork shape(double... points) {
    shape =
        new Shape(
            IntStream.range(0, points.length / 2)
                .mapToDouble(i -> latitude(points[2 * i + 1]))
                .toArray(),
            IntStream.range(0, points.length / 2)
                .mapToDouble(i -> longitude(points[2 * i]))
                .toArray());
    return this;
  }

  public TestNetwork every(int seconds, String from, String to) {
    headways = List.of(new Headway(seconds(from), seconds(to), seconds, false));
    return this;
  }

  public TestNetwork transfer(TransferRule rule) {
    transfers.add(rule);
    return this;
  }

  /** Calls such as {@code "A 08:00, B 08:02-08:05, C* 08:07"}; a star marks a timepoint. */
  public TestNetwork trip(String id, String calls) {
    String[] parts = calls.split(", ");
    int count = parts.length;
    StopTimes times =
        new StopTimes(
            IntStream.rangeClosed(1, count).toArray(),
            new int[count],
            new int[count],
            new boolean[count]);
    List<Stop> called = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      String[] words = parts[i].split("[ -]");
      String stopId = words[0].replace("*", "");
      if (!stops.containsKey(stopId)) {
        stop(stopId, 500.0 * (stopId.charAt(0) - 'A'), 0);
      }
      called.add(stops.get(stopId));
      times.arrivals()[i] = seconds(words[1]);
      times.departures()[i] = seconds(words[words.length - 1]);
      times.timepoints()[i] = words[0].endsWith("*");
    }
    Pattern pattern =
        patterns.computeIfAbsent(
            Arrays.asList(routeId, called, shape),
            _ -> new Pattern(new Route(routeId, routeId, routeType), called, shape));
    trips.add(new Trip(id, pattern, "daily", blockId, times, headways, direction, originalId));
    return this;
  }

  public Timetable build() {
    Set<LocalDate> year =
        LocalDate.of(2026, 1, 1).datesUntil(LocalDate.of(2027, 1, 1)).collect(Collectors.toSet());
    return new Timetable(ZONE, trips, Map.of("daily", year), transfers);
  }

  /** Epoch seconds of {@code "08:00"} or {@code "08:00:30"} on {@link #DAY}. */
  public static long at(String clock) {
    return DAY.atStartOfDay(ZONE).toEpochSecond() + seconds(clock);
  }

  /** The wall clock at a time, to the second, or "-" for NaN. */
  public static String clock(double time) {
    return Double.isNaN(time)
        ? "-"
        : DateTimeFormatter.ofPattern("HH:mm:ss")
            .format(Instant.ofEpochSecond(Math.round(time)).atZone(ZONE));
  }

  public static PositionReport position(
      long time, String tripId, String vehicleId, double eastMeters, double northMeters) {
    return new PositionReport(
        time,
        TripReference.of(tripId, null),
        vehicleId,
        latitude(northMeters),
        longitude(eastMeters),
        Double.NaN);
  }

  public static double latitude(double northMeters) {
    return ORIGIN_LATITUDE + northMeters / METERS_PER_DEGREE;
  }

  public static double longitude(double eastMeters) {
    return 10 + eastMeters / METERS_PER_DEGREE / Math.cos(Math.toRadians(ORIGIN_LATITUDE));
  }

  private static int seconds(String clock) {
    String[] parts = (clock + ":0").split(":");
    return 3600 * Integer.parseInt(parts[0])
        + 60 * Integer.parseInt(parts[1])
        + Integer.parseInt(parts[2]);
  }
}
