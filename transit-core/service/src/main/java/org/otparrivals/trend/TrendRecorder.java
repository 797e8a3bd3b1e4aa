package org.otparrivals.trend;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.otparrivals.coverage.Coverage;
import org.otparrivals.engine.Outcome;
import org.otparrivals.evaluation.Baseline;
import org.otparrivals.evaluation.PairedErrors;
import org.otparrivals.evaluation.Verdict;
import org.otparrivals.status.ProblemKind;
import org.otparrivals.status.ProblemLog;

/** Fills a feed's {@link Trends}, and saves them if it has a file. Thread-safe. */
public final class TrendRecorder implements AutoCloseable {
  private static final int SAVE_SECONDS = 300;
  private static final int DAY_SECONDS = 86_400;

  private final Trends trends = new Trends();
  private final @Nullable TrendFile file;
  private final ProblemLog problems;
  private Trends unsaved = new Trends();
  private boolean loaded;
  private long cycleAt;
  private long savedAt;
  private long countedUntil;

  /** Without a file the trends last as long as the process. */
  public TrendRecorder(@Nullable Path file, ProblemLog problems) {
    this.file = file == null ? null : new TrendFile(file);
    this.problems = problems;
  }

  public Trends trends() {
    return trends;
  }

  /** Over the last month. */
  public List<Verdict> listVerdicts(long now) {
    return trends.listVerdicts(now - (long) Trends.DAYS * DAY_SECONDS);
  }

  /** Call it before an engine replays the history, whose outcomes must not count a second time. */
  public synchronized void beforeRestore(long now) {
    useFile(this::load);
    countedUntil = Math.min(now, Math.max(countedUntil, cycleAt));
  }

  public synchronized void addOutcome(Outcome outcome) {
    long time = (long) outcome.actual();
    for (Baseline baseline : Baseline.values()) {
      PairedErrors errors = baseline.compare(outcome);
      if (time > countedUntil && errors.events() > 0) {
        add(Measure.errorOf(baseline), time, 1, errors.theirSeconds());
        add(Measure.errorBeside(baseline), time, 1, errors.ourSeconds());
      }
    }
  }

  public synchronized void addTransfer(long time, boolean kept) {
    add(Measure.TRANSFERS_KEPT, time, 1, kept ? 1 : 0);
  }

  /** The feed's age is NaN if no report has come yet. */
  public synchronized void addCycle(long now, @Nullable Coverage coverage, double ageSeconds) {
    cycleAt = now;
    if (coverage != null && coverage.due() > 0) {
      add(Measure.COVERAGE, now, coverage.due(), coverage.tracked());
      if (!Double.isNaN(ageSeconds)) {
        add(Measure.FEED_AGE, now, 1, Math.max(0, ageSeconds));
      }
    }
    if (Math.abs(now - savedAt) >= SAVE_SECONDS) {
      savedAt = now;
      trends.prune();
      unsaved.prune();
      useFile(this::save);
    }
  }

  @Override
  public synchronized void close() {
    if (cycleAt > 0) {
      useFile(this::save);
    }
  }

  private void add(Measure measure, long time, long count, double total) {
    trends.add(measure, time, new Trends.Sum(count, total));
    if (file != null) {
      unsaved.add(measure, time, new Trends.Sum(count, total));
    }
  }

  private void load(TrendFile from) throws IOException, SQLException {
    if (!loaded) {
      TrendFile.Content content = from.read();
      content.entries().forEach(entry -> trends.add(entry.measure(), entry.slot(), entry.sum()));
      countedUntil = cycleAt == 0 ? content.savedAt() : countedUntil;
      loaded = true;
    }
  }

  private void save(TrendFile to) throws IOException, SQLException {
    load(to);
    to.add(unsaved.listEntries(), cycleAt, trends.prune());
    unsaved = new Trends();
  }

  private interface FileWork {
    void run(TrendFile file) throws IOException, SQLException;
  }

  private void useFile(FileWork work) {
    if (file == null) {
      return;
    }
    try {
      work.run(file);
      problems.clear(ProblemKind.TRENDS);
    } catch (IOException | SQLException | LinkageError e) {
      problems.raise(
          ProblemKind.TRENDS, file.path() + ": " + e.getMessage() + "; new trends wait in memory");
    }
  }
}
