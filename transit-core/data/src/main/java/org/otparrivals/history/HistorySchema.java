package org.otparrivals.history;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.otparrivals.input.BadInputException;

/** The tables of the history database, and the version that names their layout. */
final class HistorySchema {
  static final int VERSION = 2;

  /** "OTPA", so that another program's database is never taken for ours. */
  private static final int APPLICATION_ID = 0x4F545041;

  private static final String TABLES =
      """
      CREATE TABLE stop_visits (
        known_at INTEGER NOT NULL,
        service_date TEXT NOT NULL,
        trip_id TEXT NOT NULL,
        start_seconds INTEGER NOT NULL,
        route_id TEXT NOT NULL,
        vehicle_id TEXT NOT NULL,
        stop_sequence INTEGER NOT NULL,
        stop_id TEXT NOT NULL,
        scheduled_arrival INTEGER NOT NULL,
        scheduled_departure INTEGER NOT NULL,
        arrival REAL,
        departure REAL,
        previous_stop_id TEXT,
        previous_scheduled_departure INTEGER,
        previous_departure REAL,
        inferred INTEGER NOT NULL DEFAULT 0,
        UNIQUE (service_date, trip_id, start_seconds, vehicle_id, stop_sequence));
      CREATE INDEX stop_visits_by_time ON stop_visits (known_at);
      CREATE TABLE report_blocks (
        first_time INTEGER NOT NULL,
        last_time INTEGER NOT NULL,
        reports INTEGER NOT NULL,
        packed BLOB NOT NULL);
      CREATE INDEX report_blocks_by_time ON report_blocks (first_time, last_time);
      """;

  /** The report blocks of format 1 are valid in format 2, which only adds kinds of report. */
  private static final String FROM_FORMAT_1 =
      "ALTER TABLE stop_visits ADD COLUMN inferred INTEGER NOT NULL DEFAULT 0;";

  private HistorySchema() {}

  /**
   * Refuses a database that this version cannot read. One to be written is laid out if empty, and
   * upgraded if older.
   */
  static void prepare(Connection connection, Path file, boolean writable) throws SQLException {
    try (Statement sql = connection.createStatement()) {
      if (writable && number(sql, "SELECT count(*) FROM sqlite_schema") == 0) {
        sql.execute("PRAGMA journal_mode = WAL");
        sql.executeUpdate(
            "BEGIN; %s PRAGMA application_id = %d; PRAGMA user_version = %d; COMMIT"
                .formatted(TABLES, APPLICATION_ID, VERSION));
      }
      if (number(sql, "PRAGMA application_id") != APPLICATION_ID) {
        throw new BadInputException(file + ": not a history database of otp-arrivals");
      }
      long version = number(sql, "PRAGMA user_version");
      if (version > VERSION) {
        throw new BadInputException(
            "%s: history format %d is newer than the %d that this release reads; upgrade otp-arrivals"
                .formatted(file, version, VERSION));
      }
      if (writable && version < VERSION) {
        sql.executeUpdate(
            "BEGIN IMMEDIATE; %s PRAGMA user_version = %d; COMMIT"
                .formatted(FROM_FORMAT_1, VERSION));
      }
    }
  }

  private static long number(Statement sql, String query) throws SQLException {
    try (ResultSet result = sql.executeQuery(query)) {
      return result.getLong(1);
    }
  }
}
