package org.otparrivals.cli;

import java.io.UncheckedIOException;
import java.util.Objects;
import org.otparrivals.input.BadInputException;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The {@code arrivals} command. Exits 0, or 2 for bad usage or input, or 1 for anything else. */
@Command(
    name = "arrivals",
    description = "Arrival predictions and transfer warnings for OpenTripPlanner.",
    mixinStandardHelpOptions = true,
    versionProvider = ArrivalsCommand.Version.class,
    scope = CommandLine.ScopeType.INHERIT,
    subcommands = {
      DemoCommand.class,
      InitCommand.class,
      DoctorCommand.class,
      OtpCommand.class,
      ObserveCommand.class,
      WalkTimesCommand.class,
      TrainCommand.class,
      BacktestCommand.class,
      RecordCommand.class,
      ExportCommand.class,
      ServeCommand.class,
      ModelsCommand.class,
      CalendarCommand.class,
    })
public final class ArrivalsCommand {
  /** Reads the version from the jar's manifest. */
  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = ArrivalsCommand.class.getPackage().getImplementationVersion();
      return new String[] {"otp-arrivals " + Objects.requireNonNullElse(version, "(not packaged)")};
    }
  }

  private ArrivalsCommand() {}

  public static void main(String[] args) {
    // The planner keeps its own logging, which writes to standard output.
    if (args.length == 0 || !args[0].equals("otp")) {
      System.getProperties().putIfAbsent("logback.configurationFile", "arrivals-logback.xml");
    }
    try {
      System.exit(commandLine().execute(args));
    } catch (OutOfMemoryError e) {
      long megabytes = Runtime.getRuntime().maxMemory() >> 20;
      System.err.println(
          "Out of memory at " + megabytes + " MB of heap. Allow more, e.g. with JAVA_OPTS=-Xmx8g.");
      System.exit(CommandLine.ExitCode.SOFTWARE);
    }
  }

  /** The command, ready to execute; tests redirect its output. */
  public static CommandLine commandLine() {
    return commandLine(new ArrivalsCommand());
  }

  /** Any command, with this one's exit codes and one-line complaints. */
  public static CommandLine commandLine(Object root) {
    return new CommandLine(root)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setParameterExceptionHandler(
            (problem, _) -> {
              CommandLine command = problem.getCommandLine();
              command
                  .getErr()
                  .println(
                      problem.getMessage()
                          + " (see "
                          + command.getCommandSpec().qualifiedName()
                          + " --help)");
              return CommandLine.ExitCode.USAGE;
            })
        .setExecutionExceptionHandler(
            (problem, command, _) -> {
              if (problem instanceof BadInputException) {
                command.getErr().println(problem.getMessage());
                return CommandLine.ExitCode.USAGE;
              }
              if (problem instanceof UncheckedIOException failure) {
                command.getErr().println(failure.getMessage() + ": " + failure.getCause());
                return CommandLine.ExitCode.SOFTWARE;
              }
              throw problem;
            });
  }
}
