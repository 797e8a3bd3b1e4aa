package org.otparrivals.benchmarks.speed;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.otparrivals.benchmarks.Bench;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The product's speed, each fleet in a JVM of its own. The last line is JSON. */
@Command(
    name = "speed",
    description = "Times networks, cycles and trip plans on a simulated network.")
public final class SpeedBench implements Callable<Integer> {
  /** The halves of the benchmark. */
  enum Part {
    CYCLES,
    PLANS
  }

  @Spec private CommandSpec spec = CommandSpec.create();

  @Option(
      names = "--models",
      paramLabel = "DIR",
      description = "A bundle; without one the default set is trained on a simulated city.")
  private @Nullable Path models;

  @Option(
      names = "--vehicles",
      split = ",",
      paramLabel = "N",
      description = "The fleets; plans are timed on the first (default: 5000,50000).")
  private List<Integer> fleets = List.of(5000, 50_000);

  @Option(
      names = "--heap",
      paramLabel = "SIZE",
      description = "The heap of OTP with the extension (default: ${DEFAULT-VALUE}).")
  private String heap = "6500m";

  @Option(names = "--plans", description = "How many plans to time (default: ${DEFAULT-VALUE}).")
  private int plans = 900;

  @Option(names = "--only", paramLabel = "PART", description = "cycles or plans.")
  private @Nullable Part only;

  @Override
  public Integer call() throws Exception {
    Path scratch = Files.createTempDirectory("arrivals-speed");
    try {
      Path bundle = models == null ? FleetCity.train(scratch.resolve("bundle")) : models;
      ObjectNode figures = JsonNodeFactory.instance.objectNode();
      if (only != Part.PLANS) {
        figures.setAll(NetworkSpeed.measure());
      }
      for (int vehicles : only == Part.PLANS ? List.<Integer>of() : fleets) {
        List<String> arguments =
            new ArrayList<>(
                List.of(
                    "fleet",
                    "--vehicles",
                    "" + vehicles,
                    "--models",
                    bundle.toString(),
                    scratch.resolve("fleet" + vehicles).toString()));
        if (vehicles == fleets.getFirst()) {
          arguments.add("--stock");
        }
        ChildJvm.Result fleet = ChildJvm.run(List.of("-Xmx" + heap), Bench.class, arguments);
        figures.setAll(fleet.lastLineAsJson());
        figures.put("peak_resident_mb_" + vehicles, fleet.peakResidentMegabytes());
      }
      if (only != Part.PLANS && fleets.size() > 1) {
        double first = figures.path("cycle_seconds_" + fleets.getFirst()).asDouble();
        double last = figures.path("cycle_seconds_" + fleets.getLast()).asDouble();
        figures.put("last_fleet_vs_first", Timings.round(last / first));
      }
      if (only != Part.CYCLES) {
        new PlanLatency(scratch.resolve("plans"), fleets.getFirst(), bundle, heap)
            .measure(plans, figures);
      }
      spec.commandLine().getOut().println(figures.put("load", Timings.readLoad()));
      return 0;
    } finally {
      MoreFiles.deleteRecursively(scratch, RecursiveDeleteOption.ALLOW_INSECURE);
    }
  }
}
