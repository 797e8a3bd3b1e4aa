package org.otparrivals.history;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.apache.commons.io.IOUtils;
import org.otparrivals.observation.AgencyUpdate;
import org.otparrivals.observation.Observation;
import org.otparrivals.observation.ObservationSource;

/**
 * Takes observations in any order and gives them back in time order, any number of times. They are
 * sorted in batches and packed into a temporary file, so memory does not grow with their number.
 */
final class SortedSpool implements ObservationSource, AutoCloseable {
  private static final int BATCH_SIZE = 1 << 17;
  private static final int BLOCKS_IN_BATCH = 32;

  private record Block(long firstTime, long offset, int length) {}

  private final int batchSize;
  private final FileChannel file;
  private final List<Block> blocks = new ArrayList<>();
  private final List<Observation> batch = new ArrayList<>();
  private int batchWeight;
  private long firstTime = Long.MAX_VALUE;
  private long lastTime = Long.MIN_VALUE;

  SortedSpool() {
    this(BATCH_SIZE);
  }

  SortedSpool(int batchSize) {
    this.batchSize = batchSize;
    try {
      // On Unix the name goes at once, so not even a killed process leaves the file behind.
      file =
          FileChannel.open(
              Files.createTempFile("arrivals-history", ".spool"),
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  void add(Observation observation) {
    batch.add(observation);
    batchWeight += observation instanceof AgencyUpdate update ? 1 + update.calls().size() : 1;
    firstTime = Math.min(firstTime, observation.time());
    lastTime = Math.max(lastTime, observation.time());
    if (batchWeight >= batchSize) {
      spill();
    }
  }

  Optional<HistoryStore.Period> findPeriod() {
    return firstTime > lastTime
        ? Optional.empty()
        : Optional.of(new HistoryStore.Period(firstTime, lastTime));
  }

  @Override
  public void read(Consumer<Observation> observations, DoubleConsumer progress) {
    List<Block> ordered = seal();
    BlockMerge merge = new BlockMerge(observations);
    try {
      for (int i = 0; i < ordered.size(); i++) {
        merge.add(load(ordered.get(i)));
        progress.accept(i / (double) ordered.size());
      }
      merge.finish();
    } catch (IOException e) {
      throw failure(e);
    }
  }

  @Override
  public void close() {
    try {
      file.close();
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private synchronized List<Block> seal() {
    spill();
    return blocks.stream().sorted(Comparator.comparingLong(Block::firstTime)).toList();
  }

  private synchronized byte[] load(Block block) throws IOException {
    byte[] bytes = new byte[block.length()];
    IOUtils.readFully(file.position(block.offset()), ByteBuffer.wrap(bytes));
    return bytes;
  }

  private void spill() {
    batch.sort(TimeOrder::compare);
    int blockSize = Math.ceilDiv(batch.size(), BLOCKS_IN_BATCH);
    try {
      file.position(file.size());
      for (int from = 0; from < batch.size(); from += blockSize) {
        var part = batch.subList(from, Math.min(batch.size(), from + blockSize));
        ByteBuffer bytes = ByteBuffer.wrap(BlockWriter.pack(part));
        blocks.add(new Block(part.getFirst().time(), file.position(), bytes.remaining()));
        while (bytes.hasRemaining()) {
          file.write(bytes);
        }
      }
    } catch (IOException e) {
      throw failure(e);
    }
    batch.clear();
    batchWeight = 0;
  }

  private static UncheckedIOException failure(IOException cause) {
    return new UncheckedIOException(
        "history cannot be sorted in %s (java.io.tmpdir): %s"
            .formatted(System.getProperty("java.io.tmpdir"), cause.getMessage()),
        cause);
  }
}
