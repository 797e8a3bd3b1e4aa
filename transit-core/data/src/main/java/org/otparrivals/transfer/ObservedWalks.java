package org.otparrivals.transfer;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.observation.StopVisit.Journey;
import org.otparrivals.timetable.Link;
import org.otparrivals.timetable.Stop;
import org.otparrivals.timetable.Timetable;

/**
 * Joins fare taps to stop visits. A rider is taken to alight where the trip came nearest to the
 * gate of the next tap, and the walk is the time from that arrival to that tap.
 */
public final class ObservedWalks implements Consumer<StopVisit> {
  private static final double FURTHEST_METERS = 600;
  private static final int LONGEST_WALK_SECONDS = 1800;

  /** A tap on leaving a vehicle may be stamped just after it has moved off. */
  private static final int LATE_TAP_SECONDS = 20;

  private static final class Passenger {
    final FareTaps.Change change;
    final Stop gate;
    @Nullable Journey journey;
    @Nullable StopVisit alighting;
    double meters = FURTHEST_METERS;

    Passenger(FareTaps.Change change, Stop gate) {
      this.change = change;
      this.gate = gate;
    }
  }

  private final Map<String, Stop> stops = new HashMap<>();
  private final List<Passenger> passengers = new ArrayList<>();
  private final Map<String, NavigableMap<Long, List<Passenger>>> byVehicle = new HashMap<>();
  private final Map<String, NavigableMap<Long, List<Passenger>>> byTrip = new HashMap<>();
  private final DropCounts drops;

  public ObservedWalks(Timetable timetable, List<FareTaps.Change> changes, DropCounts drops) {
    this.drops = drops;
    timetable
        .listPatterns()
        .forEach(pattern -> pattern.stops().forEach(stop -> stops.put(stop.id(), stop)));
    for (FareTaps.Change change : changes) {
      Stop gate = stops.get(change.stopId());
      if (gate == null) {
        drops.add("tap at a stop where no trip calls", "stop " + change.stopId());
        continue;
      }
      Passenger passenger = new Passenger(change, gate);
      passengers.add(passenger);
      (change.tripId() == null ? byVehicle : byTrip)
          .computeIfAbsent(
              Objects.requireNonNullElse(change.tripId(), change.vehicleId()), _ -> new TreeMap<>())
          .computeIfAbsent(change.atStopAt(), _ -> new ArrayList<>())
          .add(passenger);
    }
  }

  /** Takes the visits in time order. */
  @Override
  public void accept(StopVisit visit) {
    offer(byVehicle.get(visit.journey().vehicleId()), visit);
    offer(byTrip.get(visit.journey().tripId()), visit);
  }

  /** The mixture for each pair of stops with enough walks. */
  public Map<Link, WalkMixture> fit() {
    Map<Link, List<Double>> walks = new HashMap<>();
    for (Passenger passenger : passengers) {
      StopVisit alighting = passenger.alighting;
      double seconds = alighting == null ? 0 : passenger.change.atStopAt() - alighting.reached();
      if (alighting == null || seconds > LONGEST_WALK_SECONDS) {
        drops.add("no arrival near the gate before the tap", "stop " + passenger.gate.id());
      } else {
        walks
            .computeIfAbsent(
                new Link(alighting.stopId(), passenger.gate.id()), _ -> new ArrayList<>())
            .add(seconds);
      }
    }
    Map<Link, WalkMixture> fits =
        new TreeMap<>(Comparator.comparing(Link::fromStopId).thenComparing(Link::toStopId));
    walks.forEach(
        (pair, seconds) -> {
          if (seconds.size() < WalkMixture.LEAST_WALKS) {
            drops.add(
                "pair of stops with under " + WalkMixture.LEAST_WALKS + " walks", pair.toString());
          } else {
            fits.put(pair, WalkMixture.fit(seconds.stream().mapToDouble(each -> each).toArray()));
          }
        });
    return fits;
  }

  private void offer(@Nullable NavigableMap<Long, List<Passenger>> byTapAtGate, StopVisit visit) {
    Stop stop = stops.get(visit.stopId());
    if (byTapAtGate == null || stop == null) {
      return;
    }
    long reached = (long) Math.ceil(visit.reached());
    byTapAtGate.subMap(reached + 1, reached + FareTaps.LONGEST_RIDE_SECONDS).values().stream()
        .flatMap(List::stream)
        .filter(passenger -> visit.left() + LATE_TAP_SECONDS >= passenger.change.onBoardAt())
        .forEach(passenger -> consider(passenger, visit, stop));
  }

  private static void consider(Passenger passenger, StopVisit visit, Stop stop) {
    // The ride is the first trip that goes on after the tap, not the vehicle's way back.
    if (passenger.journey == null && visit.left() >= passenger.change.onBoardAt()) {
      passenger.journey = visit.journey();
    }
    double meters = stop.metersTo(passenger.gate);
    if ((passenger.journey == null || visit.journey().equals(passenger.journey))
        && meters < passenger.meters) {
      passenger.meters = meters;
      passenger.alighting = visit;
    }
  }
}
