package org.otparrivals.live;

import com.google.common.collect.Comparators;
import io.micrometer.core.instrument.MeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.config.Endpoint;
import org.otparrivals.config.FeedConfig;
import org.otparrivals.config.KafkaConfig;
import org.otparrivals.input.BadInputException;
import org.otparrivals.polling.Relay;

/**
 * All that one feed's source is made from.
 *
 * @param directory where the config file lies
 * @param relays what the planner's own updaters hand over
 */
public record FeedSetup(
    Path directory,
    ArrivalsConfig config,
    FeedConfig feed,
    ModelLibrary library,
    ServiceClock clock,
    MeterRegistry meters,
    List<Relay> relays) {

  private static final Duration USUAL_PERIOD = Duration.ofSeconds(15);

  /** A stream's messages are gathered for this long. */
  private static final Duration STREAM_PERIOD = Duration.ofSeconds(5);

  public FeedSetup(
      Path directory,
      ArrivalsConfig config,
      FeedConfig feed,
      ModelLibrary library,
      ServiceClock clock,
      MeterRegistry meters) {
    this(directory, config, feed, library, clock, meters, List.of());
  }

  /** The same on OTP's updaters, whose polling the config's author may never have thought of. */
  public FeedSetup withRelays(List<Relay> given) {
    Duration slowest =
        given.stream().map(FeedSetup::periodOf).reduce(Duration.ZERO, Comparators::max);
    ArrivalsConfig patient = config.withForecast(config.forecast().forPollsEvery(slowest));
    return new FeedSetup(directory, patient, feed, library, clock, meters, List.copyOf(given));
  }

  /** A cycle runs as often as the most frequent endpoint is polled. */
  public Duration period() {
    return Stream.concat(
            listEndpoints().values().stream().map(Endpoint::frequency),
            relays.stream().map(relay -> Comparators.min(periodOf(relay), USUAL_PERIOD)))
        .min(Comparator.naturalOrder())
        .or(() -> Optional.ofNullable(config.kafka()).map(KafkaConfig::frequency))
        .orElse(USUAL_PERIOD);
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

  private static Duration periodOf(Relay relay) {
    return relay.findPeriod().orElse(STREAM_PERIOD);
  }
}
