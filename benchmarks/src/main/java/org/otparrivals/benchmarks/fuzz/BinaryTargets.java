package org.otparrivals.benchmarks.fuzz;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.zip.DeflaterInputStream;
import java.util.zip.InflaterInputStream;
import org.otparrivals.day.DayTypes;
import org.otparrivals.engine.Engine;
import org.otparrivals.engine.EngineSettings;
import org.otparrivals.exchange.ForecastCodec;
import org.otparrivals.exchange.SharedForecast;
import org.otparrivals.forecast.Forecast;
import org.otparrivals.history.HistoryException;
import org.otparrivals.history.HistoryStore;
import org.otparrivals.observation.AgencyUpdate;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.Observation;
import org.otparrivals.observation.StopReference;
import org.otparrivals.observation.StopReport;
import org.otparrivals.observation.TripReference;
import org.otparrivals.polling.FetchException;
import org.otparrivals.realtime.FeedDecoder;
import org.otparrivals.simulation.CityPlan;
import org.otparrivals.simulation.SimulatedCity;
import org.otparrivals.transfer.DelayHistory;

/** The parsers of what we write ourselves, with samples from a simulated morning. */
final class BinaryTargets {
  private final SimulatedCity city = CityPlan.tiny().build();
  private final long now = city.timetable().dayStart(city.firstDate()) + 8 * 3600;
  private final Engine engine =
      new Engine(city.timetable(), DayTypes.WEEKDAYS, EngineSettings.DEFAULT, new DropCounts());
  private final DelayHistory delays = new DelayHistory(city.timetable(), DayTypes.WEEKDAYS);
  private final List<Observation> visits = new ArrayList<>();

  BinaryTargets() {
    engine.onVisit(delays::learn);
    engine.onVisit(visits::add);
    for (long time = now - 3600; time <= now; time += 30) {
      listPositions(time).forEach(engine::observe);
    }
  }

  Target forecast() {
    Forecast forecast = engine.cycle(now);
    var few = new Forecast(now, forecast.listTrips().subList(0, 2), forecast.facts());
    return new Target(
        List.of(
            ForecastCodec.encode(new SharedForecast(few, now, Set.of("1"))),
            ForecastCodec.encodeDelays(delays.table())),
        List.of(),
        FetchException.class,
        input -> {
          if (input.length > 3 && input[3] == 'D') {
            var _ = ForecastCodec.decodeDelays(input);
          } else {
            var _ = ForecastCodec.decode(input, city.timetable(), new DropCounts());
          }
        });
  }

  /** Each input is packed and put in the place of a history's one block, which is then read. */
  Target reportBlocks(Path folder) throws SQLException, IOException {
    Path file = folder.resolve("history.db");
    HistoryStore store = HistoryStore.open(file);
    store.record(listEveryKind(), List.of());
    Connection database = DriverManager.getConnection("jdbc:sqlite:" + file);
    byte[] sample;
    try (Statement sql = database.createStatement()) {
      sql.execute("PRAGMA synchronous = OFF");
      try (ResultSet row = sql.executeQuery("SELECT packed FROM report_blocks");
          InputStream in = new InflaterInputStream(row.getBinaryStream(1))) {
        sample = in.readAllBytes();
      }
    }
    return new Target(
        List.of(sample),
        List.of(),
        HistoryException.class,
        input -> {
          try (InputStream packed = new DeflaterInputStream(new ByteArrayInputStream(input));
              PreparedStatement update =
                  database.prepareStatement("UPDATE report_blocks SET packed = ?")) {
            update.setBytes(1, packed.readAllBytes());
            update.executeUpdate();
          }
          store.readReports(0, Long.MAX_VALUE, _ -> {});
        });
  }

  private List<Observation> listEveryKind() {
    var trip = new TripReference("t", "r", city.firstDate(), 600, 1);
    var stop = new StopReference(1, "A");
    var time = new AgencyUpdate.EventTime(now + 0.5, 30);
    var call = new AgencyUpdate.Call(stop, false, time, time, true, "B");
    var update = new AgencyUpdate(now, trip, "bus", false, List.of(call));
    return List.of(
        listPositions(now).getFirst(),
        visits.getLast(),
        new StopReport(now, trip, "bus", stop, StopReport.Event.DEPARTURE),
        update,
        update.withdrawnAt(now));
  }

  private List<Observation> listPositions(long time) {
    return new FeedDecoder(new DropCounts())
        .decode(city.vehiclePositions(time), time)
        .observations();
  }
}
