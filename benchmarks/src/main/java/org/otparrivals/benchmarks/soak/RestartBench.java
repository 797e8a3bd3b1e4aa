package org.otparrivals.benchmarks.soak;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.config.FeedConfig;
import org.otparrivals.history.HistoryStore;
import org.otparrivals.input.BadInputException;
import org.otparrivals.live.FeedSetup;
import org.otparrivals.live.LiveSource;
import org.otparrivals.observation.Observation;
import org.otparrivals.observation.ObservationSource;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.service.BundleLibrary;
import org.otparrivals.simulation.CityPlan;
import org.otparrivals.simulation.SimulatedCity;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** How long a server with a large history takes from its start to its first forecast. */
@Command(name = "restart", description = "Times the restore of learned state from a large history.")
public final class RestartBench implements Callable<Integer> {
  private static final int BATCH = 20_000;

  @Spec private CommandSpec spec = CommandSpec.create();

  @Option(names = "--vehicles", description = "The simulated fleet (default: ${DEFAULT-VALUE}).")
  private int vehicles = 5000;

  @Option(names = "--days", description = "Days of history, up to 27 (default: ${DEFAULT-VALUE}).")
  private int days = 14;

  @Option(names = "--models", paramLabel = "DIR", description = "A bundle to load and run as well.")
  private @Nullable Path bundle;

  @Override
  public Integer call() throws Exception {
    if (vehicles < 1 || days < 1 || days > 27) {
      throw new BadInputException("needs a vehicle, and from 1 to 27 days");
    }
    Path directory = Files.createTempDirectory("arrivals-restart");
    try {
      measure(directory, CityPlan.ofVehicles(vehicles).build());
    } finally {
      MoreFiles.deleteRecursively(directory, RecursiveDeleteOption.ALLOW_INSECURE);
    }
    return 0;
  }

  private void measure(Path directory, SimulatedCity city) throws Exception {
    var feed = JsonNodeFactory.instance.objectNode();
    feed.put("feedId", "city").put("gtfs", "unread").put("vehiclePositions", "file:unread");
    feed.put("bundle", bundle == null ? null : bundle.toAbsolutePath().toString());
    ArrivalsConfig config = ArrivalsConfig.parse("{ feeds: [" + feed + "] }", directory);
    FeedConfig own = config.feeds().getFirst();
    LocalDate today = city.firstDate().plusDays(days);
    long now = city.timetable().dayStart(today) + 9 * 3600;
    var result = JsonNodeFactory.instance.objectNode().put("vehicles", vehicles);
    try (HistoryStore history = HistoryStore.open(config.historyFile(own))) {
      fill(history, city.visits(city.firstDate(), today), now);
      fill(history, city.positions(today, today), now);
      result
          .put("visits", history.countVisits(0, now))
          .put("reports", history.countReports(0, now));
    }
    byte[] message = city.vehiclePositions(now);
    var setup =
        new FeedSetup(
            directory,
            config,
            own,
            new BundleLibrary(),
            new SoakClock(now),
            new SimpleMeterRegistry());
    long start = System.nanoTime();
    Duration cpuBefore = cpuTime();
    try (LiveSource source = new LiveSource(setup, city.timetable())) {
      result.put("trips", source.cycle(message).listTrips().size());
      result.put("seconds", Math.round((System.nanoTime() - start) / 1e8) / 10.0);
      result.put("cpu_seconds", cpuTime().minus(cpuBefore).toSeconds());
      result.set("problems", source.status().get("problems"));
    }
    spec.commandLine().getOut().println(result);
    spec.commandLine().getOut().flush();
  }

  private static Duration cpuTime() {
    return ProcessHandle.current().info().totalCpuDuration().orElse(Duration.ZERO);
  }

  private static void fill(HistoryStore history, ObservationSource source, long before) {
    List<Observation> reports = new ArrayList<>();
    List<StopVisit> visits = new ArrayList<>();
    source.read(
        observation -> {
          if (observation.time() >= before) {
            return;
          }
          if (observation instanceof StopVisit visit) {
            visits.add(visit);
          } else {
            reports.add(observation);
          }
          if (reports.size() + visits.size() == BATCH) {
            history.record(reports, visits);
            reports.clear();
            visits.clear();
          }
        },
        _ -> {});
    history.record(reports, visits);
  }
}
