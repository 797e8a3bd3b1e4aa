package org.otparrivals.kafka;

import com.google.common.primitives.Longs;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.otparrivals.history.TimeOrder;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.Observation;

/** A worker's place in the consumer group: its partitions, and their reports round by round. */
final class Assignment implements ConsumerRebalanceListener, AutoCloseable {
  /** What the worker does about its partitions. */
  interface Owner {
    /** The partition's last owner had read the log up to that time. */
    void gain(int partition, long readUntilMillis);

    /** Called once the gained partitions' last owners can write no more visits. */
    void beforeRebuilding();

    /** The partitions are about to move, and what has been read of them may still be committed. */
    void handOver();

    void lose(Set<Integer> partitions);

    /** Reports that are {@code settled} only rebuild trips: their visits are on the topic. */
    void track(List<Observation> reports, boolean settled);

    void endRound(ReportRecord.RoundEnd end, long millis);
  }

  private static final class Progress {
    private final List<Observation> round = new ArrayList<>();
    private long settledUntilMillis;
    private long committedOffset;
    private long endWhenGained;
    private boolean rebuilt;
    private boolean hasNews;
    private @Nullable OffsetAndMetadata read;
  }

  private final Clients clients;
  private final Owner owner;
  private final DropCounts drops;
  private final KafkaConsumer<String, byte[]> consumer;
  private final Map<TopicPartition, Progress> owned = new HashMap<>();

  Assignment(Clients clients, Owner owner, DropCounts drops) {
    this.clients = clients;
    this.owner = owner;
    this.drops = drops;
    consumer = clients.openMember(clients.topics().workersGroup());
  }

  int countPartitions() {
    return Clients.listPartitions(consumer, clients.topics().reports()).size();
  }

  void join() {
    consumer.subscribe(List.of(clients.topics().reports()), this);
  }

  /** Reads for a moment, and returns whether there may be more. */
  boolean poll(Duration wait) {
    ConsumerRecords<String, byte[]> records = consumer.poll(wait);
    for (TopicPartition partition : records.partitions()) {
      Progress progress = Objects.requireNonNull(owned.get(partition));
      records.records(partition).forEach(record -> read(record, progress));
    }
    owned.forEach(
        (partition, progress) -> {
          if (!progress.rebuilt && consumer.position(partition) >= progress.endWhenGained) {
            progress.rebuilt = true;
            progress.hasNews = true;
          }
        });
    return !records.isEmpty();
  }

  /** Whether every rebuilt partition has ended a round since {@link #takeRebuilt}. */
  boolean hasNewRound() {
    List<Progress> rebuilt = owned.values().stream().filter(each -> each.rebuilt).toList();
    return !rebuilt.isEmpty() && rebuilt.stream().allMatch(each -> each.hasNews);
  }

  /** The partitions whose trips are up to date, and so may be published. */
  Set<Integer> takeRebuilt() {
    owned.values().forEach(each -> each.hasNews = false);
    return owned.entrySet().stream()
        .filter(each -> each.getValue().rebuilt)
        .map(each -> each.getKey().partition())
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** Commits the visits with the rounds that have been read to their end. */
  void commit(VisitExchange visits) {
    Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
    owned.forEach(
        (partition, progress) -> {
          if (progress.read != null) {
            offsets.put(partition, progress.read);
          }
        });
    if (!offsets.isEmpty()) {
      visits.commit(offsets, consumer.groupMetadata());
    }
  }

  @Override
  public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
    if (partitions.isEmpty()) {
      return;
    }
    // This waits for the last owner's open transaction, if it left one.
    Map<TopicPartition, OffsetAndMetadata> committed =
        consumer.committed(Set.copyOf(partitions), Clients.TRANSACTION_PATIENCE);
    Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
    Map<TopicPartition, Long> replayFrom = new HashMap<>();
    long replayMillis = clients.replay().toMillis();
    for (TopicPartition partition : partitions) {
      OffsetAndMetadata last = committed.get(partition);
      Long noted = last == null ? null : Longs.tryParse(last.metadata());
      long readUntil = noted == null ? System.currentTimeMillis() : noted;
      Progress progress = new Progress();
      // A tracker that starts in mid-trip guesses at first. Later it may finish a visit a round
      // sooner than the last owner would have, so from there on the topic says which are new.
      progress.settledUntilMillis = noted == null ? 0 : readUntil - replayMillis / 4;
      progress.committedOffset = last == null ? 0 : last.offset();
      progress.read = last;
      progress.endWhenGained = ends.getOrDefault(partition, 0L);
      owned.put(partition, progress);
      replayFrom.put(partition, readUntil - replayMillis);
      owner.gain(partition.partition(), readUntil);
    }
    Clients.seekToTime(consumer, replayFrom);
    owner.beforeRebuilding();
  }

  @Override
  public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
    try {
      if (!owned.isEmpty()) {
        owner.handOver();
      }
    } finally {
      onPartitionsLost(partitions);
    }
  }

  @Override
  public void onPartitionsLost(Collection<TopicPartition> partitions) {
    partitions.forEach(owned::remove);
    owner.lose(partitions.stream().map(TopicPartition::partition).collect(Collectors.toSet()));
  }

  /** Commits nothing more: the next owner goes on from the last cycle. */
  @Override
  public void close() {
    onPartitionsLost(List.copyOf(owned.keySet()));
    Clients.close(consumer);
  }

  private void read(ConsumerRecord<String, byte[]> record, Progress progress) {
    switch (ReportRecord.read(record, drops).orElse(null)) {
      case ReportRecord.Reports block when block.kind() != ReportRecord.Kind.REPEATED ->
          progress.round.addAll(block.reports());
      case ReportRecord.Reports repeated -> {
        if (record.offset() < progress.endWhenGained) {
          owner.track(repeated.reports(), true);
        }
      }
      case ReportRecord.RoundEnd end -> {
        // The order of a single server, so that both learn the same.
        progress.round.sort(TimeOrder::compare);
        owner.track(progress.round, record.timestamp() < progress.settledUntilMillis);
        progress.round.clear();
        owner.endRound(end, record.timestamp());
        if (record.offset() >= progress.committedOffset) {
          progress.read = new OffsetAndMetadata(record.offset() + 1, "" + record.timestamp());
        }
        progress.hasNews = true;
      }
      case null -> {}
    }
  }
}
