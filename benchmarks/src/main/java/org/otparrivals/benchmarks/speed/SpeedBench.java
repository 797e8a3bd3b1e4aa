package org.otparrivals.benchmarks.speed;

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
import org.otparrivals.cli.TrainingBars;
import org.otparrivals.pipeline.Choice;
import org.otparrivals.pipeline.ModelRegistry;
import org.otparrivals.pipeline.Pipeline;
import org.otparrivals.pipeline.TrainingData;
import org.otparrivals.simulation.CityPlan;
import org.otparrivals.simulation.SimulatedCity;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The product's speed, each fleet in a JVM of its own. The last line is JSON. */
@Command(
    name = "speed",
    description = "Times networks, cycles and trip plans on a simulated network.")
public final class SpeedBench implements Callable<Integer> {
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

  @Override
  public Integer call() throws Exception {
    Path scratch = Files.createTempDirectory("arrivals-speed");
    try {
      Path bundle = models == null ? train(scratch.resolve("bundle")) : models;
      ObjectNode figures = NetworkSpeed.measure();
      for (int vehicles : fleets) {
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
          arguments.add("--plans");
        }
        ChildJvm.Result fleet = ChildJvm.run(List.of("-Xmx" + heap), Bench.class, arguments);
        figures.setAll(fleet.lastLineAsJson());
        figures.put("peak_resident_mb_" + vehicles, fleet.peakResidentMegabytes());
      }
      spec.commandLine().getOut().println(figures);
      return 0;
    } finally {
      MoreFiles.deleteRecursively(scratch, RecursiveDeleteOption.ALLOW_INSECURE);
    }
  }

  /** Fewer steps than usual: the networks' sizes decide their speed, not their weights. */
  private static Path train(Path bundle) {
    SimulatedCity city = CityPlan.tiny().withRoutes(2, 40).build();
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
