package org.otparrivals.kafka;

import com.google.common.cache.CacheBuilder;
import com.google.common.collect.Lists;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.otparrivals.kafka.ReportRecord.Kind;
import org.otparrivals.observation.AgencyUpdate;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.Observation;
import org.otparrivals.observation.PositionReport;

/** The leader's way onto the reports topic. It knows which of the agency's updates stand there. */
final class ReportWriter implements AutoCloseable {
  private static final int REPORTS_PER_RECORD = 250;

  /** A differential feed need never take back an update. Its facts may be about a later day. */
  private static final int TIMES_STAND_SECONDS = 12 * 3600;

  private static final int FACTS_STAND_SECONDS = 7 * 86_400;

  /** An update's withdrawal at time 0 is all that tells it from the others. */
  private record Subject(String stream, AgencyUpdate withdrawal) {}

  private record Standing(AgencyUpdate update, long writtenAtMillis) {}

  private record Destination(int partition, Kind kind, String stream) {}

  private final Clients clients;
  private final RoutePartitions partitions;
  private final KafkaProducer<String, byte[]> producer;
  private final Map<Subject, Standing> standing = new LinkedHashMap<>();
  private final Map<Destination, List<Observation>> round = new LinkedHashMap<>();
  private final Map<String, Integer> lastPartitions =
      CacheBuilder.newBuilder()
          .expireAfterAccess(Duration.ofHours(2))
          .<String, Integer>build()
          .asMap();
  private volatile @Nullable Exception failure;

  ReportWriter(Clients clients, RoutePartitions partitions) {
    this.clients = clients;
    this.partitions = partitions;
    producer = clients.openPatientWriter();
  }

  /** Learns from the log which updates the last leader left standing, and lists them by stream. */
  Map<String, List<AgencyUpdate>> inherit(long sinceMillis, DropCounts drops) {
    KafkaConsumer<String, byte[]> log = clients.openReader();
    try {
      List<TopicPartition> all = Clients.listPartitions(log, clients.topics().reports());
      log.assign(all);
      Clients.seekToTime(
          log, all.stream().collect(Collectors.toMap(each -> each, _ -> sinceMillis)));
      Clients.readToEnd(log, records -> records.forEach(record -> inherit(record, drops)));
    } finally {
      Clients.close(log);
    }
    return standing.entrySet().stream()
        .collect(
            Collectors.groupingBy(
                each -> each.getKey().stream(),
                Collectors.mapping(each -> each.getValue().update(), Collectors.toList())));
  }

  void add(String stream, Observation report) {
    if (report instanceof AgencyUpdate update) {
      note(stream, update, System.currentTimeMillis());
    }
    add(report instanceof AgencyUpdate ? Kind.UPDATES : Kind.VEHICLES, stream, report);
  }

  /** Takes back every update of a stream. */
  void withdrawAll(String stream, long time) {
    standing.entrySet().stream()
        .filter(each -> each.getKey().stream().equals(stream))
        .map(each -> each.getValue().update().withdrawnAt(time))
        .toList()
        .forEach(withdrawal -> add(stream, withdrawal));
  }

  /** Sends the round, without waiting for the broker. Throws if an earlier one was refused. */
  void endRound(ReportRecord.RoundEnd end) {
    if (failure != null) {
      throw new KafkaException("reports were not written", failure);
    }
    repeatStanding(end.time());
    round.forEach(
        (to, reports) -> {
          for (List<Observation> block : Lists.partition(reports, REPORTS_PER_RECORD)) {
            send(new ReportRecord.Reports(to.kind(), to.stream(), block), to.partition());
          }
        });
    round.clear();
    for (int partition = 0; partition < partitions.count(); partition++) {
      send(end, partition);
    }
  }

  /** Waits for the broker, and says whether it has taken everything. */
  boolean flush() {
    producer.flush();
    return failure == null;
  }

  @Override
  public void close() {
    Clients.close(producer);
  }

  private void inherit(ConsumerRecord<String, byte[]> record, DropCounts drops) {
    if (!ReportRecord.holdsVehicles(record)
        && ReportRecord.read(record, drops).orElse(null) instanceof ReportRecord.Reports block) {
      for (Observation report : block.reports()) {
        if (report instanceof AgencyUpdate update) {
          note(block.stream(), update, record.timestamp());
        }
      }
    }
  }

  private void note(String stream, AgencyUpdate update, long writtenAtMillis) {
    var subject = new Subject(stream, update.withdrawnAt(0));
    Standing known = standing.get(subject);
    if (known != null && known.update().time() > update.time()) {
      return;
    }
    if (update.withdrawn()) {
      standing.remove(subject);
    } else {
      standing.put(subject, new Standing(update, writtenAtMillis));
    }
  }

  private void repeatStanding(long now) {
    standing
        .values()
        .removeIf(
            each ->
                now - each.update().time()
                    > (each.update().hasFacts() ? FACTS_STAND_SECONDS : TIMES_STAND_SECONDS));
    long millis = System.currentTimeMillis();
    standing.replaceAll(
        (subject, each) -> {
          if (millis - each.writtenAtMillis() < clients.replay().toMillis() / 3) {
            return each;
          }
          add(Kind.REPEATED, subject.stream(), each.update());
          return new Standing(each.update(), millis);
        });
  }

  private void add(Kind kind, String stream, Observation report) {
    round
        .computeIfAbsent(new Destination(partitionOf(report), kind, stream), _ -> new ArrayList<>())
        .add(report);
  }

  /** A vehicle that stops naming its trip stays with the worker that has followed it so far. */
  private int partitionOf(Observation report) {
    int partition = partitions.partitionOf(report);
    if (report instanceof PositionReport position && !position.vehicleId().isEmpty()) {
      if (position.trip().isBlank()) {
        return lastPartitions.getOrDefault(position.vehicleId(), partition);
      }
      lastPartitions.put(position.vehicleId(), partition);
    }
    return partition;
  }

  private void send(ReportRecord record, int partition) {
    var _ =
        producer.send(
            record.toRecord(clients.topics().reports(), partition),
            (_, refusal) -> {
              if (refusal != null) {
                failure = refusal;
              }
            });
  }
}
