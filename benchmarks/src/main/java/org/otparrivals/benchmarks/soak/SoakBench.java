package org.otparrivals.benchmarks.soak;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import io.micrometer.core.instrument.Metrics;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.config.FeedConfig;
import org.otparrivals.engine.EngineSettings;
import org.otparrivals.input.BadInputException;
import org.otparrivals.live.BackgroundSource;
import org.otparrivals.live.FeedSetup;
import org.otparrivals.live.ForecastSources;
import org.otparrivals.pipeline.Choice;
import org.otparrivals.pipeline.ModelRegistry;
import org.otparrivals.pipeline.Pipeline;
import org.otparrivals.pipeline.TrainingData;
import org.otparrivals.plugin.hook.EmbeddedPlanner;
import org.otparrivals.retraining.Attempt;
import org.otparrivals.retraining.BundleShelf;
import org.otparrivals.retraining.CappedProcess;
import org.otparrivals.service.BundleLibrary;
import org.otparrivals.simulation.CityPlan;
import org.otparrivals.simulation.SimulatedCity;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Weeks of a simulated city through real OTP, on a clock that never waits. */
@Command(
    name = "soak",
    description =
        "Runs simulated days through real OTP, with faults, retraining and plan requests.")
public final class SoakBench implements Callable<Integer> {
  static final int RETENTION_DAYS = 7;
  private static final int DAYS_BEFORE = 3;
  private static final int SETTLING_DAYS = 2;
  private static final double MOST_GROWTH = 1.1;

  @Spec private CommandSpec spec = CommandSpec.create();

  @Option(names = "--days", description = "How many, from 3 to 24 (default: ${DEFAULT-VALUE}).")
  private int days = 14;

  private final SimulatedCity city = CityPlan.tiny().build();
  private final List<Long> heapMegabytes = new ArrayList<>();
  private final List<Long> residentMegabytes = new ArrayList<>();

  @Override
  public Integer call() throws Exception {
    if (days < 3 || days > 24) {
      throw new BadInputException("--days must be from 3 to 24, not " + days);
    }
    Path directory = Files.createTempDirectory("arrivals-soak");
    try (SoakFeed feed = new SoakFeed(city)) {
      writeFiles(directory, feed);
      ObjectNode result = run(directory, feed);
      print(result.toString());
      return result.get("passed").asBoolean() ? 0 : 1;
    } finally {
      MoreFiles.deleteRecursively(directory, RecursiveDeleteOption.ALLOW_INSECURE);
    }
  }

  private ObjectNode run(Path directory, SoakFeed feed) throws Exception {
    ArrivalsConfig config = ArrivalsConfig.load(directory);
    FeedConfig own = config.feeds().getFirst();
    LocalDate first = city.firstDate().plusDays(DAYS_BEFORE);
    SoakClock clock = new SoakClock(city.timetable().dayStart(first) + 5 * 3600);
    var setup =
        new FeedSetup(directory, config, own, new BundleLibrary(), clock, Metrics.globalRegistry);
    try (BackgroundSource source = ForecastSources.create(setup, null)) {
      feed.follow(clock);
      EmbeddedPlanner planner = EmbeddedPlanner.start(directory, List.of(source));
      SoakDay day = new SoakDay(clock, source, new InjectedFaults(clock, feed, config, own));
      long visits = 0;
      long lost = 0;
      print(
          "day         plans  failed  visits  lost  heap MB  resident MB  bundle      last night");
      try (SoakRider rider = new SoakRider(planner.url("/otp/gtfs/v1"), city.timetable(), clock)) {
        rider.warmUp();
        for (LocalDate date : first.datesUntil(first.plusDays(days)).toList()) {
          day.run(date);
          SoakFeed.Audit audit = feed.audit(config.historyFile(own), date);
          visits += audit.visits();
          lost += audit.lost();
          measureMemory();
          print(
              String.format(
                  Locale.ROOT,
                  "%s %6d %7d %7d %5d %8d %12d  %-10s  %s",
                  date,
                  rider.plans(),
                  rider.failed(),
                  audit.visits(),
                  audit.lost(),
                  heapMegabytes.getLast(),
                  residentMegabytes.getLast(),
                  source.status().at("/bundle/name").asText("none"),
                  source.status().at("/retraining/last/result").asText()
                      + " "
                      + source.status().at("/retraining/last/reason").asText()));
        }
        ObjectNode result = JsonNodeFactory.instance.objectNode().put("days", days);
        result.put("plans", rider.plans()).put("plans_on_our_times", rider.realtime());
        result.put("failed_plans", rider.failed()).put("visits", visits).put("lost_visits", lost);
        result.put("planner_faults", rider.countPlannerFaults());
        day.describe(result);
        return judge(result, BundleShelf.of(config, own).read().attempts());
      }
    }
  }

  private ObjectNode judge(ObjectNode result, List<Attempt> nights) {
    for (Attempt.Result kind : Attempt.Result.values()) {
      result.put(
          "bundles_" + kind, nights.stream().filter(night -> night.result() == kind).count());
    }
    result.put("heap_growth", growth(heapMegabytes));
    result.put("resident_growth", growth(residentMegabytes));
    boolean passed =
        Stream.of(
                    "failed_plans",
                    "lost_visits",
                    "planner_faults",
                    "faults_unnoticed",
                    "faults_unmended",
                    "bundles_failed")
                .allMatch(key -> result.get(key).asLong() == 0)
            && Stream.of("plans_on_our_times", "visits", "bundles_promoted", "bundles_rejected")
                .allMatch(key -> result.get(key).asLong() > 0)
            && Math.max(growth(heapMegabytes), growth(residentMegabytes)) <= MOST_GROWTH;
    return result.put("passed", passed);
  }

  /** The largest later day's over the second's; 0 where the system does not tell. */
  private static double growth(List<Long> megabytes) {
    long settled = Math.max(1, megabytes.get(SETTLING_DAYS - 1));
    long most = Collections.max(megabytes.subList(SETTLING_DAYS, megabytes.size()));
    return Math.round(1000.0 * most / settled) / 1000.0;
  }

  private void measureMemory() throws InterruptedException {
    ManagementFactory.getMemoryMXBean().gc();
    heapMegabytes.add(ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() >> 20);
    // The collector gives freed memory back in the background.
    Thread.sleep(1000);
    residentMegabytes.add(CappedProcess.residentMegabytes(ProcessHandle.current().pid()));
  }

  private void writeFiles(Path directory, SoakFeed feed) throws IOException {
    city.writeGtfs(directory.resolve("gtfs.zip"));
    Files.writeString(
        directory.resolve("build-config.json"),
        """
        { transitServiceStart: "2025-01-01", transitFeeds: [ { type: "gtfs", feedId: "city", source: "gtfs.zip" } ] }
        """);
    Files.writeString(
        directory.resolve("router-config.json"),
        "{ timetableUpdates: { purgeExpiredData: false } }");
    Files.writeString(
        directory.resolve(ArrivalsConfig.FILE_NAME),
        """
        { feeds: [ { feedId: "city", gtfs: "gtfs.zip", bundle: "bundle",
                     vehiclePositions: { url: "%s", frequency: "30s", timeout: "5s" } } ],
          history: { retention: "%2$dd", reportRetention: "%2$dd" } }
        """
            .formatted(feed.url(), RETENTION_DAYS));
    // Retraining takes these short schedules over. The first bundle knows another kind of traffic.
    SimulatedCity before =
        city.plan()
            .withSeed(2)
            .withLinkScale((_, _, seconds) -> 1 + seconds % 1800 / 900.0)
            .build();
    Pipeline.train(
        TrainingData.of(
            city.timetable(),
            before.positions(city.firstDate(), city.firstDate().plusDays(DAYS_BEFORE - 1))),
        ModelRegistry.choose(List.of("arrivalnet-cnn", EngineSettings.STACKING)).stream()
            .<Choice<?>>map(choice -> choice.with("steps", "60").with("batch", "64"))
            .toList(),
        directory.resolve("bundle"),
        (_, _, _) -> {});
  }

  private void print(String line) {
    spec.commandLine().getOut().println(line);
    spec.commandLine().getOut().flush();
  }
}
