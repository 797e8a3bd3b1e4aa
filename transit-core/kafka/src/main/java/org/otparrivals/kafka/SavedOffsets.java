package org.otparrivals.kafka;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Properties;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.otparrivals.status.ProblemKind;
import org.otparrivals.status.ProblemLog;

/** How far a topic has been copied into this worker's history. It lies beside the history. */
final class SavedOffsets {
  private final Path file;

  /** Offsets that have outlived their history, as when that was moved away, count for nothing. */
  SavedOffsets(Path historyFile, String topic) {
    file = historyFile.resolveSibling(topic + ".offsets");
    if (!Files.exists(historyFile)) {
      var _ = file.toFile().delete();
    }
  }

  /** Without a sound file it starts at the beginning. The history takes a visit only once. */
  void seek(KafkaConsumer<?, ?> consumer) {
    consumer.seekToBeginning(consumer.assignment());
    Properties saved = new Properties();
    try (InputStream in = Files.newInputStream(file)) {
      saved.load(in);
      for (TopicPartition partition : consumer.assignment()) {
        consumer.seek(
            partition, Long.parseLong(saved.getProperty("" + partition.partition(), "0")));
      }
    } catch (IOException | IllegalArgumentException e) {
      consumer.seekToBeginning(consumer.assignment());
    }
  }

  void save(KafkaConsumer<?, ?> consumer, ProblemLog problems) {
    String lines =
        consumer.assignment().stream()
            .map(partition -> partition.partition() + "=" + consumer.position(partition) + "\n")
            .collect(Collectors.joining());
    try {
      Path draft = Files.writeString(file.resolveSibling(file.getFileName() + ".new"), lines);
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      problems.raise(ProblemKind.HISTORY, file + ": cannot be written: " + e);
    }
  }
}
