package org.otparrivals.benchmarks.speed;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.otparrivals.cli.ArrivalsCommand;
import org.otparrivals.pipeline.ModelRegistry;
import org.otparrivals.simulation.CityPlan;
import org.otparrivals.simulation.SimulatedCity;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The peak memory of {@code arrivals train} on a simulated history, and on ten times as much. */
@Command(
    name = "training-memory",
    description = "Compares the memory of training on a history and on ten times as much.")
public final class TrainingMemoryBench implements Callable<Integer> {
  @Spec private CommandSpec spec = CommandSpec.create();

  @Option(names = "--days", description = "The shorter history (default: ${DEFAULT-VALUE}).")
  private int days = 7;

  @Override
  public Integer call() throws IOException, InterruptedException {
    long shorter = peakMegabytes(days);
    long longer = peakMegabytes(10 * days);
    spec.commandLine()
        .getOut()
        .println(
            JsonNodeFactory.instance
                .objectNode()
                .put("peak_resident_mb", shorter)
                .put("peak_resident_mb_tenfold", longer)
                .put("ratio", Timings.round(longer / (double) shorter)));
    return 0;
  }

  private static long peakMegabytes(int dayCount) throws IOException, InterruptedException {
    CityPlan plan = CityPlan.small().withRoutes(4, 40).withReporting(30, 6);
    LocalDate first = plan.service().firstDate();
    LocalDate last = first.plusDays(dayCount - 1);
    SimulatedCity city = plan.withDates(first, last).build();
    Path scratch = Files.createTempDirectory("arrivals-memory");
    try {
      Path gtfs = scratch.resolve("gtfs.zip");
      Path history = scratch.resolve("positions.csv");
      city.writeGtfs(gtfs);
      city.writeVehicleLocations(history, first, last);
      List<String> arguments =
          new ArrayList<>(
              List.of(
                  "train",
                  "--gtfs",
                  "" + gtfs,
                  "--history",
                  "" + history,
                  "--out",
                  "" + scratch.resolve("bundle")));
      // Every step takes the same memory, so a few are enough.
      ModelRegistry.listDefaultNames()
          .forEach(name -> arguments.addAll(List.of("--set", name + ".steps=100")));
      return ChildJvm.run(List.of("-Xmx4g", "-XX:+UseParallelGC"), ArrivalsCommand.class, arguments)
          .peakResidentMegabytes();
    } finally {
      MoreFiles.deleteRecursively(scratch, RecursiveDeleteOption.ALLOW_INSECURE);
    }
  }
}
