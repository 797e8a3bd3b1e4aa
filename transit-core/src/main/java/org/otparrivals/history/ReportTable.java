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
import java.util.List;
import java.util.function.Consumer;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import org.otparrivals.observation.Observation;

/** The rows of {@code report_blocks}: each holds one cycle's reports, packed and deflated. */
final class ReportTable {
  private final Connection connection;

  ReportTable(Connection connection) {
    this.connection = connection;
  }

  void insert(List<? extends Observation> reports) throws SQLException, IOException {
    if (reports.isEmpty()) {
      return;
    }
    var packed = new ByteArrayOutputStream();
    try (Deflater deflater = new Deflater(Deflater.BEST_SPEED);
        OutputStream out = new DeflaterOutputStream(packed, deflater, 1 << 14)) {
      out.write(BlockWriter.pack(reports));
    }
    var times = reports.stream().mapToLong(Observation::time).summaryStatistics();
    try (PreparedStatement row =
        connection.prepareStatement("INSERT INTO report_blocks VALUES (?,?,?,?)")) {
      row.setLong(1, times.getMin());
      row.setLong(2, times.getMax());
      row.setInt(3, reports.size());
      row.setBytes(4, packed.toByteArray());
      row.executeUpdate();
    }
  }

  void read(long from, long until, Consumer<Observation> reports) throws SQLException, IOException {
    try (PreparedStatement query =
        connection.prepareStatement(
            "SELECT packed FROM report_blocks WHERE last_time >= ? AND first_time <= ? ORDER BY last_time")) {
      query.setLong(1, from);
      query.setLong(2, until);
      try (ResultSet row = query.executeQuery()) {
        while (row.next()) {
          BlockReader block = unpack(row.getBytes(1));
          for (Observation report = block.next(); report != null; report = block.next()) {
            if (report.time() >= from && report.time() <= until) {
              reports.accept(report);
            }
          }
        }
      }
    }
  }

  void deleteBefore(long time) throws SQLException {
    try (PreparedStatement delete =
        connection.prepareStatement("DELETE FROM report_blocks WHERE last_time < ?")) {
      delete.setLong(1, time);
      delete.executeUpdate();
    }
  }

  private static BlockReader unpack(byte[] packed) throws IOException {
    try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(packed))) {
      return new BlockReader(in.readAllBytes());
    }
  }
}
