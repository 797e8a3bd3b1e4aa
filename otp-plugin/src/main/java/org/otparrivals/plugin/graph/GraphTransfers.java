package org.otparrivals.plugin.graph;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.opentripplanner.core.model.id.FeedScopedId;
import org.opentripplanner.transfer.constrained.model.ConstrainedTransfer;
import org.opentripplanner.transfer.constrained.model.RouteStationTransferPoint;
import org.opentripplanner.transfer.constrained.model.RouteStopTransferPoint;
import org.opentripplanner.transfer.constrained.model.StationTransferPoint;
import org.opentripplanner.transfer.constrained.model.StopTransferPoint;
import org.opentripplanner.transfer.constrained.model.TransferConstraint;
import org.opentripplanner.transfer.constrained.model.TransferPoint;
import org.opentripplanner.transfer.constrained.model.TripTransferPoint;
import org.opentripplanner.transit.model.network.TripPattern;
import org.opentripplanner.transit.model.site.StopLocation;
import org.opentripplanner.transit.model.timetable.Trip;
import org.otparrivals.timetable.TransferRule;

/** One feed's constrained transfers, as the rules of {@code transfers.txt}. */
final class GraphTransfers {
  private static final int RECOMMENDED = 0;
  private static final int MINIMUM_TIME = 2;
  private static final int FORBIDDEN = 3;
  private static final int IN_SEAT = 4;

  private record End(
      List<StopLocation> stops, @Nullable FeedScopedId route, @Nullable FeedScopedId trip) {}

  private final PlannerGraph graph;
  private final String feedId;
  private final GraphStops stops;
  private final List<TransferRule> rules = new ArrayList<>();

  /** For a trip that a vehicle drives through with others, the next one towards their root. */
  private final Map<String, String> joinedTrips = new HashMap<>();

  GraphTransfers(PlannerGraph graph, String feedId, GraphStops stops) {
    this.graph = graph;
    this.feedId = feedId;
    this.stops = stops;
    graph.transit().getConstrainedTransferService().listAll().forEach(this::add);
  }

  List<TransferRule> listRules() {
    return rules;
  }

  /** NeTEx has no blocks, but trips that riders stay seated between share a vehicle. */
  @Nullable String findBlockId(Trip trip) {
    String id = trip.getId().getId();
    if (hasBlock(trip)) {
      return trip.getGtfsBlockId();
    }
    return joinedTrips.containsKey(id) ? "through " + rootOf(id) : null;
  }

  private void add(ConstrainedTransfer transfer) {
    End from = toEnd(transfer.getFrom());
    End to = toEnd(transfer.getTo());
    if (from == null || to == null) {
      return;
    }
    TransferConstraint constraint = transfer.getTransferConstraint();
    if (constraint.isStaySeated()
        && transfer.getFrom() instanceof TripTransferPoint first
        && transfer.getTo() instanceof TripTransferPoint second) {
      // OTP derives these from the blocks, which say the same and give way to another vehicle.
      if (hasBlock(first.getTrip())
          && Objects.equals(first.getTrip().getGtfsBlockId(), second.getTrip().getGtfsBlockId())) {
        return;
      }
      joinIfThrough(first, second);
    }
    for (StopLocation alight : from.stops()) {
      for (StopLocation board : to.stops()) {
        rules.add(
            new TransferRule(
                stops.get(alight).id(),
                stops.get(board).id(),
                id(from.route()),
                id(to.route()),
                id(from.trip()),
                id(to.trip()),
                typeOf(constraint),
                Math.max(0, constraint.getMinTransferTime())));
      }
    }
  }

  private void joinIfThrough(TripTransferPoint first, TripTransferPoint second) {
    int lastStop = graph.transit().findPattern(first.getTrip()).numberOfStops() - 1;
    if (first.getStopPositionInPattern() == lastStop
        && second.getStopPositionInPattern() == 0
        && !hasBlock(first.getTrip())
        && !hasBlock(second.getTrip())) {
      String root = rootOf(first.getTrip().getId().getId());
      joinedTrips.put(rootOf(second.getTrip().getId().getId()), root);
      joinedTrips.put(root, root);
    }
  }

  private String rootOf(String tripId) {
    String root = tripId;
    while (!joinedTrips.getOrDefault(root, root).equals(root)) {
      root = joinedTrips.getOrDefault(root, root);
    }
    return root;
  }

  /** Null for a place in another feed, or on a trip that the graph has dropped. */
  private @Nullable End toEnd(TransferPoint point) {
    if (point instanceof TripTransferPoint at) {
      FeedScopedId tripId = at.getTrip().getId();
      TripPattern pattern = graph.transit().findPattern(at.getTrip());
      int position = at.getStopPositionInPattern();
      return isOurs(tripId) && pattern != null && position < pattern.numberOfStops()
          ? new End(List.of(pattern.getStop(position)), null, tripId)
          : null;
    }
    End end =
        switch (point) {
          case RouteStopTransferPoint at ->
              new End(List.of(at.getStop()), at.getRoute().getId(), null);
          case RouteStationTransferPoint at ->
              new End(List.copyOf(at.getStation().getChildStops()), at.getRoute().getId(), null);
          case StopTransferPoint at -> new End(List.of(at.getStop()), null, null);
          case StationTransferPoint at ->
              new End(List.copyOf(at.getStation().getChildStops()), null, null);
          default -> new End(List.of(), null, null);
        };
    return end.stops().stream().allMatch(stop -> isOurs(stop.getId())) ? end : null;
  }

  private boolean isOurs(FeedScopedId id) {
    return id.getFeedId().equals(feedId);
  }

  private static boolean hasBlock(Trip trip) {
    return trip.getGtfsBlockId() != null && !trip.getGtfsBlockId().isBlank();
  }

  private static int typeOf(TransferConstraint constraint) {
    if (constraint.isNotAllowed()) {
      return FORBIDDEN;
    }
    if (constraint.isFacilitated()) {
      return constraint.isStaySeated() ? IN_SEAT : TransferRule.TIMED;
    }
    return constraint.isMinTransferTimeSet() ? MINIMUM_TIME : RECOMMENDED;
  }

  private static @Nullable String id(@Nullable FeedScopedId id) {
    return id == null ? null : id.getId();
  }
}
