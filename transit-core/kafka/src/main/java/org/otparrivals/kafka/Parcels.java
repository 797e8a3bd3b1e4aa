package org.otparrivals.kafka;

import com.google.common.hash.Hashing;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * One value of any size on a compacted topic. It is cut into parts, keyed by their number, and each
 * carries the digest of the whole, so a reader never joins parts of two values.
 */
final class Parcels implements AutoCloseable {
  private static final int PART_BYTES = 900_000;
  private static final int DIGEST_BYTES = 32;
  private static final int HEAD_BYTES = DIGEST_BYTES + Integer.BYTES;

  private final KafkaConsumer<String, byte[]> reader;
  private final Map<String, byte[]> parts = new HashMap<>();
  private byte @Nullable [] latest;

  Parcels(Clients clients, String topic) {
    reader = clients.openReader();
    reader.assign(List.of(new TopicPartition(topic, 0)));
  }

  /** Returns when the broker has it all. */
  static void send(KafkaProducer<String, byte[]> writer, String topic, byte[] value)
      throws InterruptedException {
    byte[] digest = Hashing.sha256().hashBytes(value).asBytes();
    int count = value.length / PART_BYTES + 1;
    for (int part = 0; part < count; part++) {
      int length = Math.min(PART_BYTES, value.length - part * PART_BYTES);
      ByteBuffer bytes = ByteBuffer.allocate(HEAD_BYTES + length);
      bytes.put(digest).putInt(count).put(value, part * PART_BYTES, length);
      try {
        writer.send(new ProducerRecord<>(topic, 0, "" + part, bytes.array())).get();
      } catch (ExecutionException e) {
        throw new KafkaException(topic + " was not written", e.getCause());
      }
    }
  }

  /** The newest whole value, if one has come since the last call. */
  Optional<byte[]> findNew() {
    Clients.readToEnd(reader, records -> records.forEach(this::add));
    Optional<byte[]> found = Optional.ofNullable(latest);
    latest = null;
    return found;
  }

  @Override
  public void close() {
    Clients.close(reader);
  }

  private void add(ConsumerRecord<String, byte[]> record) {
    byte[] last = record.value();
    if (record.key() == null || last == null || last.length < HEAD_BYTES) {
      return;
    }
    parts.put(record.key(), last);
    int count = ByteBuffer.wrap(last).getInt(DIGEST_BYTES);
    if (!record.key().equals("" + (count - 1))) {
      return;
    }
    ByteArrayOutputStream whole = new ByteArrayOutputStream();
    for (int number = 0; number < count; number++) {
      byte[] part = parts.get("" + number);
      if (part == null) {
        return;
      }
      whole.write(part, HEAD_BYTES, part.length - HEAD_BYTES);
    }
    byte[] value = whole.toByteArray();
    if (Arrays.equals(
        Hashing.sha256().hashBytes(value).asBytes(), Arrays.copyOf(last, DIGEST_BYTES))) {
      latest = value;
      parts.clear();
    }
  }
}
