package org.otparrivals.cli;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.otparrivals.service.BundleLibrary;
import org.otparrivals.setup.Checkup;
import org.otparrivals.setup.Findings;
import org.otparrivals.setup.OtpFolder;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Says what would keep a folder from serving predictions. */
@Command(
    name = "doctor",
    description =
        "Checks Java, OTP, the config, the GTFS against the graph, each feed, the device and the bundle. Exits 1 if any fails.")
final class DoctorCommand implements Callable<Integer> {
  @Spec private CommandSpec spec = CommandSpec.create();

  @Parameters(paramLabel = "DIR", description = "The folder that OTP is started with.")
  private Path directory = Path.of("");

  @Option(
      names = "--graph",
      paramLabel = "FILE",
      description =
          "The saved graph (default: graph.obj in DIR). Reading it takes as much memory as OTP does.")
  private @Nullable Path graph;

  @Override
  public Integer call() {
    Findings findings = new Findings(spec.commandLine().getOut());
    new Checkup(new OtpFolder(directory), new BundleLibrary(), findings)
        .run(graph == null ? directory.resolve("graph.obj") : graph);
    return findings.conclude() ? ExitCode.OK : ExitCode.SOFTWARE;
  }
}
