package org.otparrivals.plugin.times;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import java.util.BitSet;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.opentripplanner.core.model.id.FeedScopedId;
import org.opentripplanner.model.PickDrop;
import org.opentripplanner.transit.model.network.TripPattern;

/** OTP's router boards and alights by pattern, so a trip that skips stops needs one of its own. */
final class SkippingPatterns {
  private record Key(FeedScopedId scheduled, Map<Integer, PickDrop> skipped) {}

  private final Cache<Key, TripPattern> patterns = CacheBuilder.newBuilder().weakValues().build();

  TripPattern get(TripPattern scheduled, TripMatch match, BitSet skippedStops) {
    Map<Integer, PickDrop> skipped = new TreeMap<>();
    for (int position = 0; position < scheduled.numberOfStops(); position++) {
      if (skippedStops.get(match.stopAt(position))) {
        skipped.put(position, PickDrop.CANCELLED);
      }
    }
    return patterns
        .asMap()
        .computeIfAbsent(new Key(scheduled.getId(), skipped), _ -> build(scheduled, skipped));
  }

  private static TripPattern build(TripPattern scheduled, Map<Integer, PickDrop> skipped) {
    String positions =
        skipped.keySet().stream().map(String::valueOf).collect(Collectors.joining("-"));
    String id = scheduled.getId().getId() + ":skips-" + positions;
    return TripPattern.of(new FeedScopedId(scheduled.getFeedId(), id))
        .withRoute(scheduled.getRoute())
        .withMode(scheduled.getMode())
        .withNetexSubmode(scheduled.getNetexSubmode())
        .withStopPattern(
            scheduled
                .copyPlannedStopPattern()
                .updatePickups(skipped)
                .updateDropoffs(skipped)
                .build())
        .withRealTimeStopPatternModified()
        .withOriginalTripPattern(scheduled)
        .build();
  }
}
