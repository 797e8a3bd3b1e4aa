package org.otparrivals.plugin.journey;

import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.opentripplanner.core.model.id.FeedScopedId;
import org.opentripplanner.model.plan.Leg;
import org.opentripplanner.model.plan.Place;
import org.opentripplanner.routing.api.request.via.ViaLocation;
import org.opentripplanner.street.geometry.SphericalDistanceLibrary;

/** Finds where in an itinerary the rider spends the time that they asked for at each via point. */
final class ViaWaits {
  /** OTP joins a via coordinate to the nearest street, and the walk turns there. */
  private static final double NEAR_METERS = 150;

  private ViaWaits() {}

  /**
   * The seconds of waiting before each ride. OTP does not record them, so each via point is given
   * to the first change, in order, that touches it and is long enough.
   *
   * @param stopsOf the ids of a station's stops, or a stop's own
   */
  static double[] beforeEachRide(
      List<Leg> legs,
      List<? extends ViaLocation> vias,
      Function<FeedScopedId, Collection<FeedScopedId>> stopsOf) {
    int[] rides = IntStream.range(0, legs.size()).filter(i -> legs.get(i).isTransitLeg()).toArray();
    double[] waits = new double[rides.length];
    int first = 1;
    for (ViaLocation via : vias) {
      List<FeedScopedId> stops =
          via.stopLocationIds().stream().map(stopsOf).flatMap(Collection::stream).toList();
      long wait = via.minimumWaitTime().toSeconds();
      for (int ride = first; ride < rides.length && wait > 0; ride++) {
        Leg feeder = legs.get(rides[ride - 1]);
        Leg connection = legs.get(rides[ride]);
        boolean touches =
            Stream.of(LegStops.alight(feeder), LegStops.board(connection))
                    .anyMatch(stop -> stops.contains(stop.getId()))
                || legs.subList(rides[ride - 1] + 1, rides[ride]).stream()
                    .anyMatch(walk -> isNear(walk.to(), via));
        long gap = Duration.between(feeder.endTime(), connection.startTime()).toSeconds();
        if (touches && gap >= waits[ride] + wait) {
          waits[ride] += wait;
          first = ride;
          break;
        }
      }
    }
    return waits;
  }

  private static boolean isNear(Place place, ViaLocation via) {
    return via.coordinate()
        .filter(
            point ->
                SphericalDistanceLibrary.distance(
                        point.asJtsCoordinate(), place.coordinate.asJtsCoordinate())
                    <= NEAR_METERS)
        .isPresent();
  }
}
