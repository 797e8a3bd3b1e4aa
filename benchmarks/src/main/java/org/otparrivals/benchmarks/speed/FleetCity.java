package org.otparrivals.benchmarks.speed;

import com.fasterxml.jackson.databind.node.TextNode;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.otparrivals.cli.TrainingBars;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.config.FeedConfig;
import org.otparrivals.history.HistoryStore;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.pipeline.Choice;
import org.otparrivals.pipeline.ModelRegistry;
import org.otparrivals.pipeline.Pipeline;
import org.otparrivals.pipeline.TrainingData;
import org.otparrivals.simulation.CityPlan;
import org.otparrivals.simulation.DrivenTrip;
import org.otparrivals.simulation.SimulatedCity;

/** The simulated network of the speed benchmarks, and the files that OTP and we need for it. */
final class FleetCity {
  static final String FEED = "fleet";
  static final int POLL_SECONDS = 15;

  private FleetCity() {}

  /**
   * Service goes on long enough that the trips of the next 90 minutes are all there to forecast.
   */
  static SimulatedCity build(int vehicles) {
    return CityPlan.ofVehicles(vehicles)
        .withHours(7, 11)
        .withDates(LocalDate.of(2025, 3, 3), LocalDate.of(2025, 3, 3))
        .build();
  }

  /** {@code updaters} is the content of the list in OTP's router config. */
  static Path writeOtpFiles(SimulatedCity city, Path directory, String updaters)
      throws IOException {
    city.writeGtfs(Files.createDirectories(directory).resolve("gtfs.zip"));
    Files.writeString(
        directory.resolve("build-config.json"),
        """
        { "transitServiceStart": "2025-01-01", "transitServiceEnd": "2026-01-01",
          "transitFeeds": [ { "type": "gtfs", "feedId": "fleet", "source": "gtfs.zip" } ] }
        """);
    Files.writeString(
        directory.resolve("router-config.json"),
        "{ timetableUpdates: { purgeExpiredData: false }, updaters: [ %s ] }".formatted(updaters));
    return directory;
  }

  /**
   * No model is skipped, however long it takes. {@code sections} adds to the config's top level.
   */
  static void writeConfig(Path directory, @Nullable Path bundle, URI positions, String sections)
      throws IOException {
    Files.writeString(
        directory.resolve(ArrivalsConfig.FILE_NAME),
        """
        { forecast: { modelBudget: "PT1H" }, retraining: { enabled: false },
          feeds: [ { feedId: "fleet", gtfs: "gtfs.zip", bundle: %s, vehiclePositions: "%s" } ], %s }
        """
            .formatted(
                bundle == null ? "null" : new TextNode(bundle.toAbsolutePath().toString()),
                positions,
                sections));
  }

  /** Puts this morning's visits into the history of the folder's config. */
  static void writeMorning(SimulatedCity city, Path directory, long now) {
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
  }

  /**
   * Fewer steps than usual: the networks' sizes decide their speed, not their weights. Like any
   * large fleet, this city gives the forecaster enough examples to answer without {@code online}.
   */
  static Path train(Path bundle) {
    SimulatedCity city = CityPlan.tiny().withRoutes(6, 40).withHours(6, 18).build();
    List<Choice<?>> choices =
        ModelRegistry.choose(ModelRegistry.listDefaultNames()).stream()
            .<Choice<?>>map(choice -> choice.with("steps", "200"))
            .toList();
    try (TrainingBars bars = new TrainingBars()) {
      Pipeline.train(
          TrainingData.of(
              city.timetable(), city.positions(city.firstDate(), city.firstDate().plusDays(4))),
          choices,
          bundle,
          bars);
    }
    return bundle;
  }
}
