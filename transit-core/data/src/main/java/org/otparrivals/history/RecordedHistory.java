package org.otparrivals.history;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.Observation;
import org.otparrivals.observation.ObservationSource;
import org.otparrivals.timetable.Timetable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Everything given by {@code --history}, merged into time order: TIDES tables, recorded
 * GTFS-Realtime messages and history databases, or folders of them. The files are read once, on
 * opening, so every replay is quick and sees the same, even while a server goes on recording.
 */
public final class RecordedHistory implements ObservationSource, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(RecordedHistory.class);

  private final SortedSpool spool;

  private RecordedHistory(SortedSpool spool) {
    this.spool = spool;
  }

  public static RecordedHistory open(List<Path> paths, Timetable timetable, DropCounts drops) {
    SortedSpool spool = new SortedSpool();
    try {
      new HistoryLoader(timetable, drops, spool::add, LOG::warn).load(paths);
      return new RecordedHistory(spool);
    } catch (RuntimeException e) {
      spool.close();
      throw e;
    }
  }

  /** The times of the first and the last observation; empty if there is none. */
  public Optional<HistoryStore.Period> findPeriod() {
    return spool.findPeriod();
  }

  @Override
  public void read(Consumer<Observation> observations, DoubleConsumer progress) {
    spool.read(observations, progress);
  }

  @Override
  public void close() {
    spool.close();
  }
}
