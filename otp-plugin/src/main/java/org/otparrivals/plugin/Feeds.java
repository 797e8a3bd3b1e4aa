package org.otparrivals.plugin;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.otparrivals.live.ForecastSource;
import org.otparrivals.plugin.graph.ConsolidatedStops;

/** The forecast of each configured feed, in the order of the config. */
public final class Feeds {
  private final Map<String, ForecastSource> byId = new LinkedHashMap<>();
  private final ConsolidatedStops consolidatedStops;

  public Feeds(List<? extends ForecastSource> sources) {
    this(sources, ConsolidatedStops.NONE);
  }

  public Feeds(List<? extends ForecastSource> sources, ConsolidatedStops consolidatedStops) {
    this.consolidatedStops = consolidatedStops;
    sources.forEach(source -> byId.put(source.feedId(), source));
  }

  public List<ForecastSource> list() {
    return List.copyOf(byId.values());
  }

  public Optional<ForecastSource> find(String feedId) {
    return Optional.ofNullable(byId.get(feedId));
  }

  /** The stops that the graph shows under other ids than the feeds do. */
  public ConsolidatedStops consolidatedStops() {
    return consolidatedStops;
  }
}
