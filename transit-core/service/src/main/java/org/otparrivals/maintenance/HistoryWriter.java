package org.otparrivals.maintenance;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.otparrivals.history.HistoryException;
import org.otparrivals.history.HistoryStore;
import org.otparrivals.input.BadInputException;
import org.otparrivals.observation.Observation;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.status.HistoryStatus;
import org.otparrivals.status.ProblemKind;
import org.otparrivals.status.ProblemLog;

/** Writes each cycle to the history, and holds cycles back in memory while that fails. */
public final class HistoryWriter implements AutoCloseable {

  /** Each takes about 150 bytes. */
  private static final int MOST_WAITING_VISITS = 500_000;

  private static final int MOST_WAITING_REPORTS = 100_000;
  private static final Duration CATCH_UP_TIME = Duration.ofSeconds(2);

  private record Cycle(List<Observation> reports, List<StopVisit> visits) {}

  private final Supplier<HistoryStore> opener;
  private final ProblemLog problems;
  private final Deque<Cycle> waiting = new ArrayDeque<>();
  private @Nullable HistoryStore store;
  private long waitingVisits;
  private long waitingReports;
  private long writtenVisits;
  private long lostVisits;

  public HistoryWriter(Supplier<HistoryStore> opener, ProblemLog problems) {
    this.opener = opener;
    this.problems = problems;
  }

  public void record(List<Observation> reports, List<StopVisit> visits) {
    // Visits are what is learned from, so reports are given up first.
    boolean room = waitingReports < MOST_WAITING_REPORTS;
    if ((room && !reports.isEmpty()) || !visits.isEmpty()) {
      Cycle cycle = new Cycle(room ? List.copyOf(reports) : List.of(), List.copyOf(visits));
      waiting.add(cycle);
      waitingReports += cycle.reports().size();
      waitingVisits += cycle.visits().size();
    }
    flush();
    while (waitingVisits > MOST_WAITING_VISITS) {
      lostVisits += takeOldest().visits().size();
    }
  }

  public HistoryStatus status() {
    return new HistoryStatus(writtenVisits, waitingVisits, lostVisits);
  }

  @Override
  public void close() {
    if (!waiting.isEmpty()) {
      flush();
    }
    disconnect();
  }

  private void flush() {
    long deadline = System.nanoTime() + CATCH_UP_TIME.toNanos();
    try {
      if (store == null) {
        store = opener.get();
      }
      while (!waiting.isEmpty() && System.nanoTime() < deadline) {
        store.record(waiting.getFirst().reports(), waiting.getFirst().visits());
        writtenVisits += takeOldest().visits().size();
      }
      problems.clear(ProblemKind.HISTORY);
    } catch (HistoryException | BadInputException | LinkageError e) {
      problems.raise(ProblemKind.HISTORY, ProblemLog.explain(e) + "; visits wait in memory");
      // The operator may mend it by moving the file away.
      disconnect();
    }
  }

  private Cycle takeOldest() {
    Cycle oldest = waiting.removeFirst();
    waitingReports -= oldest.reports().size();
    waitingVisits -= oldest.visits().size();
    return oldest;
  }

  private void disconnect() {
    HistoryStore open = store;
    store = null;
    try {
      if (open != null) {
        open.close();
      }
    } catch (HistoryException e) {
      problems.raise(ProblemKind.HISTORY, ProblemLog.explain(e));
    }
  }
}
