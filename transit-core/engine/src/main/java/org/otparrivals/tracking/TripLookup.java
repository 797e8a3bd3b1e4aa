package org.otparrivals.tracking;

import java.time.LocalDate;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.otparrivals.observation.AgencyUpdate;
import org.otparrivals.observation.StopReference;
import org.otparrivals.observation.TripReference;
import org.otparrivals.timetable.Stop;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.Trip;

/** Finds the trips of the timetable that a feed's reference can mean. */
final class TripLookup {
  private static final int DAY_SECONDS = 86_400;

  private final Timetable timetable;

  TripLookup(Timetable timetable) {
    this.timetable = timetable;
  }

  /** The one trip meant, or null. The stops that come with a reference may settle which. */
  @Nullable Trip find(TripReference reference, long time, Stream<StopReference> stops) {
    List<Trip> named = listNamed(reference, time);
    if (named.size() > 1) {
      List<String> ids = stops.map(StopReference::stopId).filter(Objects::nonNull).toList();
      named = named.stream().filter(trip -> callsInOrder(trip, ids)).toList();
    }
    return named.size() == 1 ? named.getFirst() : null;
  }

  @Nullable Trip find(AgencyUpdate update) {
    return find(update.trip(), update.time(), update.calls().stream().map(AgencyUpdate.Call::stop));
  }

  /**
   * By id, by the id before a merge, or by route, direction and start time: the first of these that
   * gives a trip which runs at about that time. Failing that, a trip with the id that does not.
   */
  List<Trip> listNamed(TripReference reference, long time) {
    String id = reference.tripId();
    Trip byId = id == null ? null : timetable.findTrip(id).orElse(null);
    List<Trip> renamed =
        id == null
            ? List.of()
            : timetable.listTripsWithOriginalId(id).stream()
                .filter(trip -> isOnRoute(trip, reference))
                .toList();
    if (byId != null
        && !renamed.isEmpty()
        && isOnRoute(byId, reference)
        && runsAround(byId, reference, time)) {
      return List.of(byId);
    }
    List<Trip> found = renamed.stream().filter(trip -> runsAround(trip, reference, time)).toList();
    if (found.isEmpty() && (byId == null || isOfOtherDays(byId, reference, time))) {
      found = listStarting(reference, time);
    }
    if (!found.isEmpty()) {
      return found;
    }
    return byId != null ? List.of(byId) : renamed.stream().limit(1).toList();
  }

  /** The route's trips, without those that go in another direction than the one given. */
  List<Trip> listOfRoute(TripReference reference) {
    List<Trip> trips = timetable.listTripsOfRoute(Objects.requireNonNull(reference.routeId()));
    int direction = reference.directionId();
    return direction == TripReference.NO_DIRECTION
        ? trips
        : trips.stream()
            .filter(
                trip -> trip.directionId() == direction || trip.directionId() == Trip.NO_DIRECTION)
            .toList();
  }

  private List<Trip> listStarting(TripReference reference, long time) {
    if (reference.routeId() == null || reference.startSeconds() == TripReference.NO_START) {
      return List.of();
    }
    return listOfRoute(reference).stream()
        .filter(trip -> startsAsNamed(trip, reference) && runsAround(trip, reference, time))
        .toList();
  }

  /** Some feeds write 01:10 for a start at 25:10. */
  private static boolean startsAsNamed(Trip trip, TripReference reference) {
    int start = reference.startSeconds();
    if (trip.headways().isEmpty()) {
      return (trip.startSeconds() - start) % DAY_SECONDS == 0;
    }
    return reference.tripId() != null
        && trip.headways().stream()
            .anyMatch(each -> start >= each.startSeconds() && start < each.endSeconds());
  }

  /** Whether the feed uses the id of, say, the weekday's trip for the same one on a Saturday. */
  private boolean isOfOtherDays(Trip trip, TripReference reference, long time) {
    LocalDate stated = reference.serviceDate();
    return stated != null && !timetable.runsOn(trip, stated) && !runsAround(trip, reference, time);
  }

  /** A merge may have renamed the routes too, so only one that the timetable has can differ. */
  private boolean isOnRoute(Trip trip, TripReference reference) {
    String routeId = reference.routeId();
    return routeId == null
        || routeId.equals(trip.pattern().route().id())
        || timetable.listTripsOfRoute(routeId).isEmpty();
  }

  private boolean runsAround(Trip trip, TripReference reference, long time) {
    int start = RunResolver.startOf(trip, reference);
    if (start == TripReference.NO_START) {
      return timetable.runsOn(trip, timetable.dateAt(time));
    }
    return RunResolver.listDatesAround(timetable, time).stream()
        .anyMatch(
            date ->
                timetable.runsOn(trip, date)
                    && timetable.run(trip, date, start).secondsFrom(time)
                        <= RunResolver.NEAR_SECONDS);
  }

  private static boolean callsInOrder(Trip trip, List<String> stopIds) {
    int found = 0;
    for (Stop stop : trip.pattern().stops()) {
      if (found < stopIds.size()
          && (stop.id().equals(stopIds.get(found))
              || stop.stationStopIds().contains(stopIds.get(found)))) {
        found++;
      }
    }
    return found == stopIds.size();
  }
}
