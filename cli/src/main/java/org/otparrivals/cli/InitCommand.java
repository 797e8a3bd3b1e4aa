package org.otparrivals.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.config.ConfigSchema;
import org.otparrivals.input.BadInputException;
import org.otparrivals.setup.ConfigDraft;
import org.otparrivals.setup.OtpFolder;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Writes a first config from what an OTP folder already says. */
@Command(
    name = "init",
    description =
        "Writes arrivals-config.json from the feeds in an OTP folder's router-config.json.")
final class InitCommand implements Runnable {
  @Spec private CommandSpec spec = CommandSpec.create();

  @Parameters(paramLabel = "DIR", description = "The folder that OTP is started with.")
  private Path directory = Path.of("");

  @Option(
      names = "--positions",
      paramLabel = "URL",
      description = "A VehiclePositions feed that router-config.json lacks.")
  private @Nullable String positions;

  @Option(
      names = "--trip-updates",
      paramLabel = "URL",
      description = "A TripUpdates feed that router-config.json lacks.")
  private @Nullable String tripUpdates;

  @Option(
      names = "--gtfs",
      paramLabel = "G",
      description = "The file or URL of the graph's GTFS, if it is not in the folder.")
  private @Nullable String gtfs;

  @Option(
      names = "--feed-id",
      paramLabel = "ID",
      description = "The feed that these options are about, if there are several.")
  private @Nullable String feedId;

  @Override
  public void run() {
    OtpFolder folder = new OtpFolder(directory);
    Path file = directory.resolve(ArrivalsConfig.FILE_NAME);
    if (Files.exists(file)) {
      throw new BadInputException(file + ": exists already; move it away to start afresh");
    }
    ObjectNode config =
        JsonNodeFactory.instance.objectNode().put("$schema", "./" + ConfigSchema.FILE_NAME);
    config.set(
        "feeds",
        new ConfigDraft(folder, spec.commandLine().getErr()::println)
            .listFeeds(new ConfigDraft.Given(feedId, locateGtfs(), positions, tripUpdates)));
    ObjectNode forecast =
        ConfigDraft.adaptToPolling(ArrivalsConfig.parse(withoutUnknowns(config), directory));
    if (!forecast.isEmpty()) {
      config.set("forecast", forecast);
    }
    String text = config.toPrettyString() + "\n";
    if (!Files.exists(directory.resolve(ConfigSchema.FILE_NAME))) {
      folder.create(directory.resolve(ConfigSchema.FILE_NAME), ConfigSchema.write());
    }
    folder.create(file, text);
    spec.commandLine()
        .getOut()
        .printf("Wrote %s. Check it with: arrivals doctor %s%n", file, directory);
  }

  /**
   * Variables may be set only where the planner runs. Placeholders take their place here, so that
   * the rest of the config can be checked.
   */
  private static String withoutUnknowns(ObjectNode config) {
    ObjectNode copy = config.deepCopy();
    for (JsonNode endpoint : copy.findParents("url")) {
      Map.of("url", "http://localhost", "frequency", "PT1M")
          .forEach(
              (key, standIn) -> {
                if (OtpFolder.fill(endpoint.path(key).asText()).contains("${")) {
                  ((ObjectNode) endpoint).put(key, standIn);
                }
              });
    }
    return Pattern.compile("\\$\\{[.\\w-]+}")
        .matcher(copy.toString())
        .replaceAll(
            variable ->
                OtpFolder.fill(variable.group()).equals(variable.group())
                    ? "unset" + variable.start()
                    : "$0");
  }

  /** The config's paths count from its folder, and the command line's from the working one. */
  private @Nullable String locateGtfs() {
    if (gtfs == null || OtpFolder.isUrl(gtfs)) {
      return gtfs;
    }
    Path path = Path.of(gtfs).toAbsolutePath().normalize();
    if (!Files.exists(path)) {
      throw new BadInputException(gtfs + ": no such file");
    }
    Path base = directory.toAbsolutePath().normalize();
    return (path.startsWith(base) ? base.relativize(path) : path).toString();
  }
}
