package org.otparrivals.kafka;

import com.google.common.collect.Lists;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.ObjLongConsumer;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.CommitFailedException;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.otparrivals.history.ObservationBlocks;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.StopVisit;

/**
 * Sends a worker's visits to the topic, and has it learn and record everybody's. Visits are sent in
 * one transaction with the offsets of the reports behind them, so Kafka refuses those of a worker
 * that has lost its partitions, and the next owner knows where to go on.
 */
final class VisitExchange implements AutoCloseable {
  private static final int VISITS_PER_RECORD = 2000;

  private record Key(StopVisit.Journey journey, int stopSequence) {
    static Key of(StopVisit visit) {
      return new Key(visit.journey(), visit.stopSequence());
    }
  }

  private final Clients clients;
  private final KnownVisits known;
  private final ObjLongConsumer<List<StopVisit>> everybodys;
  private final DropCounts drops;
  private final KafkaConsumer<String, byte[]> reader;
  private final String transactionalId;
  private final Map<Key, StopVisit> unsent = new LinkedHashMap<>();
  private @Nullable KafkaProducer<String, byte[]> writer;

  /** {@code everybodys} gets the topic's visits, this worker's too, and the offset that follows. */
  VisitExchange(
      Clients clients,
      KnownVisits known,
      ObjLongConsumer<List<StopVisit>> everybodys,
      DropCounts drops) {
    this.clients = clients;
    this.known = known;
    this.everybodys = everybodys;
    this.drops = drops;
    transactionalId = clients.topics().workersGroup() + "." + UUID.randomUUID();
    reader = clients.openReader();
    reader.assign(List.of(new TopicPartition(clients.topics().visits(), 0)));
  }

  KafkaConsumer<?, ?> reader() {
    return reader;
  }

  void seek(long offset) {
    reader.assignment().forEach(partition -> reader.seek(partition, offset));
  }

  /** Takes a visit from this worker's tracker, and says whether it is new to the cluster. */
  boolean offer(StopVisit visit) {
    boolean isNew = known.add(visit);
    if (isNew) {
      unsent.put(Key.of(visit), visit);
    }
    return isNew;
  }

  /** Gives up the unsent visits of lost partitions. Their next owner finds them again. */
  void discard(Predicate<StopVisit> lost) {
    unsent.values().stream().filter(lost).forEach(known::remove);
    unsent.values().removeIf(lost);
  }

  void catchUp() {
    Clients.readToEnd(reader, this::read);
  }

  /**
   * A committed visit stays hidden for as long as it lies behind another worker's open transaction.
   */
  void catchUpPastOpenTransactions() {
    Clients.readTo(reader, clients.findUncommittedEnds(reader.assignment()), this::read);
  }

  /** After a failure the visits wait for the next call. */
  void commit(Map<TopicPartition, OffsetAndMetadata> offsets, ConsumerGroupMetadata group) {
    KafkaProducer<String, byte[]> producer = writer;
    writer = null;
    boolean renewed = producer == null;
    if (producer == null) {
      producer = clients.openTransactionalWriter(transactionalId);
    }
    try {
      if (renewed) {
        // This settles a transaction that failed or timed out; the topic then shows which way.
        producer.initTransactions();
        catchUpPastOpenTransactions();
      }
      producer.beginTransaction();
      for (List<StopVisit> block :
          Lists.partition(List.copyOf(unsent.values()), VISITS_PER_RECORD)) {
        var _ =
            producer.send(
                new ProducerRecord<>(
                    clients.topics().visits(), 0, null, ObservationBlocks.pack(block)));
      }
      producer.sendOffsetsToTransaction(offsets, group);
      producer.commitTransaction();
      unsent.clear();
      writer = producer;
    } catch (CommitFailedException e) {
      // The group is sharing out its partitions; if we keep ours, the next cycle commits.
      producer.abortTransaction();
      writer = producer;
    } finally {
      if (writer == null) {
        Clients.close(producer);
      }
    }
  }

  @Override
  public void close() {
    discard(_ -> true);
    Clients.close(reader);
    if (writer != null) {
      Clients.close(writer);
    }
  }

  private void read(ConsumerRecords<String, byte[]> records) {
    for (ConsumerRecord<String, byte[]> record : records) {
      List<StopVisit> visits;
      try {
        visits =
            ObservationBlocks.unpack(record.value()).stream().map(StopVisit.class::cast).toList();
      } catch (IOException | RuntimeException e) {
        ReportRecord.countUnreadable(record, drops);
        continue;
      }
      if (!unsent.isEmpty()) {
        visits.forEach(visit -> unsent.remove(Key.of(visit)));
      }
      everybodys.accept(visits, record.offset() + 1);
    }
  }
}
