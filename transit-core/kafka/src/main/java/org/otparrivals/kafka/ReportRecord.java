package org.otparrivals.kafka;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.otparrivals.history.ObservationBlocks;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.Observation;

/** What the reports topic holds. A record's key is its kind, a colon and the name of its stream. */
sealed interface ReportRecord {
  /** Reports of one stream: an endpoint, or a key of the agency's topic. */
  record Reports(Kind kind, String stream, List<Observation> reports) implements ReportRecord {}

  /**
   * Ends a round in every partition, with or without reports.
   *
   * @param headerTime the newest timestamp of the feed's headers
   * @param servedAt when a feed with standing updates last answered; 0 if never
   */
  record RoundEnd(long time, long headerTime, long servedAt) implements ReportRecord {}

  /** Updates are apart from the rest, so that a new leader need not unpack every position. */
  enum Kind {
    VEHICLES,
    UPDATES,
    /** Updates that still stand, said again so that every stretch of the log has them all. */
    REPEATED
  }

  String ROUND_KEY = "ROUND:";

  default ProducerRecord<String, byte[]> toRecord(String topic, int partition) {
    return switch (this) {
      case Reports block ->
          new ProducerRecord<>(
              topic,
              partition,
              block.kind() + ":" + block.stream(),
              ObservationBlocks.pack(block.reports()));
      case RoundEnd end ->
          new ProducerRecord<>(
              topic,
              partition,
              ROUND_KEY,
              ByteBuffer.allocate(3 * Long.BYTES)
                  .putLong(end.time())
                  .putLong(end.headerTime())
                  .putLong(end.servedAt())
                  .array());
    };
  }

  static boolean holdsVehicles(ConsumerRecord<String, byte[]> record) {
    return String.valueOf(record.key()).startsWith(Kind.VEHICLES + ":");
  }

  /** A record that no worker of this release wrote is counted and passed over. */
  static Optional<ReportRecord> read(ConsumerRecord<String, byte[]> record, DropCounts drops) {
    try {
      if (ROUND_KEY.equals(record.key())) {
        ByteBuffer value = ByteBuffer.wrap(record.value());
        return Optional.of(new RoundEnd(value.getLong(), value.getLong(), value.getLong()));
      }
      String[] key = record.key().split(":", 2);
      return Optional.of(
          new Reports(Kind.valueOf(key[0]), key[1], ObservationBlocks.unpack(record.value())));
    } catch (IOException | RuntimeException e) {
      countUnreadable(record, drops);
      return Optional.empty();
    }
  }

  static void countUnreadable(ConsumerRecord<?, ?> record, DropCounts drops) {
    drops.add(
        "Kafka record that cannot be read",
        "%s, partition %d, offset %d"
            .formatted(record.topic(), record.partition(), record.offset()));
  }
}
