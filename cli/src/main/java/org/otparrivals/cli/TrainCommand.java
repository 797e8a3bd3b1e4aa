package org.otparrivals.cli;

import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.otparrivals.bundle.Manifest;
import org.otparrivals.bundle.Surroundings;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.embedding.DayVectors;
import org.otparrivals.graph.Devices;
import org.otparrivals.history.RecordedHistory;
import org.otparrivals.input.BadInputException;
import org.otparrivals.pipeline.Choice;
import org.otparrivals.pipeline.ModelRegistry;
import org.otparrivals.pipeline.Pipeline;
import org.otparrivals.pipeline.TrainingData;
import org.otparrivals.signals.OsmSignals;
import org.otparrivals.signals.TrafficSignals;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.training.TrainerSettings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Trains models on recorded history and writes them as a bundle. */
@Command(
    name = "train",
    description = "Trains the models on recorded history and writes them as a bundle.")
final class TrainCommand implements Runnable {
  /** Lists the models in the help. */
  static final class ModelNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return ModelRegistry.listNames().iterator();
    }
  }

  @Spec private CommandSpec spec = CommandSpec.create();
  @Mixin private HistoryOptions input = new HistoryOptions();
  @Mixin private CalendarOptions calendar = new CalendarOptions();

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The bundle's folder. A bundle already there is replaced.")
  private Path out = Path.of("");

  @Option(
      names = "--until",
      paramLabel = "DATE",
      description = "The last service date to learn from.")
  private @Nullable LocalDate until;

  @Option(
      names = "--models-only",
      split = ",",
      paramLabel = "MODEL",
      completionCandidates = ModelNames.class,
      description = "Train these instead of the default set: ${COMPLETION-CANDIDATES}, or all.")
  private List<String> names = new ArrayList<>();

  @Option(
      names = "--osm",
      paramLabel = "FILE",
      description = "An OpenStreetMap PBF file, for the traffic signals.")
  private @Nullable Path osm;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The same seed and input give the same weights (default: ${DEFAULT-VALUE}).")
  private long seed = TrainerSettings.DEFAULT_SEED;

  @Option(
      names = "--set",
      paramLabel = "MODEL.KEY=VALUE",
      description = "Change a setting, such as edb.decoderWidth=32 or edb.steps=5000.")
  private Map<String, String> changes = new LinkedHashMap<>();

  @Option(
      names = "--device",
      paramLabel = "DEVICE",
      description = "auto (the default), cpu or gpu.")
  private ArrivalsConfig.Device device = ArrivalsConfig.Device.AUTO;

  @Override
  public void run() {
    List<Choice<?>> choices = choose();
    Devices.select(device);
    Timetable timetable = input.loadTimetable();
    Surroundings surroundings =
        new Surroundings(calendar.read(timetable.zone()), DayVectors.NONE, readSignals(timetable));
    List<String> sources =
        Stream.concat(Stream.of(input.gtfs()), input.paths().stream())
            .map(path -> String.valueOf(path.getFileName()))
            .toList();
    List<Path> linkTimes = input.listLinkTimes();
    Manifest manifest;
    try (RecordedHistory history = input.openWithout(linkTimes, timetable);
        TrainingBars bars = new TrainingBars()) {
      TrainingData data =
          new TrainingData(
              timetable,
              history,
              until,
              surroundings,
              input.engineSettings(),
              sources,
              input.drops(),
              linkTimes);
      manifest = Pipeline.train(data, choices, out, bars);
    } finally {
      input.printDrops(spec.commandLine().getErr());
    }
    print(manifest, spec.commandLine().getOut());
  }

  private List<Choice<?>> choose() {
    List<String> wanted =
        names.isEmpty()
            ? ModelRegistry.listDefaultNames()
            : names.equals(List.of("all"))
                ? ModelRegistry.listNames()
                : names.stream().map(String::strip).toList();
    Map<String, Choice<?>> choices = new LinkedHashMap<>();
    ModelRegistry.choose(wanted)
        .forEach(choice -> choices.put(choice.name(), choice.withSeed(seed)));
    changes.forEach(
        (place, value) -> {
          String[] parts = place.split("\\.", 2);
          Choice<?> choice = choices.get(parts[0]);
          if (choice == null || parts.length < 2) {
            throw new BadInputException(
                "--set "
                    + place
                    + ": expected MODEL.KEY=VALUE for a model being trained: "
                    + String.join(", ", choices.keySet()));
          }
          choices.put(parts[0], choice.with(parts[1], value));
        });
    return List.copyOf(choices.values());
  }

  private TrafficSignals readSignals(Timetable timetable) {
    if (osm == null) {
      return TrafficSignals.NONE;
    }
    TrafficSignals signals = OsmSignals.read(osm, timetable);
    spec.commandLine()
        .getErr()
        .println(
            osm + ": " + signals.listPlaces().size() + " traffic signals in the timetable's area");
    return signals;
  }

  private void print(Manifest manifest, PrintWriter text) {
    Manifest.Data data = manifest.data();
    text.printf(
        Locale.ROOT,
        "%d stop visits from %s to %s, validated from %s%n",
        data.stopVisits(),
        data.firstDate(),
        data.lastDate(),
        data.firstValidationDate());
    for (Manifest.Model model : manifest.models()) {
      String scores =
          model.scores().entrySet().stream()
              .map(
                  score ->
                      score.getKey()
                          + " "
                          + BigDecimal.valueOf(score.getValue())
                              .setScale(3, RoundingMode.HALF_UP)
                              .stripTrailingZeros()
                              .toPlainString())
              .collect(Collectors.joining(", "));
      text.printf(
          "%s: %s%s%n",
          model.name(),
          scores,
          model.stoppedBy().isEmpty() ? "" : "; ended by " + model.stoppedBy());
    }
    manifest.skipped().forEach((name, reason) -> text.printf("%s: skipped: %s%n", name, reason));
    text.println("Bundle written to " + out + ", trained on the " + Devices.nameInUse());
    text.flush();
  }
}
