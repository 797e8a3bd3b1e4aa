package org.otparrivals.trend;

import com.google.common.base.Enums;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.sqlite.SQLiteConfig;

/**
 * The trends on disk, in SQLite. Table {@code sums} has a row for each measure and slot, and {@code
 * saved} the time of the last write. Rows of a measure that this version lacks are left alone.
 */
final class TrendFile {
  private static final int FORMAT = 1;

  /** A cycle waits for this file, so it must not wait long for a lock on it. */
  private static final int BUSY_MILLISECONDS = 200;

  record Content(List<Trends.Entry> entries, long savedAt) {}

  private final Path file;

  TrendFile(Path file) {
    this.file = file;
  }

  Path path() {
    return file;
  }

  Content read() throws IOException, SQLException {
    List<Trends.Entry> entries = new ArrayList<>();
    if (!Files.exists(file)) {
      return new Content(entries, 0);
    }
    try (Connection connection = open();
        Statement query = connection.createStatement()) {
      try (ResultSet rows = query.executeQuery("SELECT measure, slot, count, total FROM sums")) {
        while (rows.next()) {
          Measure measure = Enums.getIfPresent(Measure.class, rows.getString(1)).orNull();
          if (measure != null) {
            entries.add(
                new Trends.Entry(
                    measure, rows.getLong(2), new Trends.Sum(rows.getLong(3), rows.getDouble(4))));
          }
        }
      }
      return new Content(entries, readNumber(query, "SELECT max(time) FROM saved"));
    }
  }

  /** Adds to the stored sums, wholly or not at all, and deletes the slots before a moment. */
  void add(List<Trends.Entry> entries, long now, long keepFrom) throws IOException, SQLException {
    try (Connection connection = open();
        Statement statement = connection.createStatement();
        PreparedStatement insert =
            connection.prepareStatement(
                "INSERT INTO sums VALUES (?, ?, ?, ?) ON CONFLICT DO UPDATE"
                    + " SET count = count + excluded.count, total = total + excluded.total")) {
      connection.setAutoCommit(false);
      for (Trends.Entry entry : entries) {
        insert.setLong(1, entry.slot());
        insert.setString(2, entry.measure().name());
        insert.setLong(3, entry.sum().count());
        insert.setDouble(4, entry.sum().total());
        insert.executeUpdate();
      }
      statement.executeUpdate("DELETE FROM sums WHERE slot < " + keepFrom);
      statement.executeUpdate("DELETE FROM saved");
      statement.executeUpdate("INSERT INTO saved VALUES (" + now + ")");
      connection.commit();
    }
  }

  private Connection open() throws IOException, SQLException {
    Files.createDirectories(Objects.requireNonNull(file.toAbsolutePath().getParent()));
    SQLiteConfig config = new SQLiteConfig();
    config.setBusyTimeout(BUSY_MILLISECONDS);
    Connection connection = config.createConnection("jdbc:sqlite:" + file.toUri());
    try (Statement statement = connection.createStatement()) {
      long format = readNumber(statement, "PRAGMA user_version");
      if (format > FORMAT) {
        throw new SQLException("it has format " + format + ", from a newer otp-arrivals");
      }
      if (format == 0) {
        statement.executeUpdate(
            "CREATE TABLE IF NOT EXISTS sums (slot INTEGER, measure TEXT, count INTEGER, total REAL,"
                + " PRIMARY KEY (slot, measure)) WITHOUT ROWID");
        statement.executeUpdate("CREATE TABLE IF NOT EXISTS saved (time INTEGER)");
        statement.executeUpdate("PRAGMA user_version = " + FORMAT);
      }
    } catch (SQLException e) {
      connection.close();
      throw e;
    }
    return connection;
  }

  private static long readNumber(Statement statement, String sql) throws SQLException {
    try (ResultSet row = statement.executeQuery(sql)) {
      return row.next() ? row.getLong(1) : 0;
    }
  }
}
