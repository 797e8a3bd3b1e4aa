package org.otparrivals.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.otparrivals.day.DayTypes;
import org.otparrivals.engine.Engine;
import org.otparrivals.history.RecordedHistory;
import org.otparrivals.input.BadInputException;
import org.otparrivals.replay.Replay;
import org.otparrivals.timetable.Link;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.transfer.FareTaps;
import org.otparrivals.transfer.ObservedWalks;
import org.otparrivals.transfer.WalkMixture;
import org.otparrivals.transfer.WalkTimes;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Measures the walks between stops from fare taps. */
@Command(
    name = "walk-times",
    description =
        "Joins fare taps to stop visits and fits the walking time between each pair of stops.")
final class WalkTimesCommand implements Runnable {
  @Spec private CommandSpec spec = CommandSpec.create();
  @Mixin private HistoryOptions input = new HistoryOptions();

  @Option(
      names = "--taps",
      required = true,
      arity = "1..*",
      paramLabel = "T",
      description = "TIDES fare_transactions CSV. Card ids are never stored.")
  private List<Path> taps = new ArrayList<>();

  @Option(
      names = "--out",
      required = true,
      paramLabel = "FILE",
      description = "The CSV to write, for a feed's walkTimes setting.")
  private Path out = Path.of("");

  @Override
  public void run() {
    Timetable timetable = input.loadTimetable();
    var changes = FareTaps.readChanges(taps, timetable.zone(), input.drops());
    ObservedWalks walks = new ObservedWalks(timetable, changes, input.drops());
    Engine engine = new Engine(timetable, DayTypes.WEEKDAYS, input.engineSettings(), input.drops());
    try (RecordedHistory history = input.open(timetable);
        Progress progress = new Progress("Joining")) {
      engine.onVisit(walks);
      Replay replay = new Replay(engine);
      replay.every(engine.settings().scoringSeconds(), engine::settle);
      replay.run(history, Long.MAX_VALUE, progress);
    }
    Map<Link, WalkMixture> fits = walks.fit();
    input.reportDrops(engine.tracker(), spec.commandLine().getErr());
    if (fits.isEmpty()) {
      throw new BadInputException(
          "%s: no pair of stops has %d walks; %d taps on a vehicle are followed by one at a stop"
              .formatted(taps.getFirst(), WalkMixture.LEAST_WALKS, changes.size()));
    }
    WalkTimes.write(out, fits);
    spec.commandLine()
        .getOut()
        .println("Walks between " + fits.size() + " pairs of stops written to " + out);
  }
}
