package org.otparrivals.config;

import java.io.IOException;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.otparrivals.input.BadInputException;

/** The contents of {@code arrivals-config.json}. Paths are absolute once read. */
public record ArrivalsConfig(
    @Key(
            "The feeds to forecast. Without it, every feed of OTP's graph that has a realtime updater.")
        List<FeedConfig> feeds,
    @Key(value = "`shadow` predicts and scores itself but changes no itinerary.", fallback = "live")
        Mode mode,
    @Key(
            value = "The folder for each feed's history and trained bundles.",
            fallback = "arrivals-data")
        Path dataDirectory,
    @Key("Region codes such as `DE-BY`, iCalendar files and CSV files that name rare days.")
        List<String> calendars,
    @Key("How forecasts are made.") ForecastConfig forecast,
    @Key("The trained models to run and to retrain. Without it, all that the bundle holds.")
        List<ModelConfig> models,
    @Key(value = "Where TensorFlow trains and runs the models.", fallback = "auto") Device device,
    @Key("Runs the models on a TensorFlow Serving server.") @Nullable ServingConfig serving,
    @Key("Takes the forecast from `arrivals serve` processes instead of making it.")
        @Nullable FollowConfig follow,
    @Key("What is recorded, and for how long.") HistoryConfig history,
    @Key("The nightly training.") RetrainingConfig retraining,
    @Key("Transfer warnings.") TransfersConfig transfers,
    @Key("Holding advice.") HoldingConfig holding,
    @Key("The operator's page and its routes.") OperatorConfig operator,
    @Key(
            "Shares the work between `arrivals serve` processes, and the forecast with planners, through Apache Kafka.")
        @Nullable KafkaConfig kafka) {
  public static final String FILE_NAME = "arrivals-config.json";

  private static final String SAVED_TIMETABLE = "timetable.zip";

  /** Whether riders get our times. */
  public enum Mode {
    LIVE,
    SHADOW
  }

  /** What TensorFlow runs on. */
  public enum Device {
    AUTO,
    CPU,
    GPU
  }

  public ArrivalsConfig {

    Set<String> ids = new HashSet<>();
    for (FeedConfig feed : feeds) {
      if (!ids.add(feed.feedId())) {
        throw new IllegalArgumentException("feeds lists the feedId " + feed.feedId() + " twice");
      }
    }
    if (kafka != null && follow != null) {
      throw new IllegalArgumentException("give either follow or kafka, not both");
    }
    if (kafka != null && !ids.containsAll(kafka.feedTopics().keySet())) {
      throw new IllegalArgumentException(
          "kafka.feedTopics names a feedId that feeds does not list");
    }
  }

  /** Without Kafka. */
  public ArrivalsConfig(
      List<FeedConfig> feeds,
      Mode mode,
      Path dataDirectory,
      List<String> calendars,
      ForecastConfig forecast,
      List<ModelConfig> models,
      Device device,
      @Nullable ServingConfig serving,
      @Nullable FollowConfig follow,
      HistoryConfig history,
      RetrainingConfig retraining,
      TransfersConfig transfers,
      HoldingConfig holding,
      OperatorConfig operator) {
    this(
        feeds,
        mode,
        dataDirectory,
        calendars,
        forecast,
        models,
        device,
        serving,
        follow,
        history,
        retraining,
        transfers,
        holding,
        operator,
        null);
  }

  /** Reads the file that lies in a folder, with the environment's variables and OTP's own. */
  public static ArrivalsConfig load(Path directory) {
    return ConfigFile.read(directory.resolve(FILE_NAME), ConfigFile.variables());
  }

  /** As {@link #load}, but a folder without the file has the defaults and no feeds. */
  public static ArrivalsConfig loadOrDefaults(Path directory) {
    // A broken link is a config that was meant to be there.
    return Files.notExists(directory.resolve(FILE_NAME), LinkOption.NOFOLLOW_LINKS)
        ? parse("{}", directory)
        : load(directory);
  }

  /**
   * The config as the planner in a folder last used it. If it names no feeds, they are those whose
   * timetables the planner has saved.
   */
  public static ArrivalsConfig loadAsUsed(Path directory) {
    ArrivalsConfig config = loadOrDefaults(directory);
    if (!config.feeds().isEmpty()) {
      return config;
    }
    List<String> saved = config.listSavedFeedIds();
    if (saved.isEmpty()) {
      throw new BadInputException(
          "%s: no %s names a feed, and no planner has saved a timetable in %s"
              .formatted(directory, FILE_NAME, config.dataDirectory()));
    }
    return config.withFeeds(saved);
  }

  /** Reads text as if it were the file in that folder. */
  public static ArrivalsConfig parse(String json, Path directory) {
    return ConfigFile.parse(json, directory.resolve(FILE_NAME), ConfigFile.variables());
  }

  public Optional<FeedConfig> findFeed(String feedId) {
    return feeds.stream().filter(feed -> feed.feedId().equals(feedId)).findFirst();
  }

  /** The same with these feeds, which take their timetables and realtime data from OTP. */
  public ArrivalsConfig withFeeds(List<String> feedIds) {
    return with(feedIds.stream().map(FeedConfig::ofPlanner).toList(), forecast);
  }

  public ArrivalsConfig withForecast(ForecastConfig other) {
    return with(feeds, other);
  }

  /** The feed's {@code gtfs}, or else where the planner saves its graph's timetable as GTFS. */
  public Path timetableFile(FeedConfig feed) {
    return Objects.requireNonNullElse(feed.gtfs(), folderOf(feed).resolve(SAVED_TIMETABLE));
  }

  /** The feeds whose timetables a planner has saved in the data folder. */
  public List<String> listSavedFeedIds() {
    if (!Files.isDirectory(dataDirectory)) {
      return List.of();
    }
    try (Stream<Path> folders = Files.list(dataDirectory)) {
      return folders
          .filter(folder -> Files.exists(folder.resolve(SAVED_TIMETABLE)))
          .map(
              folder ->
                  URLDecoder.decode(String.valueOf(folder.getFileName()), StandardCharsets.UTF_8))
          .sorted()
          .toList();
    } catch (IOException e) {
      throw new BadInputException(dataDirectory + ": cannot be read: " + e, e);
    }
  }

  public Path historyFile(FeedConfig feed) {
    return folderOf(feed).resolve("history.db");
  }

  /** Holds the bundles that retraining has made. */
  public Path shelfDirectory(FeedConfig feed) {
    return folderOf(feed).resolve("models");
  }

  /** A feed's own calendars, or else the common ones. */
  public List<String> calendarsOf(FeedConfig feed) {
    return feed.calendars().isEmpty() ? calendars : feed.calendars();
  }

  private ArrivalsConfig with(List<FeedConfig> otherFeeds, ForecastConfig otherForecast) {
    return new ArrivalsConfig(
        otherFeeds,
        mode,
        dataDirectory,
        calendars,
        otherForecast,
        models,
        device,
        serving,
        follow,
        history,
        retraining,
        transfers,
        holding,
        operator,
        kafka);
  }

  private Path folderOf(FeedConfig feed) {
    String name = URLEncoder.encode(feed.feedId(), StandardCharsets.UTF_8);
    return dataDirectory.resolve(name.replace(".", "%2E").replace("*", "%2A"));
  }
}
