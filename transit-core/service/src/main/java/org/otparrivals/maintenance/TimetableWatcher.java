package org.otparrivals.maintenance;

import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.otparrivals.gtfs.GtfsLoader;
import org.otparrivals.status.ProblemKind;
import org.otparrivals.status.ProblemLog;
import org.otparrivals.timetable.Timetable;

/**
 * Reads the GTFS again, in the background, once it has changed and then stayed the same for a
 * cycle.
 */
public final class TimetableWatcher {

  private final @Nullable Path gtfs;
  private final ProblemLog problems;
  private @Nullable FileStamp read;
  private @Nullable FileStamp seen;
  private @Nullable CompletableFuture<Timetable> loading;

  /** Without a file, as for the timetable of OTP's graph, nothing is ever new. */
  public TimetableWatcher(@Nullable Path gtfs, ProblemLog problems) {
    this.gtfs = gtfs;
    this.problems = problems;
    read = gtfs == null ? null : FileStamp.of(gtfs);
    seen = read;
  }

  public Optional<Timetable> findNew() {
    if (gtfs == null) {
      return Optional.empty();
    }
    if (loading == null) {
      FileStamp stamp = FileStamp.of(gtfs);
      if (!stamp.equals(read) && stamp.equals(seen)) {
        read = stamp;
        loading = BackgroundTasks.supply("gtfs", () -> GtfsLoader.load(gtfs));
      }
      seen = stamp;
      return Optional.empty();
    }
    CompletableFuture<Timetable> result = loading;
    if (!result.isDone()) {
      return Optional.empty();
    }
    loading = null;
    if (result.isCompletedExceptionally()) {
      problems.raise(
          ProblemKind.GTFS,
          ProblemLog.explain(result.exceptionNow()) + "; the timetable read before stays");
      return Optional.empty();
    }
    problems.clear(ProblemKind.GTFS);
    return Optional.of(result.resultNow());
  }
}
