package org.otparrivals.kafka;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.TopicExistsException;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.config.KafkaConfig;

/** The names of one feed's topics and consumer groups, and the settings of new topics. */
final class Topics {
  /** A large route's forecast, or an agency's whole feed, is more than Kafka's usual megabyte. */
  static final int MOST_RECORD_BYTES = 16 << 20;

  private final ArrivalsConfig config;
  private final KafkaConfig kafka;
  private final String feedId;
  private final String stem;

  Topics(ArrivalsConfig config, KafkaConfig kafka, String feedId) {
    this.config = config;
    this.kafka = kafka;
    this.feedId = feedId;
    stem = kafka.topicPrefix() + "." + toTopicName(feedId) + ".";
  }

  /** GTFS-Realtime that the agency writes. */
  String input() {
    return kafka.feedTopics().getOrDefault(feedId, stem + "gtfs-realtime");
  }

  String reports() {
    return stem + "reports";
  }

  String visits() {
    return stem + "visits";
  }

  String forecasts() {
    return stem + "forecasts";
  }

  String delays() {
    return stem + "delays";
  }

  String models() {
    return stem + "models";
  }

  String workersGroup() {
    return stem + "workers";
  }

  String inputGroup() {
    return stem + "input";
  }

  /** Makes the topics that are missing. Those that exist keep their settings. */
  void create(Admin admin) throws InterruptedException {
    int partitions = kafka.partitions();
    List<NewTopic> wanted =
        List.of(
            describe(input(), 1, keptFor(Duration.ofDays(1))),
            describe(reports(), partitions, keptFor(config.history().reportRetention())),
            describe(visits(), 1, keptFor(config.history().retention())),
            describe(forecasts(), partitions, compacted(Duration.ofMinutes(10))),
            describe(delays(), 1, compacted(Duration.ofHours(1))),
            describe(models(), 1, compacted(Duration.ofDays(1))));
    Set<String> existing = await(admin.listTopics().names());
    List<NewTopic> missing =
        wanted.stream().filter(topic -> !existing.contains(topic.name())).toList();
    for (KafkaFuture<Void> creation : admin.createTopics(missing).values().values()) {
      try {
        await(creation);
      } catch (KafkaException e) {
        // Workers that start together all try.
        if (!(e.getCause() instanceof TopicExistsException)) {
          throw e;
        }
      }
    }
  }

  /** Kafka allows few characters, so any other is spelled as its UTF-8 bytes: ø is _C3_B8. */
  private static String toTopicName(String feedId) {
    StringBuilder name = new StringBuilder();
    for (byte each : feedId.getBytes(StandardCharsets.UTF_8)) {
      boolean plain = each == '-' || (each > 0 && Character.isLetterOrDigit(each));
      name.append(plain ? Character.toString(each) : "_%02X".formatted(each));
    }
    return name.toString();
  }

  private NewTopic describe(String name, int partitions, Map<String, String> cleanup) {
    Map<String, String> settings = new HashMap<>(cleanup);
    settings.put(TopicConfig.MAX_MESSAGE_BYTES_CONFIG, "" + MOST_RECORD_BYTES);
    return new NewTopic(name, Optional.of(partitions), Optional.empty()).configs(settings);
  }

  private static Map<String, String> keptFor(Duration retention) {
    return Map.of(TopicConfig.RETENTION_MS_CONFIG, "" + retention.toMillis());
  }

  /** Kafka compacts a segment only once it is closed. */
  private static Map<String, String> compacted(Duration segment) {
    return Map.of(
        TopicConfig.CLEANUP_POLICY_CONFIG,
        TopicConfig.CLEANUP_POLICY_COMPACT,
        TopicConfig.SEGMENT_MS_CONFIG,
        "" + segment.toMillis(),
        TopicConfig.SEGMENT_BYTES_CONFIG,
        "" + (128 << 20));
  }

  private static <T> T await(KafkaFuture<T> result) throws InterruptedException {
    try {
      return result.get();
    } catch (ExecutionException e) {
      throw new KafkaException("the topics cannot be listed or made", e.getCause());
    }
  }
}
