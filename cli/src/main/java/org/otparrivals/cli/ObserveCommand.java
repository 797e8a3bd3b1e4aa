package org.otparrivals.cli;

import java.nio.file.Path;
import org.otparrivals.day.DayTypes;
import org.otparrivals.engine.Engine;
import org.otparrivals.history.RecordedHistory;
import org.otparrivals.history.StopVisitsWriter;
import org.otparrivals.replay.Replay;
import org.otparrivals.timetable.Timetable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Turns recorded positions into stop visits. */
@Command(
    name = "observe",
    description =
        "Computes stop visits from recorded history and writes them as TIDES stop_visits.")
final class ObserveCommand implements Runnable {
  @Spec private CommandSpec spec = CommandSpec.create();
  @Mixin private HistoryOptions input = new HistoryOptions();

  @Option(
      names = "--out",
      required = true,
      paramLabel = "FILE",
      description = "The CSV to write; gzip if it ends in .gz.")
  private Path out = Path.of("");

  @Override
  public void run() {
    Timetable timetable = input.loadTimetable();
    Engine engine = new Engine(timetable, DayTypes.WEEKDAYS, input.engineSettings(), input.drops());
    try (RecordedHistory history = input.open(timetable);
        StopVisitsWriter visits = new StopVisitsWriter(out);
        Progress progress = new Progress("Observing")) {
      engine.onVisit(visits::write);
      Replay replay = new Replay(engine);
      replay.every(engine.settings().scoringSeconds(), engine::settle);
      replay.run(history, Long.MAX_VALUE, progress);
      input.reportDrops(engine.tracker(), spec.commandLine().getErr());
      spec.commandLine().getOut().println(visits.finish() + " stop visits written to " + out);
    }
  }
}
