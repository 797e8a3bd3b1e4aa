package org.otparrivals.config;

import com.google.common.base.Splitter;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The Kafka cluster that workers and planners share. Its settings are never printed. */
public record KafkaConfig(
    @Key(value = "The brokers, each as `host:port`.", shorthand = true)
        List<String> bootstrapServers,
    @Key(value = "What the names of topics and consumer groups begin with.", fallback = "arrivals")
        String topicPrefix,
    @Key(
            value =
                "How many partitions a feed's new topics get, and so how many workers can share it.",
            fallback = "12",
            min = 1,
            max = 1000)
        int partitions,
    @Key(
            value = "How much of the log a partition's new owner replays to rebuild its trips.",
            fallback = "PT20M",
            min = 1,
            max = 86400)
        Duration replay,
    @Key(
            value = "How often a feed without endpoints, which comes by topic alone, is forecast.",
            fallback = "PT15S",
            min = 0.1,
            max = 3600)
        Duration frequency,
    @Key("By `feedId`, a topic of your own that carries the feed's GTFS-Realtime.")
        Map<String, String> feedTopics,
    @Key("Settings for all of Kafka's clients, such as `security.protocol` and `sasl.jaas.config`.")
        Map<String, String> properties,
    @Key("Settings for consumers only, such as `session.timeout.ms`.") Map<String, String> consumer,
    @Key("Settings for producers only, such as `compression.type`.") Map<String, String> producer) {

  private static final String TOPIC_NAME = "[a-zA-Z0-9._-]{1,249}";
  private static final Set<String> OURS =
      Set.of(
          "bootstrap.servers",
          "group.id",
          "transactional.id",
          "enable.auto.commit",
          "auto.offset.reset",
          "isolation.level",
          "key.serializer",
          "value.serializer",
          "key.deserializer",
          "value.deserializer");

  public KafkaConfig {
    bootstrapServers =
        bootstrapServers.stream()
            .flatMap(Splitter.on(',').trimResults().omitEmptyStrings()::splitToStream)
            .toList();
    if (bootstrapServers.isEmpty()
        || !bootstrapServers.stream().allMatch(server -> server.matches("[^@\\s]+:\\d{1,5}"))) {
      throw new IllegalArgumentException("bootstrapServers must list brokers as host:port");
    }
    if (!Stream.concat(Stream.of(topicPrefix), feedTopics.values().stream())
        .allMatch(name -> name.matches(TOPIC_NAME))) {
      throw new IllegalArgumentException(
          "topicPrefix and feedTopics may hold only ASCII letters, digits, '.', '_' and '-'");
    }
    for (Map<String, String> settings : List.of(properties, consumer, producer)) {
      for (String name : settings.keySet()) {
        if (OURS.contains(name)) {
          throw new IllegalArgumentException(name + " is set by otp-arrivals; remove it");
        }
      }
    }
  }

  /** What consumers get for a setting, if the config has it. */
  public @Nullable String findConsumerSetting(String name) {
    return consumer.containsKey(name) ? consumer.get(name) : properties.get(name);
  }

  @Override
  public String toString() {
    return String.join(",", bootstrapServers);
  }
}
