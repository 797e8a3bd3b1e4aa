package org.otparrivals.history;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.otparrivals.input.BadInputException;
import org.otparrivals.input.CsvFile;
import org.otparrivals.input.TextFile;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.Observation;
import org.otparrivals.realtime.BadFeedException;
import org.otparrivals.realtime.FeedDecoder;
import org.otparrivals.realtime.FeedStream;
import org.otparrivals.timetable.Timetable;

/** Reads each file of a history by its kind. */
final class HistoryLoader {
  private static final String NOT_HISTORY = "file that is no history";

  private final Timetable timetable;
  private final DropCounts drops;
  private final Consumer<String> warnings;
  private final Consumer<Observation> observations;
  private final Map<String, FeedStream> feeds = new HashMap<>();
  private final Map<TidesTable, List<CsvFile>> tables = new EnumMap<>(TidesTable.class);
  private final Set<Path> seen = new HashSet<>();

  HistoryLoader(
      Timetable timetable,
      DropCounts drops,
      Consumer<Observation> observations,
      Consumer<String> warnings) {
    this.warnings = warnings;
    this.timetable = timetable;
    this.drops = drops;
    this.observations = observations;
  }

  void load(List<Path> paths) {
    for (Path path : paths) {
      boolean useful = false;
      for (HistoryFile file : HistoryFile.list(path)) {
        useful |= !seen.add(file.path().toAbsolutePath().normalize()) || accept(file);
      }
      if (!useful) {
        throw new BadInputException(
            path + ": holds no GTFS-Realtime file, TIDES table or history database");
      }
    }
    readTables();
  }

  private boolean accept(HistoryFile file) {
    try {
      switch (file.kind()) {
        case DATABASE -> readDatabase(file.path());
        case FEED_MESSAGE -> readMessage(file.path());
        case TEXT -> queueTable(file.path());
      }
      return true;
    } catch (BadInputException e) {
      if (file.named() || file.kind() == HistoryFile.Kind.DATABASE) {
        throw e;
      }
      drops.add(NOT_HISTORY, String.valueOf(e.getMessage()));
      return false;
    }
  }

  private void readDatabase(Path file) {
    try (HistoryStore store = HistoryStore.openReadOnly(file)) {
      StoredDays.read(store, timetable, observations);
    } catch (HistoryException e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
  }

  private void readMessage(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      long savedAt = Files.getLastModifiedTime(file).toInstant().getEpochSecond();
      // One feed's files differ only by the numbers in their paths.
      feeds
          .computeIfAbsent(file.toString().replaceAll("\\d", ""), _ -> new FeedStream(drops))
          .readRecorded(in.readNBytes(FeedDecoder.MOST_BYTES + 1), savedAt)
          .observations()
          .forEach(observations);
    } catch (BadFeedException e) {
      throw new BadInputException(file + ": " + e.getMessage(), e);
    } catch (IOException e) {
      throw TextFile.of(file).unreadable(e);
    }
  }

  /** Tables wait until all are known, since {@code trips_performed} explains the others. */
  private void queueTable(Path file) {
    CsvFile table = TidesTable.open(file);
    TidesTable kind =
        TidesTable.identify(table)
            .orElseThrow(
                () ->
                    table.headerProblem(
                        "neither TIDES vehicle_locations (event_timestamp, latitude, longitude) nor"
                            + " stop_visits (actual_arrival_time or actual_departure_time)"));
    tables.computeIfAbsent(kind, _ -> new ArrayList<>()).add(table);
  }

  private void readTables() {
    PerformedTrips trips = new PerformedTrips(timetable);
    list(TidesTable.TRIPS_PERFORMED).forEach(trips::read);
    var locations = new VehicleLocationsReader(timetable.zone(), trips, drops, observations);
    readEach(TidesTable.VEHICLE_LOCATIONS, trips, locations::read);
    try (FormerTrips formerTrips = new FormerTrips(timetable)) {
      var visits = new StopVisitsReader(timetable, trips, formerTrips, drops, observations);
      readEach(TidesTable.STOP_VISITS, trips, visits::read);
      formerTrips.join(observations, drops);
    }
  }

  private void readEach(
      TidesTable kind, PerformedTrips trips, BiConsumer<CsvFile, ZoneCheck> reader) {
    for (CsvFile table : list(kind)) {
      var zones = new ZoneCheck(timetable, trips);
      reader.accept(table, zones);
      zones.report(table, warnings);
    }
  }

  private List<CsvFile> list(TidesTable kind) {
    return tables.getOrDefault(kind, List.of());
  }
}
