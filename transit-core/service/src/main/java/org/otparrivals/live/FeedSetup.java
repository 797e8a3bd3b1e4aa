package org.otparrivals.live;

import io.micrometer.core.instrument.MeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.config.Endpoint;
import org.otparrivals.config.FeedConfig;
import org.otparrivals.config.KafkaConfig;
import org.otparrivals.input.BadInputException;

/**
 * All that one feed's source is made from.
 *
 * @param directory where the config file lies
 */
public record FeedSetup(
    Path directory,
    ArrivalsConfig config,
    FeedConfig feed,
    ModelLibrary library,
    ServiceClock clock,
    MeterRegistry meters) {

  /** A cycle runs as often as the most frequent endpoint is polled. */
  public Duration period() {
    return listEndpoints().values().stream()
        .map(Endpoint::frequency)
        .min(Comparator.naturalOrder())
        .orElse(
            config.kafka() instanceof KafkaConfig kafka
                ? kafka.frequency()
                : Duration.ofSeconds(15));
  }

  /** By their keys in the config. */
  public Map<String, Endpoint> listEndpoints() {
    Map<String, Endpoint> endpoints = new LinkedHashMap<>();
    Optional.ofNullable(feed.vehiclePositions())
        .ifPresent(endpoint -> endpoints.put("vehiclePositions", endpoint));
    Optional.ofNullable(feed.tripUpdates())
        .ifPresent(endpoint -> endpoints.put("tripUpdates", endpoint));
    return endpoints;
  }

  BadInputException complaint(String place, String cause) {
    return new BadInputException(
        directory.resolve(ArrivalsConfig.FILE_NAME) + ": " + place + ": " + cause);
  }

  /** This feed's place in the config file. */
  String place() {
    return "feeds[" + config.feeds().indexOf(feed) + "]";
  }
}
