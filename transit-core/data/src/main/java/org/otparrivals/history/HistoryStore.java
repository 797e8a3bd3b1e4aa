package org.otparrivals.history;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.otparrivals.day.ServiceDay;
import org.otparrivals.input.BadInputException;
import org.otparrivals.observation.Observation;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.observation.TripReference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.sqlite.SQLiteConfig;

/**
 * One feed's history in SQLite: stop visits, and for a shorter time the reports that they came
 * from. Thread-safe; other processes may read while one writes. Periods include both ends, and a
 * failure after opening is a {@link HistoryException}.
 */
public final class HistoryStore implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(HistoryStore.class);
  private static final int BUSY_MILLISECONDS = 5000;
  private static final int KEPT_LOG_BYTES = 64 << 20;

  /** The first and last moment of something recorded. */
  public record Period(long from, long until) {}

  private interface Work<T> {
    T run() throws SQLException, IOException;
  }

  private final Path file;
  private final Connection connection;
  private final VisitTable visits;
  private final ReportTable reports;

  private HistoryStore(Path file, Connection connection) {
    this.file = file;
    this.connection = connection;
    visits = new VisitTable(connection);
    reports = new ReportTable(connection);
  }

  /** Opens a database for writing, and makes it if there is none. */
  public static HistoryStore open(Path file) {
    try {
      Files.createDirectories(Objects.requireNonNull(file.toAbsolutePath().getParent()));
    } catch (IOException e) {
      throw new BadInputException(file + ": its folder cannot be made: " + e, e);
    }
    return connect(file, true);
  }

  public static HistoryStore openReadOnly(Path file) {
    if (!Files.isRegularFile(file)) {
      throw new BadInputException(file + ": no such file");
    }
    return connect(file, false);
  }

  private static HistoryStore connect(Path file, boolean writable) {
    SQLiteConfig config = new SQLiteConfig();
    config.setReadOnly(!writable);
    config.setBusyTimeout(BUSY_MILLISECONDS);
    config.setJournalSizeLimit(KEPT_LOG_BYTES);
    config.setGetGeneratedKeys(false);
    // With a write-ahead log this survives a killed process; a power cut loses the last cycles.
    config.setSynchronous(SQLiteConfig.SynchronousMode.NORMAL);
    try {
      Connection connection = config.createConnection("jdbc:sqlite:" + file.toUri());
      try {
        HistorySchema.prepare(connection, file, writable);
      } catch (SQLException | BadInputException e) {
        connection.close();
        throw e;
      }
      return new HistoryStore(file, connection);
    } catch (SQLException e) {
      throw new BadInputException(file + ": cannot be opened as history: " + e.getMessage(), e);
    }
  }

  /** Adds one cycle, whole or not at all, so a failed call can be repeated. */
  public void record(List<? extends Observation> newReports, List<StopVisit> newVisits) {
    transact(
        () -> {
          reports.insert(newReports);
          visits.insert(newVisits);
          return 0;
        });
  }

  /** Hands over the visits that became known in a period, in that order. */
  public void readVisits(long from, long until, Consumer<? super StopVisit> consumer) {
    attempt(
        () -> {
          visits.read(from, until, consumer);
          return 0;
        });
  }

  /** Hands over a period's reports in time order. */
  public void readReports(long from, long until, Consumer<Observation> consumer) {
    attempt(
        () -> {
          reports.read(from, until, consumer);
          return 0;
        });
  }

  /** The service dates that have visits, in order. */
  public List<LocalDate> listServiceDates() {
    return attempt(visits::listServiceDates);
  }

  public long countVisits(long from, long until) {
    return count("SELECT count(*) FROM stop_visits WHERE known_at BETWEEN ? AND ?", from, until);
  }

  /** Counts the reports of the cycles that ended in a period. */
  public long countReports(long from, long until) {
    return count(
        "SELECT total(reports) FROM report_blocks WHERE last_time BETWEEN ? AND ?", from, until);
  }

  public Optional<Period> findVisitPeriod(long from, long until) {
    return findPeriod(
        """
        SELECT (SELECT min(known_at) FROM stop_visits WHERE known_at BETWEEN ?1 AND ?2),
               (SELECT max(known_at) FROM stop_visits WHERE known_at BETWEEN ?1 AND ?2)
        """,
        from,
        until);
  }

  public Optional<Period> findReportPeriod(long from, long until) {
    return findPeriod(
        """
        SELECT max(?1, min(first_time)), min(?2, max(last_time)) FROM report_blocks
        WHERE last_time >= ?1 AND first_time <= ?2
        """,
        from,
        until);
  }

  /**
   * The date to {@link #prune} by. It is the clock's only as far as the recorded days bear that
   * out.
   */
  public LocalDate findTrustedDate(LocalDate byClock, ZoneId zone) {
    SortedSet<LocalDate> recorded = new TreeSet<>(listServiceDates());
    recorded.addAll(attempt(() -> reports.listDays(zone)));
    LocalDate trusted = Expiry.findToday(byClock, recorded);
    if (trusted.isBefore(byClock.minusWeeks(1))) {
      LOG.warn(
          "{}: the clock says {}, but the records do not bear that out; ages are counted from {}",
          file,
          byClock,
          trusted);
    }
    return trusted;
  }

  /**
   * Deletes what is too old, and returns how many visits that was. One call deletes at most a week
   * of visits and a week of reports, and logs them. Each day is a transaction of its own, so that
   * recording can go on in between. The freed space is used again.
   */
  public long prune(
      Retention retention, LocalDate today, ZoneId zone, Predicate<LocalDate> isRare) {
    List<LocalDate> visitDays = listServiceDates();
    List<LocalDate> reportDays = attempt(() -> reports.listDays(zone));
    for (LocalDate day :
        Expiry.select(reportDays, today, each -> retention.reportDaysOf(each, isRare))) {
      long next = ServiceDay.startOf(day.plusDays(1), zone);
      int blocks = transact(() -> reports.delete(ServiceDay.startOf(day, zone), next));
      LOG.info("{}: deleted the reports of {}, in {} blocks", file, day, blocks);
    }
    long rareDays = Math.max(retention.rareVisitDays(), retention.visitDays());
    long deleted = 0;
    for (LocalDate date :
        Expiry.select(
            visitDays, today, day -> isRare.test(day) ? rareDays : retention.visitDays())) {
      int count = transact(() -> visits.delete(date));
      LOG.info("{}: deleted the {} stop visits of {}", file, count, date);
      deleted += count;
    }
    return deleted;
  }

  @Override
  public void close() {
    attempt(
        () -> {
          connection.close();
          return 0;
        });
  }

  List<TripReference> listTrips(long from, long until) {
    return attempt(() -> visits.listTrips(from, until));
  }

  private long count(String sql, long from, long until) {
    return attempt(
        () -> {
          try (PreparedStatement query = connection.prepareStatement(sql)) {
            query.setLong(1, from);
            query.setLong(2, until);
            try (ResultSet row = query.executeQuery()) {
              return row.getLong(1);
            }
          }
        });
  }

  private Optional<Period> findPeriod(String sql, long from, long until) {
    return attempt(
        () -> {
          try (PreparedStatement query = connection.prepareStatement(sql)) {
            query.setLong(1, from);
            query.setLong(2, until);
            try (ResultSet row = query.executeQuery()) {
              return row.getObject(1) == null
                  ? Optional.empty()
                  : Optional.of(new Period(row.getLong(1), row.getLong(2)));
            }
          }
        });
  }

  private <T> T transact(Work<T> work) {
    return attempt(
        () -> {
          try (Statement sql = connection.createStatement()) {
            sql.execute("BEGIN IMMEDIATE");
            try {
              T result = work.run();
              sql.execute("COMMIT");
              return result;
            } catch (SQLException | IOException | RuntimeException e) {
              rollBack(e);
              throw e;
            }
          }
        });
  }

  /** SQLite has already rolled back after some failures, and then refuses to do it again. */
  private void rollBack(Exception cause) {
    try (Statement sql = connection.createStatement()) {
      sql.execute("ROLLBACK");
    } catch (SQLException e) {
      cause.addSuppressed(e);
    }
  }

  private synchronized <T> T attempt(Work<T> work) {
    try {
      return work.run();
    } catch (SQLException | IOException e) {
      throw new HistoryException(file, e);
    }
  }
}
