package org.otparrivals.history;

import java.io.IOException;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import org.otparrivals.observation.Observation;

/**
 * Merges sorted blocks into time order. They must be added in the order of their first times, so
 * that only those whose periods overlap are ever in memory.
 */
final class BlockMerge {
  private record Head(Observation observation, BlockReader rest) {}

  private final PriorityQueue<Head> heads =
      new PriorityQueue<>((a, b) -> TimeOrder.compare(a.observation(), b.observation()));
  private final Consumer<Observation> merged;

  BlockMerge(Consumer<Observation> merged) {
    this.merged = merged;
  }

  void add(byte[] block) throws IOException {
    BlockReader reader = new BlockReader(block);
    Observation first = reader.next();
    if (first != null) {
      releaseBefore(first.time());
      heads.add(new Head(first, reader));
    }
  }

  void finish() throws IOException {
    releaseBefore(Long.MAX_VALUE);
  }

  private void releaseBefore(long time) throws IOException {
    while (!heads.isEmpty() && heads.element().observation().time() < time) {
      Head head = heads.remove();
      long uncontested =
          heads.isEmpty() ? time : Math.min(time, heads.element().observation().time());
      Observation next = head.observation();
      do {
        merged.accept(next);
        next = head.rest().next();
      } while (next != null && next.time() < uncontested);
      if (next != null) {
        heads.add(new Head(next, head.rest()));
      }
    }
  }
}
