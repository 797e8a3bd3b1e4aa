package org.otparrivals.config;

import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** The {@code arrivals serve} processes that a planner takes its forecast from. */
public record FollowConfig(
    @Key(
            value =
                "Their base URLs. Each route comes from the first that has a fresh forecast for it.",
            shorthand = true)
        List<URI> urls,
    @Key(value = "How often to ask them.", fallback = "PT5S", min = 0.1, max = 3600)
        Duration frequency,
    @Key(value = "How long to wait for the whole answer.", fallback = "PT10S", min = 0.1, max = 600)
        Duration timeout,
    @Key("HTTP headers to send, such as `Authorization` with their operator token.")
        Map<String, String> headers) {

  public FollowConfig {
    if (urls.isEmpty()) {
      throw new IllegalArgumentException("urls must list at least one URL");
    }
    Endpoint.checkHeaders(headers);
  }

  @Override
  public String toString() {
    return urls.stream().map(Endpoint::describe).toList().toString();
  }
}
