package org.otparrivals.plugin.journey;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.opentripplanner.framework.application.OTPFeature;
import org.opentripplanner.model.plan.Leg;
import org.opentripplanner.model.plan.TransitLeg;
import org.opentripplanner.routing.algorithm.raptoradapter.transit.Transfer;
import org.opentripplanner.routing.api.request.RouteRequest;
import org.opentripplanner.street.geometry.SphericalDistanceLibrary;
import org.opentripplanner.street.model.StreetMode;
import org.opentripplanner.transfer.constrained.model.ConstrainedTransfer;
import org.opentripplanner.transfer.constrained.model.TransferConstraint;
import org.opentripplanner.transit.model.site.StopLocation;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.config.FeedConfig;
import org.otparrivals.transfer.Walk;
import org.otparrivals.transfer.WalkTimes;

/** How long this rider needs between two legs. */
@Singleton
public final class TransferWalks {
  /** A way through streets is about this much longer than the straight line. */
  private static final double DETOUR = 1.3;

  private final Map<String, WalkTimes> measured = new HashMap<>();
  private final Duration wheelchairTime;

  @Inject
  TransferWalks(ArrivalsConfig config) {
    wheelchairTime = config.transfers().wheelchairTime();
    for (FeedConfig feed : config.feeds()) {
      if (feed.walkTimes() != null) {
        measured.put(feed.feedId(), WalkTimes.read(feed.walkTimes()));
      }
    }
  }

  public WalkTimes measuredIn(String feedId) {
    return measured.getOrDefault(feedId, WalkTimes.NONE);
  }

  /**
   * The time needed under the agency's rule for the transfer, as OTP counts it, and with the wait
   * that the rider asked for at a via point.
   */
  static Walk underRule(Walk walk, @Nullable ConstrainedTransfer rule, double viaWaitSeconds) {
    TransferConstraint constraint =
        rule == null ? TransferConstraint.REGULAR_TRANSFER : rule.getTransferConstraint();
    if (constraint.isStaySeated()) {
      return Walk.exactly(0);
    }
    if (!constraint.isMinTransferTimeSet()) {
      return walk.plus(viaWaitSeconds);
    }
    double least = constraint.getMinTransferTime() + viaWaitSeconds;
    return OTPFeature.MinimumTransferTimeIsDefinitive.isOn()
        ? Walk.exactly(least)
        : walk.plus(viaWaitSeconds).atLeast(least);
  }

  /** From the legs that OTP planned between the two; with none given, from its transfer paths. */
  Walk between(Leg feeder, @Nullable List<Leg> way, Leg connection, Rider rider) {
    RouteRequest request = rider.request();
    StopLocation from = LegStops.alight(feeder);
    StopLocation to = LegStops.board(connection);
    double planned = way == null ? pathSeconds(from, to, rider) : secondsOf(way);
    boolean wheelchair = request.journey().wheelchair();
    Walk walk = Walk.about(planned, Walk.USUAL_SPREAD);
    if (from.getId().getFeedId().equals(to.getId().getFeedId())
        && (way == null || way.stream().allMatch(Leg::isWalkingLeg))) {
      double slowness =
          rider.planner().defaultRouteRequest().preferences().walk().speed()
              / request.preferences().walk().speed();
      walk =
          measuredIn(from.getId().getFeedId())
              .find(from.getId().getId(), to.getId().getId())
              .map(found -> Walk.about(found.medianSeconds() * slowness, found.logSpread()))
              // Most of the people measured took the stairs.
              .filter(found -> !wheelchair || found.medianSeconds() > planned)
              .orElse(walk);
    }
    var transit = request.preferences().transit();
    return walk.plus(transit.alightSlack().valueOf(((TransitLeg) feeder).mode()).toSeconds())
        .plus(transit.boardSlack().valueOf(((TransitLeg) connection).mode()).toSeconds())
        .plus(wheelchair ? wheelchairTime.toSeconds() : 0);
  }

  /** A leg of no length is one that OTP can be set to insert for the wait at the same stop. */
  private static double secondsOf(List<Leg> way) {
    return way.stream()
        .filter(leg -> leg.distanceMeters() > 0)
        .mapToLong(leg -> leg.duration().toSeconds())
        .sum();
  }

  private static double pathSeconds(StopLocation from, StopLocation to, Rider rider) {
    if (from.equals(to)) {
      return 0;
    }
    var street =
        org.opentripplanner.streetadapter.StreetSearchRequestMapper.mapToTransferRequest(
                rider.request())
            .build();
    double straightMeters =
        SphericalDistanceLibrary.distance(from.getLat(), from.getLon(), to.getLat(), to.getLon());
    return rider.planner().transferService().findTransfersByStop(from).stream()
        .filter(path -> path.to.equals(to) && path.getModes().contains(StreetMode.WALK))
        .map(
            path ->
                path.getEdges() == null
                    ? new Transfer(to.getIndex(), (int) path.getDistanceMeters(), path.getModes())
                    : new Transfer(to.getIndex(), path.getEdges(), path.getModes()))
        .flatMap(transfer -> transfer.asRaptorTransfer(street).stream())
        .mapToDouble(transfer -> transfer.durationInSeconds())
        .min()
        .orElse(DETOUR * straightMeters / rider.request().preferences().walk().speed());
  }
}
