package org.otparrivals.plugin.graph;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.opentripplanner.core.model.id.FeedScopedId;
import org.opentripplanner.ext.stopconsolidation.StopConsolidationRepository;

/**
 * OTP's stop consolidation, which puts one primary stop into patterns in place of its secondaries.
 */
public record ConsolidatedStops(Map<FeedScopedId, List<FeedScopedId>> secondariesByPrimary) {
  public static final ConsolidatedStops NONE = new ConsolidatedStops(Map.of());

  /** The repository is null in a graph that was built without consolidation. */
  public static ConsolidatedStops of(@Nullable StopConsolidationRepository repository) {
    Map<FeedScopedId, List<FeedScopedId>> groups = new HashMap<>();
    if (repository != null) {
      for (var group : repository.groups()) {
        groups.computeIfAbsent(group.primary(), _ -> new ArrayList<>()).addAll(group.secondaries());
      }
    }
    return new ConsolidatedStops(Map.copyOf(groups));
  }

  /** The ids that a feed may have for a stop of OTP's patterns; the stop's own comes first. */
  public List<String> listIdsIn(String feedId, FeedScopedId shown) {
    return Stream.concat(
            Stream.of(shown), secondariesByPrimary.getOrDefault(shown, List.of()).stream())
        .filter(id -> id.getFeedId().equals(feedId))
        .map(FeedScopedId::getId)
        .toList();
  }

  /** Whether a stop of OTP's patterns is the one that a feed calls by some id. */
  public boolean isSameStop(FeedScopedId shown, String feedId, String stopId) {
    return shown.getId().equals(stopId) || listIdsIn(feedId, shown).contains(stopId);
  }
}
