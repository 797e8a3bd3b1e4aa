package org.otparrivals.history;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import org.otparrivals.day.ServiceDay;
import org.otparrivals.observation.Observation;

/** The rows of {@code report_blocks}: each holds one cycle's reports, packed and deflated. */
final class ReportTable {
  private static final int STRAGGLER_SECONDS = 120;

  private final Connection connection;

  ReportTable(Connection connection) {
    this.connection = connection;
  }

  /**
   * Stores one cycle's reports. Those with much older times go in a block of their own, or a reader
   * would have to hold every block since then in memory.
   */
  void insert(List<? extends Observation> reports) throws SQLException, IOException {
    long newest = reports.stream().mapToLong(Observation::time).max().orElse(0);
    Map<Boolean, List<Observation>> byAge =
        reports.stream()
            .sorted(TimeOrder::compare)
            .collect(
                Collectors.partitioningBy(report -> report.time() < newest - STRAGGLER_SECONDS));
    for (List<Observation> block : byAge.values()) {
      if (!block.isEmpty()) {
        insertBlock(block);
      }
    }
  }

  private void insertBlock(List<Observation> reports) throws SQLException, IOException {
    var packed = new ByteArrayOutputStream();
    try (Deflater deflater = new Deflater(Deflater.BEST_SPEED);
        OutputStream out = new DeflaterOutputStream(packed, deflater, 1 << 14)) {
      out.write(BlockWriter.pack(reports));
    }

    try (PreparedStatement row =
        connection.prepareStatement("INSERT INTO report_blocks VALUES (?,?,?,?)")) {
      row.setLong(1, reports.getFirst().time());
      row.setLong(2, reports.getLast().time());
      row.setInt(3, reports.size());
      row.setBytes(4, packed.toByteArray());
      row.executeUpdate();
    }
  }

  void read(long from, long until, Consumer<Observation> reports) throws SQLException, IOException {
    try (PreparedStatement query =
        connection.prepareStatement(
            "SELECT packed FROM report_blocks WHERE last_time >= ? AND first_time <= ? ORDER BY first_time")) {
      query.setLong(1, from);
      query.setLong(2, until);
      BlockMerge merge =
          new BlockMerge(
              report -> {
                if (report.time() >= from && report.time() <= until) {
                  reports.accept(report);
                }
              });
      try (ResultSet row = query.executeQuery()) {
        while (row.next()) {
          merge.add(inflate(row.getBytes(1)));
        }
      }
      merge.finish();
    }
  }

  /** The service days on which a block begins, found by hopping through the index. */
  List<LocalDate> listDays(ZoneId zone) throws SQLException {
    List<LocalDate> days = new ArrayList<>();
    try (PreparedStatement query =
        connection.prepareStatement(
            "SELECT min(first_time) FROM report_blocks WHERE first_time >= ?")) {
      long from = 0;
      while (true) {
        query.setLong(1, from);
        try (ResultSet row = query.executeQuery()) {
          if (row.getObject(1) == null) {
            return days;
          }
          long time = row.getLong(1);
          days.add(ServiceDay.of(LocalDateTime.ofInstant(Instant.ofEpochSecond(time), zone)));
          from = Math.max(time + 1, ServiceDay.startOf(days.getLast().plusDays(1), zone));
        }
      }
    }
  }

  /** Deletes the blocks that begin in a period. */
  int delete(long from, long before) throws SQLException {
    try (PreparedStatement delete =
        connection.prepareStatement(
            "DELETE FROM report_blocks WHERE first_time >= ? AND first_time < ?")) {
      delete.setLong(1, from);
      delete.setLong(2, before);
      return delete.executeUpdate();
    }
  }

  private static byte[] inflate(byte[] packed) throws IOException {
    try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(packed))) {
      return in.readAllBytes();
    }
  }
}
