package org.otparrivals.setup;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.config.Endpoint;
import org.otparrivals.config.FeedConfig;
import org.otparrivals.input.BadInputException;

/** An entry of {@code router-config.json} from which a planner gives us positions or trip times. */
record OtpUpdater(String type, JsonNode entry) {
  private static final String POSITIONS = "vehicle-positions";
  private static final String TRIP_UPDATES = "stop-time-updater";
  private static final Set<String> TYPES =
      Set.of(
          POSITIONS,
          TRIP_UPDATES,
          "mqtt-gtfs-rt-updater",
          "siri-et-updater",
          "siri-et-lite",
          "siri-et-mqtt",
          "siri-et-google-pubsub-updater",
          "siri-azure-et-updater");

  static List<OtpUpdater> listIn(OtpFolder folder) {
    return folder.listUpdaters().stream()
        .map(
            entry ->
                new OtpUpdater(
                    entry.path("type").asText().toLowerCase(Locale.ROOT).replace('_', '-'), entry))
        .filter(updater -> TYPES.contains(updater.type()))
        .toList();
  }

  String feedId() {
    return OtpFolder.fill(entry.path("feedId").asText());
  }

  boolean serves(FeedConfig feed) {
    return feedId().equals(feed.feedId()) && feed.usesOtpUpdaters(type.equals(POSITIONS));
  }

  /** Empty unless it polls GTFS-Realtime. Asking any other source could disturb the planner's. */
  Optional<Endpoint> findEndpoint(Path directory) {
    if (!type.equals(POSITIONS) && !type.equals(TRIP_UPDATES)) {
      return Optional.empty();
    }
    ObjectNode config = JsonNodeFactory.instance.objectNode();
    config
        .putObject("feeds")
        .put("feedId", feedId())
        .set("tripUpdates", entry.<ObjectNode>deepCopy().retain("url", "headers"));
    try {
      return Optional.ofNullable(
          ArrivalsConfig.parse(config.toString(), directory).feeds().getFirst().tripUpdates());
    } catch (BadInputException e) {
      throw new BadInputException(
          "router-config.json: "
              + String.valueOf(e.getMessage()).replaceFirst(".*tripUpdates\\.?", ""),
          e);
    }
  }
}
