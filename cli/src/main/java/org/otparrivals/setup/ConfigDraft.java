package org.otparrivals.setup;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.otparrivals.input.BadInputException;

/** Works out {@code arrivals-config.json} from an OTP folder and what the user adds to it. */
public final class ConfigDraft {
  private static final String POSITIONS = "vehiclePositions";
  private static final String TRIP_UPDATES = "tripUpdates";
  private static final Map<String, String> KEYS_BY_UPDATER =
      Map.of("vehicle-positions", POSITIONS, "stop-time-updater", TRIP_UPDATES);

  /** What OTP calls the first feed that has no id of its own. */
  private static final String FIRST_GENERATED_ID = "1";

  /** What the user says of one feed; the GTFS is an absolute path or a URL. */
  public record Given(
      @Nullable String feedId,
      @Nullable String gtfs,
      @Nullable String positions,
      @Nullable String tripUpdates) {}

  private final OtpFolder folder;
  private final Consumer<String> notes;
  private final Map<String, ObjectNode> endpointsByFeed = new LinkedHashMap<>();
  private final List<OtpFolder.GtfsSource> sources;

  public ConfigDraft(OtpFolder folder, Consumer<String> notes) {
    this.folder = folder;
    this.notes = notes;
    sources = new ArrayList<>(folder.listGtfsSources());
  }

  /** The {@code feeds} of the config. A GTFS that is given by URL is downloaded. */
  public ArrayNode listFeeds(Given given) {
    folder.listUpdaters().forEach(this::addUpdater);
    if (!given.equals(new Given(null, null, null, null))) {
      add(given);
    }
    endpointsByFeed.values().removeIf(ObjectNode::isEmpty);
    if (endpointsByFeed.isEmpty()) {
      throw new BadInputException(
          folder.routerConfig()
              + ": no vehicle-positions or stop-time-updater to take a feed from;"
              + " give --positions URL or --trip-updates URL");
    }
    ArrayNode feeds = JsonNodeFactory.instance.arrayNode();
    endpointsByFeed.forEach(
        (id, endpoints) ->
            findGtfs(id)
                .ifPresentOrElse(
                    gtfs ->
                        feeds
                            .addObject()
                            .put("feedId", id)
                            .put("gtfs", onDisk(id, gtfs))
                            .setAll(endpoints),
                    () ->
                        notes.accept(
                            "Left out feed " + id + ": cannot tell which GTFS is its own.")));
    if (feeds.isEmpty()) {
      throw new BadInputException(
          folder.directory() + ": no GTFS found for the realtime feeds; give --gtfs FILE or URL");
    }
    return feeds;
  }

  private void addUpdater(JsonNode updater) {
    String type = updater.path("type").asText().toLowerCase(Locale.ROOT).replace('_', '-');
    String key = KEYS_BY_UPDATER.get(type);
    if (key == null) {
      if (type.matches("mqtt.*|siri.*et.*")) {
        notes.accept("Passed over " + type + ": only polled GTFS-Realtime can be read.");
      }
      return;
    }
    if (!updater.hasNonNull("feedId") || !updater.hasNonNull("url")) {
      throw new BadInputException(folder.routerConfig() + ": a " + type + " lacks feedId or url");
    }
    String id = updater.path("feedId").asText();
    if (endpointsOf(id).has(key)) {
      notes.accept("Feed " + id + " has more than one " + type + "; took the first.");
    } else {
      endpointsOf(id)
          .set(key, updater.<ObjectNode>deepCopy().retain("url", "frequency", "headers"));
    }
  }

  private void add(Given given) {
    OtpFolder.GtfsSource gtfs =
        given.gtfs == null ? null : folder.describe(onDisk("timetable", given.gtfs), null);
    String id = given.feedId != null ? given.feedId : onlyFeedId(gtfs);
    if (gtfs != null) {
      sources.addFirst(new OtpFolder.GtfsSource(gtfs.location(), id));
    }
    if (given.positions != null) {
      endpointsOf(id).putObject(POSITIONS).put("url", given.positions);
    }
    if (given.tripUpdates != null) {
      endpointsOf(id).putObject(TRIP_UPDATES).put("url", given.tripUpdates);
    }
  }

  private String onlyFeedId(OtpFolder.@Nullable GtfsSource given) {
    Set<String> ids = new TreeSet<>(endpointsByFeed.keySet());
    sources.stream().map(OtpFolder.GtfsSource::feedId).filter(Objects::nonNull).forEach(ids::add);
    if (ids.size() > 1 || sources.size() > 1) {
      throw new BadInputException(
          folder.directory()
              + ": has several feeds; say which with --feed-id"
              + (ids.isEmpty() ? "" : " " + ids));
    }
    if (!ids.isEmpty()) {
      return ids.iterator().next();
    }
    if (given != null && given.feedId() != null) {
      return given.feedId();
    }
    notes.accept("No feed id is stated, so took " + FIRST_GENERATED_ID + ", as OTP does.");
    return FIRST_GENERATED_ID;
  }

  private Optional<String> findGtfs(String id) {
    List<OtpFolder.GtfsSource> unclaimed =
        sources.stream().filter(source -> source.feedId() == null).toList();
    long unmatched =
        endpointsByFeed.keySet().stream().filter(other -> findNamed(other).isEmpty()).count();
    return findNamed(id)
        .or(
            () ->
                unclaimed.size() == 1 && unmatched == 1
                    ? Optional.of(unclaimed.getFirst())
                    : Optional.empty())
        .map(OtpFolder.GtfsSource::location);
  }

  private Optional<OtpFolder.GtfsSource> findNamed(String id) {
    return sources.stream().filter(source -> id.equals(source.feedId())).findFirst();
  }

  private String onDisk(String name, String location) {
    if (!OtpFolder.isUrl(location)) {
      return location;
    }
    String copy = GtfsDownload.save(location, folder.directory(), name);
    notes.accept("Downloaded the GTFS to " + copy + ". Replace it whenever you rebuild the graph.");
    return copy;
  }

  private ObjectNode endpointsOf(String id) {
    return endpointsByFeed.computeIfAbsent(id, _ -> JsonNodeFactory.instance.objectNode());
  }
}
