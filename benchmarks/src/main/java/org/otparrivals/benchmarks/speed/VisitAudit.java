package org.otparrivals.benchmarks.speed;

import com.google.common.collect.Sets;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.engine.EngineSettings;
import org.otparrivals.history.HistoryStore;
import org.otparrivals.history.ObservationBlocks;
import org.otparrivals.localbroker.LocalBroker;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.realtime.FeedDecoder;
import org.otparrivals.simulation.SimulatedCity;
import org.otparrivals.tracking.Tracker;

/** Compares the visits topic and the workers' histories with one tracker that missed no poll. */
final class VisitAudit {
  /**
   * @param lost those of the one tracker that are not on the topic
   * @param unrecorded those on the topic that some worker's history lacks
   */
  record Result(int expected, int lost, int doubled, int unrecorded) {}

  private record Key(StopVisit.Journey journey, int stopSequence) {
    static Key of(StopVisit visit) {
      return new Key(visit.journey(), visit.stopSequence());
    }
  }

  private final SimulatedCity city;
  private final BenchCluster cluster;
  private final LocalBroker broker;

  VisitAudit(SimulatedCity city, BenchCluster cluster, LocalBroker broker) {
    this.city = city;
    this.cluster = cluster;
    this.broker = broker;
  }

  Result run(long from, long until) throws IOException {
    Set<Key> expected = trackAlone(from, until);
    List<StopVisit> sent = readTopic();
    Set<Key> distinct = sent.stream().map(Key::of).collect(Collectors.toSet());
    Set<Key> due =
        sent.stream()
            .filter(visit -> visit.time() <= until)
            .map(Key::of)
            .collect(Collectors.toSet());
    int unrecorded = 0;
    for (ChildServer worker : cluster.workers()) {
      unrecorded += Sets.difference(due, readHistory(worker)).size();
    }
    return new Result(
        expected.size(),
        Sets.difference(expected, distinct).size(),
        sent.size() - distinct.size(),
        unrecorded);
  }

  private Set<Key> trackAlone(long from, long until) {
    Set<Key> visits = new HashSet<>();
    DropCounts drops = new DropCounts();
    var tracker =
        new Tracker(
            city.timetable(),
            EngineSettings.DEFAULT.tracker(),
            drops,
            visit -> visits.add(Key.of(visit)));
    long first = from - from % FleetCity.POLL_SECONDS;
    for (long time = first; time <= until; time += FleetCity.POLL_SECONDS) {
      new FeedDecoder(drops)
          .decode(city.vehiclePositions(time), time)
          .observations()
          .forEach(tracker::observe);
    }
    return visits;
  }

  private List<StopVisit> readTopic() throws IOException {
    Map<String, Object> settings =
        Map.of("bootstrap.servers", broker.address(), "isolation.level", "read_committed");
    List<StopVisit> visits = new ArrayList<>();
    try (var consumer =
        new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
      var partition = new TopicPartition(cluster.nameTopic("visits"), 0);
      consumer.assign(List.of(partition));
      consumer.seekToBeginning(List.of(partition));
      long end = consumer.endOffsets(List.of(partition)).getOrDefault(partition, 0L);
      while (consumer.position(partition) < end) {
        for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(100))) {
          ObservationBlocks.unpack(record.value()).forEach(visit -> visits.add((StopVisit) visit));
        }
      }
    }
    return visits;
  }

  private static Set<Key> readHistory(ChildServer worker) {
    ArrivalsConfig config = ArrivalsConfig.load(worker.directory());
    Set<Key> visits = new HashSet<>();
    try (var history = HistoryStore.openReadOnly(config.historyFile(config.feeds().getFirst()))) {
      history.readVisits(0, Long.MAX_VALUE, visit -> visits.add(Key.of(visit)));
    }
    return visits;
  }
}
