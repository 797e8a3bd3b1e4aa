package org.otparrivals.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.otparrivals.gtfs.GtfsLoader;
import org.otparrivals.history.EmpiricalDelays;
import org.otparrivals.history.HistoryException;
import org.otparrivals.history.HistoryStore;
import org.otparrivals.history.TidesExport;
import org.otparrivals.input.BadInputException;
import org.otparrivals.timetable.Timetable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Writes a history database in open formats. */
@Command(
    name = "export",
    description =
        "Writes a history database as TIDES tables and as the files of OTP's empirical-delay feature.")
final class ExportCommand implements Runnable {
  @Spec private CommandSpec spec = CommandSpec.create();

  @Mixin private PlannerFolder planner = new PlannerFolder();

  @Option(
      names = "--gtfs",
      paramLabel = "G",
      description = "The GTFS zip or folder that the delays are for.")
  private @Nullable Path gtfs;

  @Option(
      names = "--history",
      paramLabel = "DB",
      description = "A feed's history.db; the server may be running.")
  private @Nullable Path history;

  @Option(
      names = "--from",
      paramLabel = "DATE",
      description = "The first service date (default: all).")
  private LocalDate from = LocalDate.EPOCH;

  @Option(
      names = "--to",
      paramLabel = "DATE",
      description = "The last service date (default: all).")
  private LocalDate to = LocalDate.of(9999, 1, 1);

  @Option(names = "--gzip", description = "Compress the TIDES tables.")
  private boolean gzip;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder to write into.")
  private Path out = Path.of("");

  @Override
  public void run() {
    if (to.isBefore(from)) {
      throw new BadInputException("--to " + to + " is before --from " + from);
    }
    Path database = history == null ? planner.getHistory() : history;
    try (HistoryStore store = HistoryStore.openReadOnly(database)) {
      checkPeriod(database, store.listServiceDates());
      Timetable timetable = GtfsLoader.load(gtfs == null ? planner.getTimetable() : gtfs);
      var tides = new TidesExport(store, timetable, from, to);
      var delays = new EmpiricalDelays(timetable);
      long visits =
          tides.writeVisits(table("stop_visits"), table("trips_performed"), delays::learn);
      long positions = tides.writeLocations(table("vehicle_locations"));
      PrintWriter text = spec.commandLine().getOut();
      text.println(
          visits
              + " stop visits and "
              + positions
              + " positions written to "
              + out.resolve("tides"));
      Path delayFolder = out.resolve("empirical-delay");
      text.println(delays.write(delayFolder) + " typical delays written to " + delayFolder);
      text.flush();
    } catch (HistoryException e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
  }

  /** An earlier export is not replaced by an empty one. */
  private void checkPeriod(Path database, List<LocalDate> dates) {
    if (dates.stream().allMatch(date -> date.isBefore(from) || date.isAfter(to))) {
      throw new BadInputException(
          database
              + (dates.isEmpty()
                  ? ": holds no stop visits yet"
                  : ": no stop visits in that period; it holds "
                      + dates.getFirst()
                      + " to "
                      + dates.getLast()));
    }
  }

  private Path table(String name) {
    return out.resolve("tides").resolve(name + (gzip ? ".csv.gz" : ".csv"));
  }
}
