package org.otparrivals.plugin.otp29;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import java.util.Map;
import java.util.TreeMap;
import org.opentripplanner.core.model.id.FeedScopedId;
import org.opentripplanner.model.PickDrop;
import org.opentripplanner.transit.model.network.TripPattern;
import org.opentripplanner.transit.model.site.StopLocation;
import org.opentripplanner.transit.service.TransitService;
import org.otparrivals.forecast.TripFacts;
import org.otparrivals.plugin.times.TripMatch;

/** OTP's router boards and alights by pattern, so a trip with other stops needs one of its own. */
final class ChangedPatterns {
  private record Key(
      FeedScopedId scheduled,
      Map<Integer, PickDrop> skipped,
      Map<Integer, StopLocation> assigned) {}

  private final Cache<Key, TripPattern> patterns = CacheBuilder.newBuilder().weakValues().build();
  private final TransitService graph;

  ChangedPatterns(TransitService graph) {
    this.graph = graph;
  }

  /**
   * The scheduled pattern itself if nothing changes. A platform that the graph lacks is ignored.
   */
  TripPattern get(TripPattern scheduled, TripMatch match, TripFacts facts) {
    Map<Integer, PickDrop> skipped = new TreeMap<>();
    Map<Integer, StopLocation> assigned = new TreeMap<>();
    for (int position = 0; position < scheduled.numberOfStops(); position++) {
      if (facts.skippedStops().contains(match.stopAt(position))) {
        skipped.put(position, PickDrop.CANCELLED);
      }
      String stopId = facts.assignedStopIds().get(match.stopAt(position));
      StopLocation stop =
          stopId == null
              ? null
              : graph.getRegularStop(new FeedScopedId(scheduled.getFeedId(), stopId));
      if (stop != null) {
        assigned.put(position, stop);
      }
    }
    return skipped.isEmpty() && assigned.isEmpty()
        ? scheduled
        : patterns
            .asMap()
            .computeIfAbsent(
                new Key(scheduled.getId(), skipped, assigned), key -> build(scheduled, key));
  }

  private static TripPattern build(TripPattern scheduled, Key changes) {
    StringBuilder id = new StringBuilder(scheduled.getId().getId());
    if (!changes.skipped().isEmpty()) {
      id.append(":skips");
      changes.skipped().keySet().forEach(position -> id.append('-').append(position));
    }
    changes
        .assigned()
        .forEach(
            (position, stop) ->
                id.append(':').append(position).append("-at-").append(stop.getId().getId()));
    return TripPattern.of(new FeedScopedId(scheduled.getFeedId(), id.toString()))
        .withRoute(scheduled.getRoute())
        .withMode(scheduled.getMode())
        .withNetexSubmode(scheduled.getNetexSubmode())
        .withStopPattern(
            scheduled
                .copyPlannedStopPattern()
                .updatePickups(changes.skipped())
                .updateDropoffs(changes.skipped())
                .replaceStops(changes.assigned())
                .build())
        .withRealTimeStopPatternModified()
        .withOriginalTripPattern(scheduled)
        .build();
  }
}
