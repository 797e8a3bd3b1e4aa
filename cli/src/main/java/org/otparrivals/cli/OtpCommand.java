package org.otparrivals.cli;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.opentripplanner.standalone.OTPMain;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.input.BadInputException;
import org.otparrivals.live.ReplayRequest;
import picocli.CommandLine.Command;
import picocli.CommandLine.IModelTransformer;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs the stock planner, which finds the extension on its class path. */
@Command(
    name = "otp",
    description = {
      "Runs stock OpenTripPlanner with the extension, e.g. arrivals otp --build --serve DIR.",
      "DIR holds OTP's files, and perhaps arrivals-config.json. For OTP's own help: arrivals otp -- --help"
    },
    modelTransformer = OtpCommand.PassOn.class)
final class OtpCommand implements Runnable {
  /** Hands every option that is not ours to OTP, whatever it looks like. */
  static final class PassOn implements IModelTransformer {
    @Override
    public CommandSpec transform(CommandSpec spec) {
      spec.parser()
          .unmatchedOptionsArePositionalParams(true)
          .posixClusteredShortOptionsAllowed(false);
      return spec;
    }
  }

  @Option(
      names = "--replay",
      paramLabel = "FILE",
      description = "Recorded history to play in place of the live feeds; may be repeated.")
  private List<Path> history = new ArrayList<>();

  @Option(
      names = "--at",
      paramLabel = "TIME",
      description = "Where the replay starts, such as 2025-03-14T08:00 in the agency's time zone.")
  private @Nullable String at;

  @Option(
      names = "--speed",
      paramLabel = "N",
      description = "Recorded seconds to a real one (default: 1); 0 stands still.")
  private @Nullable Double speed;

  @Parameters(paramLabel = "OTP_ARGUMENT", arity = "1..*", description = "OTP's own arguments.")
  private List<String> arguments = new ArrayList<>();

  @Override
  public void run() {
    if (!history.isEmpty() || at != null || speed != null) {
      requestReplay();
    }
    // Building or loading a graph takes minutes, which a mistake in the config should not cost.
    if (arguments.contains("--serve") || arguments.contains("--load")) {
      listDirectories().forEach(ArrivalsConfig::loadOrDefaults);
    }
    OTPMain.main(arguments.toArray(String[]::new));
    if (arguments.contains("--serve") || arguments.contains("--load")) {
      throw new BadInputException("OTP could not serve; its log says why, such as a port in use");
    }
  }

  private void requestReplay() {
    if (history.isEmpty() || at == null) {
      throw new BadInputException("--replay and --at go together, and --speed needs them");
    }
    var request = new ReplayRequest(history, at, speed == null ? 1 : speed);
    request.start(ZoneId.of("UTC"));
    for (Path path : history) {
      if (!Files.exists(path)) {
        throw new BadInputException(path + ": no such file");
      }
    }
    System.setProperty(
        ReplayRequest.HISTORY_PROPERTY,
        history.stream().map(Path::toString).collect(Collectors.joining(File.pathSeparator)));
    System.setProperty(ReplayRequest.AT_PROPERTY, at);
    System.setProperty(ReplayRequest.SPEED_PROPERTY, Double.toString(request.speed()));
  }

  /** OTP's base directory: a folder that is not the value of one of its options. */
  private List<Path> listDirectories() {
    return IntStream.range(0, arguments.size())
        .filter(i -> i == 0 || !Set.of("--cache", "--clientFiles").contains(arguments.get(i - 1)))
        .mapToObj(i -> Path.of(arguments.get(i)))
        .filter(Files::isDirectory)
        .toList();
  }
}
