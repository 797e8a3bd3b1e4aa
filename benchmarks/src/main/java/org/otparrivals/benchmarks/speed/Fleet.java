package org.otparrivals.benchmarks.speed;

import com.fasterxml.jackson.databind.node.TextNode;
import io.micrometer.core.instrument.Metrics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.config.FeedConfig;
import org.otparrivals.forecast.Forecast;
import org.otparrivals.history.HistoryStore;
import org.otparrivals.live.FeedSetup;
import org.otparrivals.live.LiveSource;
import org.otparrivals.live.ManualSource;
import org.otparrivals.live.ServiceClock;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.plugin.hook.EmbeddedPlanner;
import org.otparrivals.service.BundleLibrary;
import org.otparrivals.simulation.CityPlan;
import org.otparrivals.simulation.DrivenTrip;
import org.otparrivals.simulation.SimulatedCity;

/** A simulated network in real OTP, with a live source whose clock moves one poll at a time. */
final class Fleet implements ServiceClock {
  static final String FEED = "fleet";
  static final int POLL_SECONDS = 15;

  private final Path directory;
  private final SimulatedCity city;
  private final ManualSource shown;
  private final EmbeddedPlanner planner;
  private volatile long now;

  /** Starts OTP, which has no forecast yet. */
  Fleet(Path directory, int vehicles, Path bundle) throws IOException, InterruptedException {
    this.directory = directory;
    // Service goes on long enough that the trips of the next 90 minutes are all there to forecast.
    city =
        CityPlan.ofVehicles(vehicles)
            .withHours(7, 11)
            .withDates(LocalDate.of(2025, 3, 3), LocalDate.of(2025, 3, 3))
            .build();
    now = city.fullServiceAt(city.firstDate());
    Files.createDirectories(directory);
    city.writeGtfs(directory.resolve("gtfs.zip"));
    Files.writeString(
        directory.resolve("build-config.json"),
        """
        { "transitServiceStart": "2025-01-01", "transitServiceEnd": "2026-01-01",
          "transitFeeds": [ { "type": "gtfs", "feedId": "fleet", "source": "gtfs.zip" } ] }
        """);
    Files.writeString(
        directory.resolve("router-config.json"),
        "{ \"timetableUpdates\": { \"purgeExpiredData\": false } }");
    // The URL is never asked, and no model is shed, however long it takes.
    Files.writeString(
        directory.resolve(ArrivalsConfig.FILE_NAME),
        """
        { "forecast": { "modelBudget": "PT1H" }, "retraining": { "enabled": false },
          "feeds": [ { "feedId": "fleet", "gtfs": "gtfs.zip", "bundle": %s,
                       "vehiclePositions": { "url": "http://127.0.0.1:9/" } } ] }
        """
            .formatted(new TextNode(bundle.toAbsolutePath().toString())));
    shown = new ManualSource(FEED, city.timetable());
    planner = EmbeddedPlanner.start(directory, List.of(shown));
  }

  /** A source that has this morning's visits in its history. */
  LiveSource openSource() {
    ArrivalsConfig config = ArrivalsConfig.load(directory);
    FeedConfig feed = config.feeds().getFirst();
    try (HistoryStore history = HistoryStore.open(config.historyFile(feed))) {
      List<StopVisit> batch = new ArrayList<>();
      for (DrivenTrip trip : city.listDrivenTrips(city.firstDate())) {
        trip.listVisits().stream().filter(visit -> visit.time() <= now).forEach(batch::add);
        if (batch.size() > 100_000) {
          history.record(List.of(), batch);
          batch.clear();
        }
      }
      history.record(List.of(), batch);
    }
    return new LiveSource(
        new FeedSetup(directory, config, feed, new BundleLibrary(), this, Metrics.globalRegistry),
        city.timetable());
  }

  /** Moves the clock on and gives the feed's bytes at that time. */
  synchronized byte[] poll() {
    now += POLL_SECONDS;
    return city.vehiclePositions(now);
  }

  /** Returns once OTP routes on the forecast. */
  void publish(Forecast forecast) {
    shown.publish(forecast);
    planner.awaitPublished();
  }

  SimulatedCity city() {
    return city;
  }

  EmbeddedPlanner planner() {
    return planner;
  }

  @Override
  public long millis() {
    return 1000 * now;
  }

  @Override
  public void sleepUntil(long millis) {
    throw new UnsupportedOperationException("only a poll moves this clock");
  }
}
