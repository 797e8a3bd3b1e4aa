package org.otparrivals.kafka;

import com.google.common.base.Splitter;
import com.google.common.base.Throwables;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.CooperativeStickyAssignor;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.config.KafkaConfig;
import org.otparrivals.input.BadInputException;
import org.otparrivals.live.FeedSetup;

/**
 * Makes one feed's Kafka clients. The user's settings go over our defaults, and under the few that
 * correctness rests on.
 */
final class Clients {
  /** How long a call waits for a broker before the trouble is shown. */
  static final Duration PATIENCE = Duration.ofSeconds(15);

  /** Long enough for the broker to give up a dead worker's transaction. */
  static final Duration TRANSACTION_PATIENCE = Duration.ofSeconds(45);

  private static final Duration CLOSING_PATIENCE = Duration.ofSeconds(1);
  private static final String FOR_EVER = "" + Integer.MAX_VALUE;
  private static final Pattern SECRET_KEY =
      Pattern.compile("password|secret|jaas|credential|token|\\.key$|user\\.info");

  private static final Set<String> JAAS_WORDS = Set.of("kafka", "required", "username", "password");

  private final KafkaConfig kafka;
  private final Topics topics;

  Clients(FeedSetup setup) {
    kafka = Objects.requireNonNull(setup.config().kafka());
    topics = new Topics(setup.config(), kafka, setup.feed().feedId());
    try {
      ConsumerConfig.configDef().parse(consumerSettings(Map.of()));
      ProducerConfig.configDef().parse(producerSettings(Map.of(), Map.of()));
    } catch (ConfigException e) {
      throw new BadInputException(
          setup.directory().resolve(ArrivalsConfig.FILE_NAME) + ": kafka: " + redact(e));
    }
  }

  Topics topics() {
    return topics;
  }

  /** How much of the reports' log rebuilds a partition's trips. */
  Duration replay() {
    return kafka.replay();
  }

  void createTopics() throws InterruptedException {
    Map<String, Object> settings = new HashMap<>();
    settings.put("default.api.timeout.ms", "" + PATIENCE.toMillis());
    settings.put("request.timeout.ms", "" + PATIENCE.toMillis());
    settings.putAll(common());
    Admin admin = Admin.create(settings);
    try {
      topics.create(admin);
    } finally {
      admin.close(CLOSING_PATIENCE);
    }
  }

  /** A consumer outside any group. */
  KafkaConsumer<String, byte[]> openReader() {
    return new KafkaConsumer<>(consumerSettings(Map.of()));
  }

  KafkaConsumer<String, byte[]> openMember(String group) {
    return new KafkaConsumer<>(consumerSettings(Map.of("group.id", group)));
  }

  /** For records that the next cycle replaces: it gives them up when the broker is away. */
  KafkaProducer<String, byte[]> openWriter() {
    return new KafkaProducer<>(
        producerSettings(
            Map.of("delivery.timeout.ms", "30000", "request.timeout.ms", "15000"), Map.of()));
  }

  /** Holds records back for as long as the broker is away, and blocks when its buffer is full. */
  KafkaProducer<String, byte[]> openPatientWriter() {
    return new KafkaProducer<>(
        producerSettings(
            Map.of("delivery.timeout.ms", FOR_EVER, "max.block.ms", FOR_EVER), Map.of()));
  }

  /** A dead worker's open transaction holds up the others, so it may not last long. */
  KafkaProducer<String, byte[]> openTransactionalWriter(String id) {
    return new KafkaProducer<>(
        producerSettings(
            Map.of("transaction.timeout.ms", "15000"),
            Map.of("transactional.id", id, "enable.idempotence", "true", "acks", "all")));
  }

  /** Where these partitions end, with the records of open transactions. */
  Map<TopicPartition, Long> findUncommittedEnds(Set<TopicPartition> partitions) {
    KafkaConsumer<String, byte[]> consumer =
        new KafkaConsumer<>(consumerSettings(Map.of("isolation.level", "read_uncommitted")));
    try {
      return consumer.endOffsets(partitions);
    } finally {
      close(consumer);
    }
  }

  /** The messages of a failure and its causes, with the brokers' names and without secrets. */
  String explain(Throwable failure) {
    return kafka + ": " + redact(failure);
  }

  static List<TopicPartition> listPartitions(KafkaConsumer<?, ?> consumer, String topic) {
    List<TopicPartition> partitions =
        consumer.partitionsFor(topic).stream()
            .map(each -> new TopicPartition(topic, each.partition()))
            .toList();
    if (partitions.isEmpty()) {
      throw new KafkaException("there is no topic " + topic + " yet; the first worker makes it");
    }
    return partitions;
  }

  /** Goes to each partition's first record from that moment on, or else to its end. */
  static void seekToTime(KafkaConsumer<?, ?> consumer, Map<TopicPartition, Long> millis) {
    Map<TopicPartition, Long> ends = consumer.endOffsets(millis.keySet());
    Map<TopicPartition, OffsetAndTimestamp> found = consumer.offsetsForTimes(millis);
    ends.forEach(
        (partition, end) -> {
          OffsetAndTimestamp first = found.get(partition);
          consumer.seek(partition, first == null ? end : first.offset());
        });
  }

  /** Hands over at least all that the assigned partitions hold at this moment. */
  static void readToEnd(
      KafkaConsumer<String, byte[]> consumer, Consumer<ConsumerRecords<String, byte[]>> reader) {
    readTo(consumer, consumer.endOffsets(consumer.assignment()), reader);
  }

  static void readTo(
      KafkaConsumer<String, byte[]> consumer,
      Map<TopicPartition, Long> ends,
      Consumer<ConsumerRecords<String, byte[]>> reader) {
    long progressAt = System.nanoTime();
    while (ends.entrySet().stream()
        .anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
      ConsumerRecords<String, byte[]> records = consumer.poll(Duration.ofMillis(50));
      if (!records.isEmpty()) {
        reader.accept(records);
        progressAt = System.nanoTime();
      } else if (System.nanoTime() - progressAt > TRANSACTION_PATIENCE.toNanos()) {
        throw new org.apache.kafka.common.errors.TimeoutException(
            "no records come from " + ends.keySet());
      }
    }
  }

  /** Works on an interrupted thread too, so that a stopping worker still leaves its group. */
  static void close(KafkaConsumer<?, ?> consumer) {
    closeUninterrupted(() -> consumer.close(CloseOptions.timeout(CLOSING_PATIENCE)));
  }

  static void close(KafkaProducer<?, ?> producer) {
    closeUninterrupted(() -> producer.close(CLOSING_PATIENCE));
  }

  private static void closeUninterrupted(Runnable closing) {
    boolean interrupted = Thread.interrupted();
    try {
      closing.run();
    } catch (KafkaException e) {
      // A client lets go of everything before it throws, and the other clients must be closed too.
      interrupted |= Thread.interrupted();
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private Map<String, Object> common() {
    Map<String, Object> settings = new HashMap<>();
    settings.put("enable.metrics.push", "false");
    settings.putAll(kafka.properties());
    settings.put("bootstrap.servers", String.join(",", kafka.bootstrapServers()));
    return settings;
  }

  private Map<String, Object> consumerSettings(Map<String, String> fixed) {
    Map<String, Object> settings = new HashMap<>();
    settings.put("default.api.timeout.ms", "" + PATIENCE.toMillis());
    settings.put("allow.auto.create.topics", "false");
    // Under Kafka's newer group protocol the broker sets these, and a client may not.
    if (!"consumer".equalsIgnoreCase(kafka.findConsumerSetting("group.protocol"))) {
      settings.put("session.timeout.ms", "15000");
      settings.put("heartbeat.interval.ms", "1500");
      settings.put("partition.assignment.strategy", CooperativeStickyAssignor.class.getName());
    }
    settings.putAll(common());
    settings.putAll(kafka.consumer());
    settings.put("key.deserializer", StringDeserializer.class);
    settings.put("value.deserializer", ByteArrayDeserializer.class);
    settings.put("enable.auto.commit", "false");
    settings.put("auto.offset.reset", "earliest");
    settings.put("isolation.level", "read_committed");
    settings.putAll(fixed);
    return settings;
  }

  private Map<String, Object> producerSettings(
      Map<String, String> defaults, Map<String, String> fixed) {
    Map<String, Object> settings = new HashMap<>();
    settings.put("compression.type", "lz4");
    settings.put("batch.size", "" + (128 << 10));
    settings.put("max.request.size", "" + Topics.MOST_RECORD_BYTES);
    settings.put("max.block.ms", "" + PATIENCE.toMillis());
    settings.putAll(defaults);
    settings.putAll(common());
    settings.putAll(kafka.producer());
    settings.put("key.serializer", StringSerializer.class);
    settings.put("value.serializer", ByteArraySerializer.class);
    settings.putAll(fixed);
    return settings;
  }

  /** Kafka quotes the word at which it gave up on a JAAS line, which may be part of a password. */
  private String redact(Throwable failure) {
    String text =
        Throwables.getCausalChain(failure).stream()
            .map(each -> Objects.requireNonNullElse(each.getMessage(), each.toString()))
            .distinct()
            .collect(Collectors.joining(": "));
    List<String> secretWords =
        Stream.of(kafka.properties(), kafka.consumer(), kafka.producer())
            .flatMap(settings -> settings.entrySet().stream())
            .filter(setting -> SECRET_KEY.matcher(setting.getKey()).find())
            .flatMap(
                setting -> Splitter.onPattern("[^\\p{L}\\p{N}]+").splitToStream(setting.getValue()))
            .filter(word -> !word.isEmpty() && !JAAS_WORDS.contains(word))
            .toList();
    for (String word : secretWords) {
      text = text.replaceAll("(?<![\\p{L}\\p{N}])" + word + "(?![\\p{L}\\p{N}])", "***");
    }
    return text;
  }
}
