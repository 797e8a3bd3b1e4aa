package org.otparrivals.kafka;

import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.otparrivals.live.FeedSetup;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.polling.FetchException;
import org.otparrivals.polling.PollStatus;
import org.otparrivals.polling.Poller;
import org.otparrivals.realtime.BadFeedException;
import org.otparrivals.realtime.FeedDecoder;
import org.otparrivals.realtime.FeedStream;
import org.otparrivals.status.ProblemKind;
import org.otparrivals.status.ProblemLog;

/**
 * The leader's reading of the feed: its endpoints and the agency's topic, into the reports topic.
 */
final class Intake {
  private static final String TOPIC_STREAM = "topic/";

  private final FeedSetup setup;
  private final Clients clients;
  private final RoutePartitions partitions;
  private final ProblemLog problems;
  private final DropCounts drops;
  private final Map<String, Poller> pollers = new LinkedHashMap<>();
  private final Map<String, FeedStream> streams = new HashMap<>();
  private final Map<String, byte[]> lastBodies = new HashMap<>();
  private long headerTime;
  private long servedAt;

  Intake(
      FeedSetup setup,
      Clients clients,
      RoutePartitions partitions,
      ProblemLog problems,
      DropCounts drops) {
    this.setup = setup;
    this.clients = clients;
    this.partitions = partitions;
    this.problems = problems;
    this.drops = drops;
    setup.listEndpoints().forEach((name, endpoint) -> pollers.put(name, new Poller(endpoint)));
  }

  /** Any thread may ask. */
  Map<String, PollStatus> readStatus() {
    Map<String, PollStatus> endpoints = new LinkedHashMap<>();
    pollers.forEach((name, poller) -> endpoints.put(name, poller.readStatus()));
    return endpoints;
  }

  /** Goes on until it is interrupted or Kafka refuses. It may then be run again. */
  void run(long logFromMillis, Runnable afterRound) throws InterruptedException {
    KafkaConsumer<String, byte[]> input = clients.openMember(clients.topics().inputGroup());
    try (ReportWriter writer = new ReportWriter(clients, partitions)) {
      streams.clear();
      lastBodies.clear();
      writer
          .inherit(logFromMillis, drops)
          .forEach((name, updates) -> streamOf(name).inherit(updates));
      assign(input, logFromMillis);
      long periodMillis = setup.period().toMillis();
      while (!Thread.interrupted()) {
        long start = setup.clock().millis();
        collect(writer);
        Poller.askAll(pollers.values(), start, setup.period());
        collect(writer);
        boolean consumed = readTopic(input, writer);
        writer.endRound(new ReportRecord.RoundEnd(setup.clock().seconds(), headerTime, servedAt));
        if (consumed && writer.flush()) {
          input.commitAsync();
        }
        afterRound.run();
        long end = setup.clock().millis();
        setup.clock().sleepUntil(Math.clamp(start + periodMillis, end, end + periodMillis));
      }
      throw new InterruptedException();
    } finally {
      Clients.close(input);
    }
  }

  /** Call it once {@link #run} has returned for good. */
  void close() {
    pollers.forEach(
        (name, poller) -> {
          poller.close();
          problems.clear(name);
        });
  }

  /** A topic that is new to us may hold days of messages, of which the last minutes will do. */
  private void assign(KafkaConsumer<String, byte[]> input, long fromMillis) {
    List<TopicPartition> all = Clients.listPartitions(input, clients.topics().input());
    input.assign(all);
    Map<TopicPartition, OffsetAndMetadata> committed = input.committed(Set.copyOf(all));
    Clients.seekToTime(
        input,
        all.stream()
            .filter(partition -> committed.get(partition) == null)
            .collect(Collectors.toMap(partition -> partition, _ -> fromMillis)));
  }

  private void collect(ReportWriter writer) {
    pollers.forEach(
        (name, poller) -> {
          poller.collect(setup.clock().millis(), body -> readPolled(name, body, writer));
          problems.set(ProblemKind.ENDPOINT, name, poller.findProblem());
        });
  }

  private void readPolled(String name, byte[] body, ReportWriter writer) throws FetchException {
    long now = setup.clock().seconds();
    // A frozen feed without timestamps would otherwise look new at every poll.
    if (!Arrays.equals(body, lastBodies.get(name))) {
      try {
        take(name, streamOf(name).read(body, now), writer);
      } catch (BadFeedException e) {
        throw new FetchException("not GTFS-Realtime", String.valueOf(e.getMessage()));
      }
      lastBodies.put(name, body);
    }
    if (streamOf(name).hasStandingUpdates()) {
      servedAt = now;
    }
  }

  /** Returns whether there was anything. A backlog is spread over several rounds. */
  private boolean readTopic(KafkaConsumer<String, byte[]> input, ReportWriter writer) {
    long deadline = System.nanoTime() + setup.period().toNanos() / 2;
    boolean any = false;
    ConsumerRecords<String, byte[]> records;
    do {
      records = input.poll(Duration.ofMillis(50));
      any |= !records.isEmpty();
      records.forEach(record -> readWritten(record, writer));
    } while (!records.isEmpty() && System.nanoTime() < deadline);
    return any;
  }

  private void readWritten(ConsumerRecord<String, byte[]> record, ReportWriter writer) {
    String name = TOPIC_STREAM + Objects.requireNonNullElse(record.key(), "");
    long now = setup.clock().seconds();
    long receivedAt =
        record.timestamp() > 0 ? Math.min(now, Math.ceilDiv(record.timestamp(), 1000)) : now;
    FeedStream stream = streamOf(name);
    try {
      if (record.value() == null) {
        writer.withdrawAll(name, receivedAt);
        streams.remove(name);
        return;
      }
      take(name, stream.readMixed(record.value(), receivedAt), writer);
    } catch (BadFeedException e) {
      drops.add(
          "Kafka record that is not GTFS-Realtime",
          "offset " + record.offset() + ": " + e.getMessage());
    }
    if (!stream.hasStandingUpdates()) {
      // Keys may be trip ids, of which there is no end.
      streams.remove(name);
    }
    // One key's update stands for as long as the topic is written to under any.
    if (streams.keySet().stream().anyMatch(each -> each.startsWith(TOPIC_STREAM))) {
      servedAt = Math.max(servedAt, receivedAt);
    }
  }

  private void take(String stream, FeedDecoder.Content content, ReportWriter writer) {
    headerTime = Math.max(headerTime, content.timestamp());
    content.observations().forEach(report -> writer.add(stream, report));
  }

  private FeedStream streamOf(String name) {
    return streams.computeIfAbsent(name, _ -> new FeedStream(drops));
  }
}
