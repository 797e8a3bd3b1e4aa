package org.otparrivals.plugin;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.otparrivals.live.ForecastSource;

/** The forecast of each configured feed, in the order of the config. */
public final class Feeds {
  private final Map<String, ForecastSource> byId = new LinkedHashMap<>();

  public Feeds(List<? extends ForecastSource> sources) {
    sources.forEach(source -> byId.put(source.feedId(), source));
  }

  public List<ForecastSource> list() {
    return List.copyOf(byId.values());
  }

  public Optional<ForecastSource> find(String feedId) {
    return Optional.ofNullable(byId.get(feedId));
  }
}
