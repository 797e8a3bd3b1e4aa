package org.otparrivals.timetable;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** What one GTFS feed plans. Immutable. */
public final class Timetable {
  private final ZoneId zone;
  private final Map<String, Set<LocalDate>> serviceDates;
  private final List<TransferRule> transferRules;
  private final Set<String> flexibleTripIds;
  private final List<Pattern> patterns;
  private final Map<String, Trip> trips = new LinkedHashMap<>();
  private final Map<String, List<Trip>> tripsByRoute = new HashMap<>();
  private final Map<String, List<Trip>> tripsByBlock = new HashMap<>();
  private final Map<String, List<Trip>> tripsByOriginalId = new HashMap<>();
  private final int latestEndSeconds;

  public Timetable(
      ZoneId zone,
      List<Trip> trips,
      Map<String, Set<LocalDate>> serviceDates,
      List<TransferRule> transferRules) {
    this(zone, trips, serviceDates, transferRules, Set.of());
  }

  public Timetable(
      ZoneId zone,
      List<Trip> trips,
      Map<String, Set<LocalDate>> serviceDates,
      List<TransferRule> transferRules,
      Set<String> flexibleTripIds) {
    this.flexibleTripIds = Set.copyOf(flexibleTripIds);
    this.zone = zone;
    this.serviceDates = Map.copyOf(serviceDates);
    this.transferRules = List.copyOf(transferRules);
    List<Trip> byStart =
        trips.stream()
            .sorted(Comparator.comparingInt(Trip::startSeconds).thenComparing(Trip::id))
            .toList();
    for (Trip trip : byStart) {
      this.trips.put(trip.id(), trip);
      tripsByRoute.computeIfAbsent(trip.pattern().route().id(), _ -> new ArrayList<>()).add(trip);
      if (trip.blockId() != null && trip.headways().isEmpty()) {
        tripsByBlock.computeIfAbsent(trip.blockId(), _ -> new ArrayList<>()).add(trip);
      }
      if (trip.originalId() != null) {
        tripsByOriginalId.computeIfAbsent(trip.originalId(), _ -> new ArrayList<>()).add(trip);
      }
    }
    latestEndSeconds =
        trips.stream()
            .mapToInt(trip -> trip.times().arrivals()[trip.times().arrivals().length - 1])
            .max()
            .orElse(0);
    patterns = byStart.stream().map(Trip::pattern).distinct().toList();
  }

  /** The same timetable without the trips of other routes. */
  public Timetable onlyRoutes(Set<String> routeIds) {
    List<Trip> kept =
        trips.values().stream()
            .filter(trip -> routeIds.contains(trip.pattern().route().id()))
            .toList();
    return new Timetable(zone, kept, serviceDates, transferRules, flexibleTripIds);
  }

  public ZoneId zone() {
    return zone;
  }

  public Collection<Trip> listTrips() {
    return Collections.unmodifiableCollection(trips.values());
  }

  public List<Trip> listTripsOfRoute(String routeId) {
    return Collections.unmodifiableList(tripsByRoute.getOrDefault(routeId, List.of()));
  }

  public List<Trip> listTripsWithOriginalId(String originalId) {
    return Collections.unmodifiableList(tripsByOriginalId.getOrDefault(originalId, List.of()));
  }

  /** The latest arrival of any trip, from the start of its service day. */
  public int latestEndSeconds() {
    return latestEndSeconds;
  }

  public List<Pattern> listPatterns() {
    return patterns;
  }

  public List<TransferRule> listTransferRules() {
    return transferRules;
  }

  /** Every date on which some trip runs, in order. */
  public List<LocalDate> listServiceDates() {
    return serviceDates.values().stream().flatMap(Set::stream).distinct().sorted().toList();
  }

  public Optional<Trip> findTrip(String id) {
    return Optional.ofNullable(trips.get(id));
  }

  /** Whether the feed has such a trip, which is left out because it lacks fixed stops or times. */
  public boolean isFlexible(String tripId) {
    return flexibleTripIds.contains(tripId);
  }

  public boolean runsOn(Trip trip, LocalDate serviceDate) {
    return serviceDates.getOrDefault(trip.serviceId(), Set.of()).contains(serviceDate);
  }

  /** Noon minus twelve hours, which is not midnight on the days when clocks change. */
  public long dayStart(LocalDate serviceDate) {
    return serviceDate.atTime(LocalTime.NOON).atZone(zone).toEpochSecond() - 12 * 3600;
  }

  /** The date on the agency's wall calendar. */
  public LocalDate dateAt(long time) {
    return LocalDate.ofInstant(Instant.ofEpochSecond(time), zone);
  }

  public TripRun run(Trip trip, LocalDate serviceDate) {
    return run(trip, serviceDate, trip.startSeconds());
  }

  public TripRun run(Trip trip, LocalDate serviceDate, int startSeconds) {
    return new TripRun(trip, serviceDate, dayStart(serviceDate), startSeconds);
  }

  /** The day's runs by their start. Headway trips have no fixed runs and are left out. */
  public List<TripRun> listRuns(LocalDate serviceDate) {
    long dayStart = dayStart(serviceDate);
    return trips.values().stream()
        .filter(trip -> trip.headways().isEmpty() && runsOn(trip, serviceDate))
        .map(trip -> new TripRun(trip, serviceDate, dayStart, trip.startSeconds()))
        .toList();
  }

  /** The runs that the same vehicle is planned to drive after this one, in order. */
  public List<TripRun> listLaterInBlock(TripRun run) {
    String blockId = run.trip().blockId();
    List<Trip> block = blockId == null ? List.of() : tripsByBlock.getOrDefault(blockId, List.of());
    int index = block.indexOf(run.trip());
    List<TripRun> later = new ArrayList<>();
    long freeAt = run.scheduledEnd();
    for (int i = index + 1; index >= 0 && i < block.size(); i++) {
      Trip trip = block.get(i);
      if (runsOn(trip, run.serviceDate())) {
        var next = new TripRun(trip, run.serviceDate(), run.dayStart(), trip.startSeconds());
        if (next.scheduledStart() < freeAt) {
          break;
        }
        later.add(next);
        freeAt = next.scheduledEnd();
      }
    }
    return later;
  }

  /** The run that the same vehicle is planned to drive just before this one. */
  public Optional<TripRun> findPreviousInBlock(TripRun run) {
    String blockId = run.trip().blockId();
    List<Trip> block = blockId == null ? List.of() : tripsByBlock.getOrDefault(blockId, List.of());
    for (int i = block.indexOf(run.trip()) - 1; i >= 0; i--) {
      Trip trip = block.get(i);
      if (runsOn(trip, run.serviceDate())) {
        TripRun previous =
            new TripRun(trip, run.serviceDate(), run.dayStart(), trip.startSeconds());
        // Some feeds give a whole route one block; overlapping trips cannot share a vehicle.
        return Optional.of(previous).filter(found -> found.scheduledEnd() <= run.scheduledStart());
      }
    }
    return Optional.empty();
  }
}
