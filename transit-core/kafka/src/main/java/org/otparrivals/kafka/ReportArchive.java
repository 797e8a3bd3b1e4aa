package org.otparrivals.kafka;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.otparrivals.history.HistoryStore;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.Observation;
import org.otparrivals.status.ProblemLog;

/**
 * Copies every partition's reports into the leader's history, because training replays them. A new
 * leader catches up from where its own history ends.
 */
final class ReportArchive {
  private final Clients clients;
  private final Path historyFile;
  private final SavedOffsets offsets;
  private final ProblemLog problems;
  private volatile boolean caughtUp;

  ReportArchive(Clients clients, Path historyFile, SavedOffsets offsets, ProblemLog problems) {
    this.clients = clients;
    this.historyFile = historyFile;
    this.offsets = offsets;
    this.problems = problems;
  }

  /** Any thread may ask. */
  boolean isCaughtUp() {
    return caughtUp;
  }

  /** Goes on until it is interrupted or something fails. It may then be run again. */
  void run(Duration period, Runnable afterRound) throws InterruptedException {
    KafkaConsumer<String, byte[]> log = clients.openReader();
    try (HistoryStore history = HistoryStore.open(historyFile)) {
      log.assign(Clients.listPartitions(log, clients.topics().reports()));
      offsets.seek(log);
      while (true) {
        Clients.readToEnd(
            log,
            records -> {
              history.record(listReports(records), List.of());
              offsets.save(log, problems);
            });
        caughtUp = true;
        afterRound.run();
        Thread.sleep(period);
      }
    } finally {
      Clients.close(log);
    }
  }

  private static List<Observation> listReports(ConsumerRecords<String, byte[]> records) {
    List<Observation> reports = new ArrayList<>();
    // The partition's owner counts what cannot be read.
    DropCounts uncounted = new DropCounts();
    for (ConsumerRecord<String, byte[]> record : records) {
      if (ReportRecord.read(record, uncounted).orElse(null) instanceof ReportRecord.Reports block
          && block.kind() != ReportRecord.Kind.REPEATED) {
        reports.addAll(block.reports());
      }
    }
    return reports;
  }
}
