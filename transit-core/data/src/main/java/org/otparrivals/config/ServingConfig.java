package org.otparrivals.config;

import java.net.URI;
import java.time.Duration;
import java.util.Map;

/** A TensorFlow Serving server. */
public record ServingConfig(
    @Key(value = "The base URL of its REST API.", shorthand = true) URI url,
    @Key(
            value = "After this long the models run in our own process instead.",
            fallback = "PT2S",
            min = 0.001,
            max = 600)
        Duration timeout,
    @Key("HTTP headers to send.") Map<String, String> headers) {

  public ServingConfig {
    Endpoint.checkHeaders(headers);
  }

  @Override
  public String toString() {
    return Endpoint.describe(url);
  }
}
