package org.otparrivals.plugin.graph;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.opentripplanner.core.model.id.FeedScopedId;
import org.opentripplanner.transit.model.site.Station;
import org.opentripplanner.transit.model.site.StopLocation;
import org.otparrivals.timetable.Stop;

/** Turns the stops of OTP's patterns into those of one feed. Use it from one thread. */
public final class GraphStops {
  private final PlannerGraph graph;
  private final String feedId;
  private final Map<FeedScopedId, Stop> stops = new HashMap<>();

  public GraphStops(PlannerGraph graph, String feedId) {
    this.graph = graph;
    this.feedId = feedId;
  }

  /** A consolidated stop gets back the id and the place that the feed's vehicles know. */
  public Stop get(StopLocation shown) {
    return stops.computeIfAbsent(shown.getId(), _ -> map(shown));
  }

  private Stop map(StopLocation shown) {
    List<String> ids = graph.consolidatedStops().listIdsIn(feedId, shown.getId());
    StopLocation own =
        ids.stream()
            .<StopLocation>map(id -> graph.transit().getRegularStop(new FeedScopedId(feedId, id)))
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(shown);
    // The graph no longer tells which of a group's stops a trip had, so any of them will do.
    Set<String> alike = new HashSet<>(ids.size() > 1 ? ids : List.of());
    Station station = own.getParentStation();
    if (station != null) {
      alike.add(station.getId().getId());
      station.getChildStops().forEach(platform -> alike.add(platform.getId().getId()));
    }
    String id = own.getId().getId();
    return new Stop(id, Objects.toString(own.getName(), id), own.getLat(), own.getLon(), alike);
  }
}
