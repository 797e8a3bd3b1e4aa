package org.otparrivals.cli;

import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.config.Endpoint;
import org.otparrivals.config.FeedConfig;
import org.otparrivals.input.BadInputException;
import picocli.CommandLine.Option;

/** The live feeds to poll, from URLs or from a config. No message repeats a URL or a header. */
final class FeedOptions {
  private static final String POSITIONS = "vehicle-positions";
  private static final String UPDATES = "trip-updates";
  private static final Duration TIMEOUT = Duration.ofSeconds(10);
  private static final Duration MOST_OFTEN = Duration.ofMillis(100);

  @Option(names = "--" + POSITIONS, paramLabel = "URL", description = "The VehiclePositions feed.")
  private @Nullable String positions;

  @Option(names = "--" + UPDATES, paramLabel = "URL", description = "The TripUpdates feed.")
  private @Nullable String updates;

  @Option(
      names = "--header",
      paramLabel = "'NAME: VALUE'",
      description = "An HTTP header for those URLs, such as an API key.")
  private List<String> headers = new ArrayList<>();

  @Option(
      names = "--frequency",
      paramLabel = "DURATION",
      description = "How often to poll those URLs (default: ${DEFAULT-VALUE}).")
  private Duration frequency = Duration.ofSeconds(15);

  @Option(
      names = "--config",
      paramLabel = "DIR",
      description = "Poll what the arrivals-config.json in this folder says, instead.")
  private @Nullable Path configFolder;

  @Option(
      names = "--feed",
      paramLabel = "ID",
      description = "The config's feed, if it has several.")
  private @Nullable String feedId;

  /** By the name of their kind; never empty. */
  Map<String, Endpoint> listEndpoints() {
    if ((configFolder == null) == (positions == null && updates == null)) {
      throw new BadInputException(
          "give --" + POSITIONS + " or --" + UPDATES + ", or else --config");
    }
    FeedConfig feed = configFolder == null ? null : chooseFeed(ArrivalsConfig.load(configFolder));
    Map<String, Endpoint> endpoints = new LinkedHashMap<>();
    endpoints.compute(
        POSITIONS, (name, _) -> feed != null ? feed.vehiclePositions() : endpoint(name, positions));
    endpoints.compute(
        UPDATES, (name, _) -> feed != null ? feed.tripUpdates() : endpoint(name, updates));
    if (endpoints.isEmpty()) {
      throw new BadInputException(
          configFolder + ": the feed has neither vehiclePositions nor tripUpdates");
    }
    return endpoints;
  }

  private FeedConfig chooseFeed(ArrivalsConfig config) {
    List<String> ids = config.feeds().stream().map(FeedConfig::feedId).toList();
    return Optional.ofNullable(feedId == null && ids.size() == 1 ? ids.getFirst() : feedId)
        .flatMap(config::findFeed)
        .orElseThrow(
            () -> new BadInputException("--feed must be one of " + String.join(", ", ids)));
  }

  private @Nullable Endpoint endpoint(String name, @Nullable String url) {
    if (url == null) {
      return null;
    }
    if (frequency.compareTo(MOST_OFTEN) < 0) {
      throw new BadInputException("--frequency must be at least " + MOST_OFTEN);
    }
    URI address =
        parseUrl(url)
            .orElseThrow(
                () -> new BadInputException("--" + name + " is not an http, https or file URL"));
    try {
      return new Endpoint(address, frequency, TIMEOUT, parseHeaders());
    } catch (IllegalArgumentException e) {
      throw new BadInputException("--header: " + e.getMessage(), e);
    }
  }

  private static Optional<URI> parseUrl(String text) {
    try {
      return text.matches("(https?://[^/]|file:/).*")
          ? Optional.of(new URI(text))
          : Optional.empty();
    } catch (URISyntaxException e) {
      return Optional.empty();
    }
  }

  private Map<String, String> parseHeaders() {
    Map<String, String> byName = new LinkedHashMap<>();
    for (String header : headers) {
      String[] parts = header.split(":", 2);
      if (parts.length < 2) {
        throw new BadInputException("--header needs a colon between the name and the value");
      }
      byName.put(parts[0].strip(), parts[1].strip());
    }
    return byName;
  }
}
