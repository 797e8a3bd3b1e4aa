package org.otparrivals.benchmarks.transfers;

import java.util.Locale;
import org.otparrivals.simulation.CityPlan;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** Holding advice against fixed holds. */
@Command(
    name = "holding",
    description = "Compares holding advice with fixed holds in the simulated city.")
public final class HoldingBench implements Runnable {
  @Spec private CommandSpec spec = CommandSpec.create();

  @Override
  public void run() {
    HoldingTrial trial = new HoldingTrial(CityPlan.small().build(), 3);
    spec.commandLine().getOut().println("Simulated             connections  kept  mean delay s");
    print("no hold", trial.waitingUpTo(0));
    print("advice", trial.advised());
    for (int seconds : new int[] {30, 60, 90, 120, 150, 180}) {
      print("wait up to " + seconds + " s", trial.waitingUpTo(seconds));
    }
    print("always hold 60 s", trial.alwaysHolding(60));
  }

  private void print(String policy, HoldingTrial.Result result) {
    spec.commandLine()
        .getOut()
        .printf(
            Locale.ROOT,
            "%-21s %11d %5d %13.1f%n",
            policy,
            result.connections(),
            result.kept(),
            result.delaySeconds());
  }
}
