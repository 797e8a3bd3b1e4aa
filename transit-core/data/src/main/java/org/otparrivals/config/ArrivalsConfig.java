package org.otparrivals.config;

import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The contents of {@code arrivals-config.json}. Paths are absolute once read. */
public record ArrivalsConfig(
    @Key("The GTFS feeds to forecast.") List<FeedConfig> feeds,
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
    if (feeds.isEmpty()) {
      throw new IllegalArgumentException("feeds must list at least one feed");
    }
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

  /** Reads text as if it were the file in that folder. */
  public static ArrivalsConfig parse(String json, Path directory) {
    return ConfigFile.parse(json, directory.resolve(FILE_NAME), ConfigFile.variables());
  }

  public Optional<FeedConfig> findFeed(String feedId) {
    return feeds.stream().filter(feed -> feed.feedId().equals(feedId)).findFirst();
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

  private Path folderOf(FeedConfig feed) {
    String name = URLEncoder.encode(feed.feedId(), StandardCharsets.UTF_8);
    return dataDirectory.resolve(name.replace(".", "%2E").replace("*", "%2A"));
  }
}
