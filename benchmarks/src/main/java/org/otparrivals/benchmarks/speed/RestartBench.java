package org.otparrivals.benchmarks.speed;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.base.Splitter;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.net.URI;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.otparrivals.benchmarks.Bench;
import org.otparrivals.config.ArrivalsConfig;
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
@Command(
    name = "restart",
    description =
        "Times a start from a large history, from the saved state, and from a damaged one.")
public final class RestartBench implements Callable<Integer> {
  private static final int BATCH = 20_000;
  private static final int WARM_UP_CYCLES = 8;
  private static final int CYCLES = 12;

  @Spec private CommandSpec spec = CommandSpec.create();

  @Option(names = "--vehicles", description = "The simulated fleet (default: ${DEFAULT-VALUE}).")
  private int vehicles = 5000;

  @Option(names = "--days", description = "Days of history, up to 27 (default: ${DEFAULT-VALUE}).")
  private int days = 14;

  @Option(
      names = "--models",
      paramLabel = "DIR",
      description = "A bundle; without one the default set is trained on a simulated city.")
  private @Nullable Path bundle;

  /** Makes this process the server that is timed. */
  @Option(names = "--start-in", hidden = true)
  private @Nullable Path home;

  @Option(names = "--cycles", hidden = true)
  private int cycles;

  @Override
  public Integer call() throws Exception {
    if (vehicles < 1 || days < 1 || days > 27) {
      throw new BadInputException("needs a vehicle, and from 1 to 27 days");
    }
    spec.commandLine().getOut().println(home == null ? measure() : start(home));
    spec.commandLine().getOut().flush();
    return 0;
  }

  private ObjectNode measure() throws Exception {
    Path directory = Files.createTempDirectory("arrivals-restart");
    try {
      Path models = bundle == null ? FleetCity.train(directory.resolve("bundle")) : bundle;
      FleetCity.writeConfig(directory, models, URI.create("file:unread"), "");
      ObjectNode result = fillHistory(directory);
      ArrivalsConfig config = ArrivalsConfig.load(directory);
      Path state = config.historyFile(config.feeds().getFirst()).resolveSibling("state.bin");
      ObjectNode first = startChild(directory, WARM_UP_CYCLES + CYCLES);
      result.setAll(first);
      result.put("state_mb", Files.size(state) >> 20);
      ObjectNode quick = startChild(directory, WARM_UP_CYCLES + CYCLES);
      double seconds = quick.path("seconds").asDouble();
      result
          .put("saved_state_seconds", seconds)
          .put("saved_state_trips", quick.path("trips").asInt())
          .put(
              "saved_state_cycles", Timings.round(seconds / quick.path("cycle_seconds").asDouble()))
          .set("cycle_seconds", quick.get("cycle_seconds"));
      try (FileChannel file = FileChannel.open(state, StandardOpenOption.WRITE)) {
        file.truncate(file.size() / 2);
      }
      ObjectNode damaged = startChild(directory, 0);
      return result
          .put("damaged_state_seconds", damaged.path("seconds").asDouble())
          .put("damaged_state_trips", damaged.path("trips").asInt())
          .put("load", Timings.readLoad());
    } finally {
      MoreFiles.deleteRecursively(directory, RecursiveDeleteOption.ALLOW_INSECURE);
    }
  }

  /** A new JVM, so that no code is compiled yet and TensorFlow is not loaded. */
  private ObjectNode startChild(Path directory, int laterCycles) throws Exception {
    String options =
        "restart --vehicles %d --days %d --cycles %d --start-in"
            .formatted(vehicles, days, laterCycles);
    List<String> arguments = new ArrayList<>(Splitter.on(' ').splitToList(options));
    arguments.add(directory.toString());
    return ChildJvm.run(List.of("-Xmx4g"), Bench.class, arguments).lastLineAsJson();
  }

  /** From a timetable in memory to the first forecast; then the cycles that it is held against. */
  private ObjectNode start(Path directory) throws Exception {
    SimulatedCity city = buildCity(11);
    ArrivalsConfig config = ArrivalsConfig.load(directory);
    FileClock clock = new FileClock(directory.resolve("clock"));
    var setup =
        new FeedSetup(
            directory,
            config,
            config.feeds().getFirst(),
            new BundleLibrary(),
            clock,
            new SimpleMeterRegistry());
    ObjectNode result = JsonNodeFactory.instance.objectNode();
    byte[] firstMessage = poll(city, clock);
    long start = System.nanoTime();
    Duration cpuBefore = cpuTime();
    try (LiveSource source = new LiveSource(setup, city.timetable())) {
      result.put("trips", source.cycle(firstMessage).listTrips().size());
      result.put("seconds", Math.round((System.nanoTime() - start) / 1e8) / 10.0);
      result.put("cpu_seconds", cpuTime().minus(cpuBefore).toSeconds());
      result.set("problems", source.status().get("problems"));
      Timings later = new Timings();
      for (int cycle = 0; cycle < cycles; cycle++) {
        byte[] message = poll(city, clock);
        (cycle < WARM_UP_CYCLES ? new Timings() : later).time(() -> source.cycle(message));
      }
      return cycles == 0 ? result : result.put("cycle_seconds", Timings.round(later.median()));
    }
  }

  private static byte[] poll(SimulatedCity city, FileClock clock) throws IOException {
    clock.standAt(clock.seconds() + FleetCity.POLL_SECONDS);
    return city.vehiclePositions(clock.seconds());
  }

  private SimulatedCity buildCity(int lastHour) {
    return CityPlan.ofVehicles(vehicles).withHours(7, lastHour).build();
  }

  /** Each earlier day has the trips of two hours. Today has its reports too, until 09:00. */
  private ObjectNode fillHistory(Path directory) throws IOException {
    SimulatedCity city = buildCity(11);
    LocalDate today = city.firstDate().plusDays(days);
    long now = city.timetable().dayStart(today) + 9 * 3600;
    new FileClock(directory.resolve("clock")).standAt(now);
    ArrivalsConfig config = ArrivalsConfig.load(directory);
    try (HistoryStore history = HistoryStore.open(config.historyFile(config.feeds().getFirst()))) {
      fill(history, buildCity(9).visits(city.firstDate(), today.minusDays(1)), now);
      fill(history, city.visits(today, today), now);
      fill(history, city.positions(today, today), now);
      return JsonNodeFactory.instance
          .objectNode()
          .put("vehicles", vehicles)
          .put("visits", history.countVisits(0, now))
          .put("reports", history.countReports(0, now));
    }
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
