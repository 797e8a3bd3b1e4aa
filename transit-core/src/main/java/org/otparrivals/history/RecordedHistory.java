package org.otparrivals.history;

import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.otparrivals.input.CsvFile;
import org.otparrivals.input.CsvRow;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.Observation;
import org.otparrivals.observation.ObservationSource;
import org.otparrivals.observation.PositionReport;
import org.otparrivals.observation.StopReference;
import org.otparrivals.observation.StopReport;
import org.otparrivals.observation.TripReference;
import org.otparrivals.timetable.Timetable;

/** Everything given by {@code --history}, merged into time order. */
public final class RecordedHistory implements ObservationSource, AutoCloseable {
  private final List<Observation> observations = new ArrayList<>();

  private RecordedHistory() {}

  public static RecordedHistory open(List<Path> paths, Timetable timetable, DropCounts drops) {
    RecordedHistory history = new RecordedHistory();
    for (Path path : paths) {
      if (CsvFile.readHeader(path).contains("event_timestamp")) {
        CsvFile.read(path, List.of(), row -> history.readLocation(row, timetable.zone()));
      } else {
        CsvFile.read(path, List.of(), row -> history.readVisit(row, timetable.zone()));
      }
    }
    history.observations.sort(Comparator.comparingLong(Observation::time));
    return history;
  }

  @Override
  public void read(Consumer<Observation> consumer, DoubleConsumer progress) {
    for (int i = 0; i < observations.size(); i++) {
      consumer.accept(observations.get(i));
      if (i % 4096 == 0) {
        progress.accept(i / (double) observations.size());
      }
    }
  }

  @Override
  public void close() {
    observations.clear();
  }

  private void readLocation(CsvRow row, ZoneId zone) {
    observations.add(
        new PositionReport(
            row.getTime("event_timestamp", zone),
            TripReference.of(
                row.getText("trip_id_scheduled").intern(), row.findDate("service_date")),
            row.getText("vehicle_id").intern(),
            row.getNumber("latitude"),
            row.getNumber("longitude"),
            row.findNumber("heading")));
  }

  private void readVisit(CsvRow row, ZoneId zone) {
    var trip =
        TripReference.of(row.getText("trip_id_performed").intern(), row.findDate("service_date"));
    var stop =
        new StopReference((int) row.getNumber("scheduled_stop_sequence"), row.findText("stop_id"));
    String vehicle = Objects.requireNonNullElse(row.findText("vehicle_id"), "").intern();
    double arrival = row.findTime("actual_arrival_time", zone);
    double departure = row.findTime("actual_departure_time", zone);
    if (!Double.isNaN(arrival)) {
      var event =
          Double.isNaN(departure) ? StopReport.Event.ARRIVAL_ONLY : StopReport.Event.ARRIVAL;
      observations.add(new StopReport((long) arrival, trip, vehicle, stop, event));
    }
    if (!Double.isNaN(departure)) {
      observations.add(
          new StopReport((long) departure, trip, vehicle, stop, StopReport.Event.DEPARTURE));
    }
  }
}
