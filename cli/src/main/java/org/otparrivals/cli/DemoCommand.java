package org.otparrivals.cli;

import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.apache.commons.io.FileUtils;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.demo.DemoCity;
import org.otparrivals.demo.DemoFeed;
import org.otparrivals.demo.DemoJourney;
import org.otparrivals.demo.DemoPlanner;
import org.otparrivals.pipeline.Choice;
import org.otparrivals.pipeline.ModelRegistry;
import org.otparrivals.pipeline.Pipeline;
import org.otparrivals.pipeline.TrainingData;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The whole product on a simulated city, with nothing to prepare. */
@Command(
    name = "demo",
    description =
        "Simulates a city, trains on its history, and serves it with OpenTripPlanner until stopped.")
final class DemoCommand implements Callable<Integer> {
  /** Fewer models and far fewer steps than for a real city, so that the demo starts soon. */
  private static final Map<String, String> STEPS_BY_MODEL =
      Map.of("arrivalnet-cnn", "150", "stacking", "400");

  @Spec private CommandSpec spec = CommandSpec.create();

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "OTP's port on loopback; 0 takes any free one (default: ${DEFAULT-VALUE}).")
  private int port = 8080;

  @Override
  public Integer call() throws IOException, InterruptedException {
    DemoPlanner.requireFree(port);
    PrintWriter out = spec.commandLine().getOut();
    PrintWriter err = spec.commandLine().getErr();
    Path folder = Files.createTempDirectory("otp-arrivals-demo-");
    Runtime.getRuntime().addShutdownHook(new Thread(() -> deleteAfterPlanner(folder)));

    err.println("Simulating a small city and ten days of its buses. None of it is real data.");
    DemoCity city = new DemoCity(ZonedDateTime.now(ZoneId.systemDefault()));
    try (DemoFeed feed = new DemoFeed(city.city())) {
      ArrivalsConfig config = city.write(folder, feed.url());
      train(
          city.trainingData(folder, config),
          Objects.requireNonNull(config.feeds().getFirst().bundle()));
      city.recordHistory(config, Instant.now());

      err.println("Starting OpenTripPlanner.");
      DemoPlanner planner = DemoPlanner.start(folder, DemoPlanner.requireFree(port));
      DemoJourney.print(city, planner, out);
      out.println();
      out.println("Operator's page:  " + planner.url("arrivals/"));
      out.println("GraphQL API:      " + planner.url("gtfs/v1"));
      out.println(
          "GTFS-Realtime:    " + planner.url("arrivals/" + DemoCity.FEED_ID + "/trip-updates.pb"));
      out.println("Config and data:  " + folder + " (removed at the end)");
      out.println("Serving until you press Ctrl-C.");
      out.flush();
      planner.serveUntilStopped();
    }
    return 0;
  }

  private static void train(TrainingData data, Path bundle) {
    List<Choice<?>> choices =
        ModelRegistry.choose(List.of("arrivalnet-cnn", "calendar", "stacking")).stream()
            .<Choice<?>>map(
                choice ->
                    STEPS_BY_MODEL.containsKey(choice.name())
                        ? choice.with("steps", STEPS_BY_MODEL.get(choice.name()))
                        : choice)
            .toList();
    try (TrainingBars bars = new TrainingBars()) {
      Pipeline.train(data, choices, bundle, bars);
    }
  }

  /** Shutdown hooks run side by side, and in OTP's the feed writes its last files. */
  private static void deleteAfterPlanner(Path folder) {
    Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(500));
    Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().contains("server-shutdown"))
        .forEach(thread -> Uninterruptibles.joinUninterruptibly(thread, Duration.ofSeconds(30)));
    FileUtils.deleteQuietly(folder.toFile());
  }
}
