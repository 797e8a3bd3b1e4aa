package org.otparrivals.benchmarks.soak;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.otparrivals.bundle.BundleFiles;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.config.FeedConfig;
import org.otparrivals.retraining.BundleShelf;

/** The faults of the soak, which come round in turn. */
final class InjectedFaults {
  /**
   * A fault.
   *
   * @param problem the kind under which the status must show it
   * @param brief whether it lasts two cycles only, since each costs real time
   * @param cause brings it about; closing the result mends it
   */
  record Injection(String problem, boolean brief, Callable<AutoCloseable> cause) {}

  private final List<Injection> all = new ArrayList<>();

  InjectedFaults(SoakClock clock, SoakFeed feed, ArrivalsConfig config, FeedConfig own) {
    BundleShelf shelf = BundleShelf.of(config, own);
    all.add(new Injection("flood", true, feed::flood));
    all.add(new Injection("clock", false, () -> clock.setWrongBy(Duration.ofHours(-1))));
    all.add(new Injection("clock", false, () -> clock.setWrongBy(Duration.ofDays(400))));
    all.add(new Injection("history", false, () -> refuseWrites(config.historyFile(own))));
    all.add(new Injection("gtfs", false, () -> cutOff(Objects.requireNonNull(own.gtfs()))));
    all.add(
        new Injection(
            "bundle",
            false,
            () -> cutOff(shelf.findBundleInUse().orElseThrow().resolve(BundleFiles.MANIFEST))));
    for (SoakFeed.Fault fault : SoakFeed.Fault.values()) {
      String problem = fault == SoakFeed.Fault.FROZEN ? "stale" : "vehiclePositions";
      all.add(new Injection(problem, fault == SoakFeed.Fault.SILENT, () -> feed.breakWith(fault)));
    }
  }

  Injection get(int number) {
    return all.get(number % all.size());
  }

  private static AutoCloseable cutOff(Path file) throws IOException {
    byte[] whole = Files.readAllBytes(file);
    Files.write(file, Arrays.copyOf(whole, whole.length / 2));
    return () -> Files.write(file, whole);
  }

  /** Stands in for a full disk. */
  private static AutoCloseable refuseWrites(Path history) throws SQLException {
    execute(
        history,
        "CREATE TRIGGER no_room BEFORE INSERT ON report_blocks BEGIN SELECT RAISE(FAIL, 'disk is full'); END");
    return () -> execute(history, "DROP TRIGGER no_room");
  }

  private static void execute(Path history, String sql) throws SQLException {
    try (Connection database = DriverManager.getConnection("jdbc:sqlite:" + history);
        Statement statement = database.createStatement()) {
      statement.execute(sql);
    }
  }
}
