package org.otparrivals.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.config.FeedConfig;
import org.otparrivals.input.BadInputException;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A planner's folder, in place of the options that name a timetable and a history. */
final class PlannerFolder {
  @Parameters(
      arity = "0..1",
      paramLabel = "OTP_DIR",
      description =
          "The folder that OTP is started with, whose timetable and history stand in for --gtfs and --history.")
  private @Nullable Path directory;

  @Option(
      names = "--feed",
      paramLabel = "ID",
      description = "That folder's feed, if it has several.")
  private @Nullable String feedId;

  Path getTimetable() {
    ArrivalsConfig config = loadConfig("--gtfs");
    return config.timetableFile(chooseFeed(config));
  }

  Path getHistory() {
    ArrivalsConfig config = loadConfig("--history");
    return config.historyFile(chooseFeed(config));
  }

  private ArrivalsConfig loadConfig(String option) {
    if (directory == null) {
      throw new BadInputException("give " + option + ", or the folder that OTP is started with");
    }
    return ArrivalsConfig.loadAsUsed(directory);
  }

  private FeedConfig chooseFeed(ArrivalsConfig config) {
    List<String> ids = config.feeds().stream().map(FeedConfig::feedId).toList();
    return Optional.ofNullable(feedId == null && ids.size() == 1 ? ids.getFirst() : feedId)
        .flatMap(config::findFeed)
        .orElseThrow(
            () -> new BadInputException("--feed must be one of " + String.join(", ", ids)));
  }
}
