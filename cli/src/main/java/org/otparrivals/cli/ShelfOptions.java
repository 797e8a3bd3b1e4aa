package org.otparrivals.cli;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.input.BadInputException;
import org.otparrivals.retraining.BundleShelf;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * The options that say which server's model store, and which feed's, a {@code models} command is
 * about.
 */
final class ShelfOptions {
  @Parameters(
      index = "0",
      paramLabel = "DIR",
      description = "The folder that OTP or arrivals serve is started with.")
  private Path directory = Path.of("");

  @Option(names = "--feed", paramLabel = "ID", description = "The feed, if there are several.")
  private @Nullable String feedId;

  /** By feed id. */
  Map<String, BundleShelf> listShelves() {
    ArrivalsConfig config = ArrivalsConfig.loadAsUsed(directory);
    Map<String, BundleShelf> shelves = new LinkedHashMap<>();
    config.feeds().forEach(feed -> shelves.put(feed.feedId(), BundleShelf.of(config, feed)));
    if (feedId != null && !shelves.containsKey(feedId)) {
      throw new BadInputException("--feed " + feedId + ": the config has only " + shelves.keySet());
    }
    shelves.keySet().removeIf(id -> feedId != null && !id.equals(feedId));
    return shelves;
  }

  BundleShelf getShelf() {
    Map<String, BundleShelf> shelves = listShelves();
    if (shelves.size() > 1) {
      throw new BadInputException("--feed must name one of " + shelves.keySet());
    }
    return shelves.values().iterator().next();
  }
}
