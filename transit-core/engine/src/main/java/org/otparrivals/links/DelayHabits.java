package org.otparrivals.links;

import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.timetable.Pattern;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.Trip;

/**
 * Usual delays, by stop of a route, by trip and by vehicle. Link times alone miss them, since
 * drivers steer by the timetable.
 */
public final class DelayHabits {
  private static final int EARLIEST_SECONDS = -900;
  private static final int LATEST_SECONDS = 1500;
  private static final int LARGEST_SURPRISE_SECONDS = 300;
  private static final int MOST_VEHICLES = 200_000;

  private record Place(String routeId, String fromStopId, String stopId) {}

  private final Timetable timetable;
  private final Map<Place, StopHabit> stops = new HashMap<>();
  private final IdentityHashMap<Pattern, StopHabit[]> byPattern = new IdentityHashMap<>();
  private final IdentityHashMap<Trip, TripHabit> trips = new IdentityHashMap<>();
  private final Map<String, DriverHabit> drivers = new HashMap<>();

  DelayHabits(Timetable timetable) {
    this.timetable = timetable;
    for (Pattern pattern : timetable.listPatterns()) {
      StopHabit[] along = new StopHabit[pattern.stopCount()];
      for (int stop = 0; stop < along.length; stop++) {
        String from = stop == 0 ? "" : pattern.stops().get(stop - 1).id();
        along[stop] =
            stops.computeIfAbsent(
                new Place(pattern.route().id(), from, pattern.stops().get(stop).id()),
                _ -> new StopHabit());
      }
      byPattern.put(pattern, along);
    }
  }

  public StopHabit[] along(Pattern pattern) {
    return Objects.requireNonNull(byPattern.get(pattern), "a pattern of another timetable");
  }

  public TripHabit of(Trip trip) {
    return trips.getOrDefault(trip, TripHabit.NONE);
  }

  public DriverHabit ofVehicle(String vehicleId) {
    return drivers.getOrDefault(vehicleId, DriverHabit.NONE);
  }

  void learn(StopVisit visit, DayClass day, long dayStart, @Nullable Traversal traversal) {
    StopVisit.Journey journey = visit.journey();
    StopVisit.Approach approach = visit.approach();
    StopHabit stop =
        stops.get(
            new Place(
                journey.routeId(), approach == null ? "" : approach.stopId(), visit.stopId()));
    if (stop == null) {
      return;
    }
    double delay = Math.clamp(visit.delaySeconds(), EARLIEST_SECONDS, LATEST_SECONDS);
    double secondsOfDay = visit.scheduledDeparture() - dayStart;
    double surprise =
        Math.clamp(
            stop.learn(visit, delay, day, secondsOfDay),
            -LARGEST_SURPRISE_SECONDS,
            LARGEST_SURPRISE_SECONDS);
    if (stop.experience() < 10) {
      return;
    }
    double intoTrip = secondsOfDay - journey.startSeconds();
    Trip trip = timetable.findTrip(journey.tripId()).orElse(null);
    if (trip != null && !day.isRare()) {
      trips
          .computeIfAbsent(trip, _ -> new TripHabit())
          .learn(journey.serviceDate(), intoTrip, surprise);
    }
    // Some feeds make up a new vehicle id for every trip.
    if (drivers.size() > MOST_VEHICLES) {
      drivers.clear();
    }
    if (!journey.vehicleId().isEmpty()) {
      drivers
          .computeIfAbsent(journey.vehicleId(), _ -> new DriverHabit())
          .learn(visit.time(), intoTrip, surprise, traversal);
    }
  }
}
