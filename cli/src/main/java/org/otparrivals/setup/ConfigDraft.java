package org.otparrivals.setup;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Comparators;
import java.nio.file.Path;
import java.time.Duration;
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
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.config.Endpoint;
import org.otparrivals.config.ForecastConfig;
import org.otparrivals.input.BadInputException;

/** Works out {@code arrivals-config.json} from an OTP folder and what the user adds to it. */
public final class ConfigDraft {
  private static final String POSITIONS = "vehiclePositions";
  private static final String TRIP_UPDATES = "tripUpdates";
  private static final Map<String, String> KEYS_BY_UPDATER =
      Map.of("vehicle-positions", POSITIONS, "stop-time-updater", TRIP_UPDATES);

  /** What OTP calls the first feed that has no id of its own. */
  private static final String FIRST_GENERATED_ID = "1";

  /** How often OTP polls when an updater does not say. A provider's quota may rest on it. */
  private static final String OTP_FREQUENCY = "PT1M";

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
              + " give --positions URL or --trip-updates URL"
              + describeFound());
    }
    ArrayNode feeds = JsonNodeFactory.instance.arrayNode();
    List<OtpFolder.GtfsSource> unused = new ArrayList<>(sources);
    endpointsByFeed.forEach(
        (id, endpoints) -> {
          OtpFolder.GtfsSource gtfs = findGtfs(id).orElse(null);
          if (gtfs == null) {
            notes.accept("Left out feed " + id + ": cannot tell which GTFS is its own.");
            return;
          }
          unused.removeIf(
              other ->
                  id.equals(other.feedId())
                      || other.equals(gtfs)
                      || isSameFile(other.location(), gtfs.location()));
          String file = onDisk(id, gtfs.location());
          feeds.addObject().put("feedId", id).put("gtfs", file).setAll(endpoints);
          notes.accept("Feed " + id + " takes its timetable from " + file + ".");
        });
    if (feeds.isEmpty()) {
      throw new BadInputException(
          folder.directory()
              + ": no GTFS found for the realtime feeds; give --gtfs FILE or URL"
              + describeFound());
    }
    unused.forEach(
        gtfs ->
            notes.accept(
                "Left out "
                    + gtfs.name()
                    + ": no realtime feed is known for it, so it gets no forecasts."));
    findOtherZips().ifPresent(notes);
    return feeds;
  }

  /** The {@code forecast} section that feeds polled so seldom need; empty if the defaults do. */
  public static ObjectNode adaptToPolling(ArrivalsConfig config) {
    ForecastConfig patient =
        config
            .forecast()
            .forPollsEvery(
                config.feeds().stream()
                    .flatMap(feed -> Stream.of(feed.vehiclePositions(), feed.tripUpdates()))
                    .filter(Objects::nonNull)
                    .map(Endpoint::frequency)
                    .reduce(Duration.ZERO, Comparators::max));
    ObjectNode forecast = JsonNodeFactory.instance.objectNode();
    if (!patient.withdrawAfter().equals(config.forecast().withdrawAfter())) {
      forecast.put("withdrawAfter", patient.withdrawAfter().toString());
    }
    if (!patient.vehicleSilence().equals(config.forecast().vehicleSilence())) {
      forecast.put("vehicleSilence", patient.vehicleSilence().toString());
    }
    return forecast;
  }

  /** The end of a complaint: the timetables that OTP reads, and the folder's other zips. */
  private String describeFound() {
    String found =
        sources.stream().map(OtpFolder.GtfsSource::name).collect(Collectors.joining(", "));
    return (found.isEmpty() ? "" : ". Found " + found)
        + findOtherZips().map(". "::concat).orElse("");
  }

  private Optional<String> findOtherZips() {
    return folder.listZips().stream()
        .filter(zip -> sources.stream().noneMatch(gtfs -> isSameFile(gtfs.location(), zip)))
        .reduce((some, next) -> some + ", " + next)
        .map(
            zips ->
                "Passed over "
                    + zips
                    + ": OTP reads the transitFeeds of build-config.json, or else zips with gtfs in their names.");
  }

  private boolean isSameFile(String location, String other) {
    Path base = folder.directory().toAbsolutePath();
    return !OtpFolder.isUrl(location)
        && base.resolve(OtpFolder.fill(location))
            .normalize()
            .equals(base.resolve(OtpFolder.fill(other)).normalize());
  }

  private void addUpdater(JsonNode updater) {
    String type = updater.path("type").asText().toLowerCase(Locale.ROOT).replace('_', '-');
    String key = KEYS_BY_UPDATER.get(type);
    if (key == null) {
      if (type.matches("mqtt.*|siri.*et.*")) {
        notes.accept(
            "Passed over "
                + type
                + ": it is read only by a feed that names no URL of its own, or with no config at all.");
      }
      return;
    }
    if (!updater.hasNonNull("feedId") || !updater.hasNonNull("url")) {
      throw new BadInputException(folder.routerConfig() + ": a " + type + " lacks feedId or url");
    }
    String id = OtpFolder.fill(updater.path("feedId").asText());
    if (endpointsOf(id).has(key)) {
      notes.accept("Feed " + id + " has more than one " + type + "; took the first.");
    } else {
      ObjectNode endpoint = updater.<ObjectNode>deepCopy().retain("url", "frequency", "headers");
      if (!endpoint.hasNonNull("frequency")) {
        endpoint.put("frequency", OTP_FREQUENCY);
        notes.accept(
            "The %s of feed %s is polled once a minute, as OTP does; a shorter frequency gives better forecasts."
                .formatted(type, id));
      }
      endpointsOf(id).set(key, endpoint);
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
              + (ids.isEmpty() ? "" : " " + ids)
              + describeFound());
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

  private Optional<OtpFolder.GtfsSource> findGtfs(String id) {
    List<OtpFolder.GtfsSource> unclaimed =
        sources.stream().filter(source -> source.feedId() == null).toList();
    long unmatched =
        endpointsByFeed.keySet().stream().filter(other -> findNamed(other).isEmpty()).count();
    return findNamed(id)
        .or(
            () ->
                unclaimed.size() == 1 && unmatched == 1
                    ? Optional.of(unclaimed.getFirst())
                    : Optional.empty());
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
