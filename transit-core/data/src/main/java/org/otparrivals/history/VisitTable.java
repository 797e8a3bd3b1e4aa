package org.otparrivals.history;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.observation.TripReference;

/** The rows of {@code stop_visits}. SQLite stores NaN as NULL. */
final class VisitTable {
  /** The last column, which a database of format 1 that is only read does not have. */
  private static final int INFERRED = 16;

  private final Connection connection;

  VisitTable(Connection connection) {
    this.connection = connection;
  }

  /**
   * After a restart the agency's feed repeats the same visits. The first record of each is kept.
   */
  void insert(List<StopVisit> visits) throws SQLException {
    try (PreparedStatement row =
        connection.prepareStatement(
            "INSERT OR IGNORE INTO stop_visits VALUES (?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?)")) {
      for (StopVisit visit : visits) {
        StopVisit.Journey journey = visit.journey();
        row.clearParameters();
        row.setLong(1, visit.time());
        row.setString(2, journey.serviceDate().toString());
        row.setString(3, journey.tripId());
        row.setInt(4, journey.startSeconds());
        row.setString(5, journey.routeId());
        row.setString(6, journey.vehicleId());
        row.setInt(7, visit.stopSequence());
        row.setString(8, visit.stopId());
        row.setLong(9, visit.scheduledArrival());
        row.setLong(10, visit.scheduledDeparture());
        row.setDouble(11, visit.arrival());
        row.setDouble(12, visit.departure());
        StopVisit.Approach approach = visit.approach();
        if (approach != null) {
          row.setString(13, approach.stopId());
          row.setLong(14, approach.scheduledDeparture());
          row.setDouble(15, approach.departure());
        }
        row.setBoolean(INFERRED, visit.inferred());
        row.addBatch();
      }
      row.executeBatch();
    }
  }

  void read(long from, long until, Consumer<? super StopVisit> visits) throws SQLException {
    try (PreparedStatement query =
        connection.prepareStatement(
            "SELECT * FROM stop_visits WHERE known_at BETWEEN ? AND ? ORDER BY known_at, rowid")) {
      query.setLong(1, from);
      query.setLong(2, until);
      Map<String, LocalDate> dates = new HashMap<>();
      try (ResultSet row = query.executeQuery()) {
        boolean marked = row.getMetaData().getColumnCount() >= INFERRED;
        while (row.next()) {
          LocalDate date = dates.computeIfAbsent(row.getString(2), LocalDate::parse);
          visits.accept(visit(row, date, marked && row.getBoolean(INFERRED)));
        }
      }
    }
  }

  /** The trips that made visits in a period, each with its service date. */
  List<TripReference> listTrips(long from, long until) throws SQLException {
    List<TripReference> trips = new ArrayList<>();
    try (PreparedStatement query =
        connection.prepareStatement(
            "SELECT DISTINCT trip_id, service_date FROM stop_visits WHERE known_at BETWEEN ? AND ?")) {
      query.setLong(1, from);
      query.setLong(2, until);
      try (ResultSet row = query.executeQuery()) {
        while (row.next()) {
          trips.add(TripReference.of(row.getString(1), LocalDate.parse(row.getString(2))));
        }
      }
    }
    return trips;
  }

  /** Hops from date to date through the index, instead of reading every row. */
  List<LocalDate> listServiceDates() throws SQLException {
    List<LocalDate> dates = new ArrayList<>();
    try (PreparedStatement query =
        connection.prepareStatement(
            "SELECT min(service_date) FROM stop_visits WHERE service_date > ?")) {
      while (true) {
        query.setString(1, dates.isEmpty() ? "" : dates.getLast().toString());
        try (ResultSet row = query.executeQuery()) {
          String next = row.getString(1);
          if (next == null) {
            return dates;
          }
          dates.add(LocalDate.parse(next));
        }
      }
    }
  }

  int delete(LocalDate serviceDate) throws SQLException {
    try (PreparedStatement delete =
        connection.prepareStatement("DELETE FROM stop_visits WHERE service_date = ?")) {
      delete.setString(1, serviceDate.toString());
      return delete.executeUpdate();
    }
  }

  private static StopVisit visit(ResultSet row, LocalDate date, boolean inferred)
      throws SQLException {
    String previous = row.getString(13);
    return new StopVisit(
        row.getLong(1),
        new StopVisit.Journey(
            date, row.getString(3), row.getInt(4), row.getString(5), row.getString(6)),
        row.getInt(7),
        row.getString(8),
        row.getLong(9),
        row.getLong(10),
        time(row, 11),
        time(row, 12),
        previous == null ? null : new StopVisit.Approach(previous, row.getLong(14), time(row, 15)),
        inferred);
  }

  private static double time(ResultSet row, int column) throws SQLException {
    double time = row.getDouble(column);
    return time == 0 ? Double.NaN : time;
  }
}
