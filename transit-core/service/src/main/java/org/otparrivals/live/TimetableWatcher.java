package org.otparrivals.live;

import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.otparrivals.gtfs.GtfsLoader;
import org.otparrivals.timetable.Timetable;

/** Reads the GTFS again, in the background, once it has changed and then lain still. */
final class TimetableWatcher {
  static final String PROBLEM = "gtfs";

  private final Path gtfs;
  private final Problems problems;
  private FileStamp read;
  private FileStamp seen;
  private @Nullable CompletableFuture<Timetable> loading;

  TimetableWatcher(Path gtfs, Problems problems) {
    this.gtfs = gtfs;
    this.problems = problems;
    read = FileStamp.of(gtfs);
    seen = read;
  }

  Optional<Timetable> findNew() {
    if (loading == null) {
      FileStamp stamp = FileStamp.of(gtfs);
      if (!stamp.equals(read) && stamp.equals(seen)) {
        read = stamp;
        loading = Background.supply("gtfs", () -> GtfsLoader.load(gtfs));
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
          PROBLEM, Background.explain(result.exceptionNow()) + "; the timetable read before stays");
      return Optional.empty();
    }
    problems.clear(PROBLEM);
    return Optional.of(result.resultNow());
  }
}
