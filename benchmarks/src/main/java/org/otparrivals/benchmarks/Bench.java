package org.otparrivals.benchmarks;

import org.otparrivals.benchmarks.fuzz.FuzzBench;
import org.otparrivals.benchmarks.soak.SoakBench;
import org.otparrivals.benchmarks.speed.ClusterBench;
import org.otparrivals.benchmarks.speed.FleetBench;
import org.otparrivals.benchmarks.speed.RestartBench;
import org.otparrivals.benchmarks.speed.SpeedBench;
import org.otparrivals.benchmarks.speed.TrainingMemoryBench;
import org.otparrivals.benchmarks.transfers.HoldingBench;
import org.otparrivals.benchmarks.transfers.RidersBench;
import org.otparrivals.benchmarks.transfers.TransfersBench;
import org.otparrivals.cli.ArrivalsCommand;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** What {@code bin/bench} runs. Each benchmark is a subcommand. */
@Command(
    name = "bench",
    description = "Measures accuracy, speed and memory.",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    subcommands = {
      CommandLine.HelpCommand.class,
      HolidaysBench.class,
      SoakBench.class,
      RestartBench.class,
      FuzzBench.class,
      PapersBench.class,
      PredictorsBench.class,
      MembersBench.class,
      AblationBench.class,
      TrackingBench.class,
      TransfersBench.class,
      RidersBench.class,
      HoldingBench.class,
      SpeedBench.class,
      FleetBench.class,
      ClusterBench.class,
      TrainingMemoryBench.class,
      MoviaBench.class,
    })
public final class Bench {
  private Bench() {}

  public static void main(String[] args) {
    System.getProperties().putIfAbsent("logback.configurationFile", "arrivals-logback.xml");
    System.exit(ArrivalsCommand.commandLine(new Bench()).execute(args));
  }
}
