package org.otparrivals.live;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.otparrivals.day.DayTypes;
import org.otparrivals.history.HistoryStore;
import org.otparrivals.input.Durations;
import org.otparrivals.maintenance.FolderLock;
import org.otparrivals.maintenance.HistoryWriter;
import org.otparrivals.maintenance.NightlyMaintenance;
import org.otparrivals.maintenance.TimetableWatcher;
import org.otparrivals.polling.PollStatus;
import org.otparrivals.retraining.Retrainer;
import org.otparrivals.status.EngineStatus;
import org.otparrivals.status.ProblemKind;
import org.otparrivals.status.SourceDetails;
import org.otparrivals.timetable.Timetable;

/** An engine in service: it keeps a history, works at night, and watches its GTFS. */
abstract class RecordingSource extends EngineSource {

  /** A failed restore cannot be repeated, so its problem is shown only for a while. */
  private static final int RESTORE_NEWS_SECONDS = 3600;

  final Duration period;
  final TimetableWatcher gtfs;
  final HistoryWriter history;
  private volatile NightlyMaintenance nightly;
  private volatile @Nullable FolderLock lock;
  private long preparedAtMillis;
  private long clockSteps;
  private long cycles;
  private long overruns;

  RecordingSource(FeedSetup setup, String kind, Timetable timetable, boolean retrains) {
    super(
        setup,
        kind,
        timetable,
        setup
            .config()
            .forecast()
            .engineSettings(setup.period())
            .withMaxHold(setup.config().holding().maxHold()),
        setup.config().history().enabled()
            ? setup.config().historyFile(setup.feed()).resolveSibling("trends.db")
            : null);
    period = setup.period();
    if (period.compareTo(setup.config().forecast().withdrawAfter()) >= 0) {
      throw setup.complaint(
          "forecast.withdrawAfter",
          "must be longer than the polling frequency "
              + period
              + ", or our times would lapse between polls");
    }
    gtfs = new TimetableWatcher(setup.feed().gtfs(), problems());
    history = new HistoryWriter(() -> HistoryStore.open(historyFile()), problems());
    nightly = planNights(retrains);
  }

  @Override
  protected void release() {
    nightly.close();
    bundles.close();
    history.close();
    trends.close();
    Optional.ofNullable(lock).ifPresent(FolderLock::close);
  }

  @Override
  final void lockData() {
    if (keepsHistory()) {
      lock =
          FolderLock.take(Objects.requireNonNull(historyFile().getParent()), setup().directory());
    }
  }

  final boolean keepsHistory() {
    return setup().config().history().enabled();
  }

  final Path historyFile() {
    return setup().config().historyFile(setup().feed());
  }

  /**
   * The timetable for a new engine, if one is needed: the GTFS has changed, or the clock was set,
   * and all that the engine holds is stamped by the clock as it was.
   */
  final Optional<Timetable> findTimetableForNewEngine() {
    long steps = countClockSteps();
    boolean stepped = steps != clockSteps;
    clockSteps = steps;
    return gtfs.findNew().or(() -> Optional.of(feed.wholeTimetable()).filter(_ -> stepped));
  }

  /** Gives an engine its bundle and its past, and puts it in use. */
  final void prepare(FeedEngine next, Step restoring) throws InterruptedException {
    bundles.update(next, now(), BUNDLE_PATIENCE);
    recordTrendsOf(next.engine());
    if (keepsHistory()) {
      attempt(ProblemKind.RESTORE, restoring);
    }
    preparedAtMillis = steadyMillis();
    next.startCounting(now());
    feed = next;
  }

  /** Takes up a new bundle, and starts the night's work if it is due. */
  final void maintain() throws InterruptedException {
    if (steadyMillis() - preparedAtMillis > 1000L * RESTORE_NEWS_SECONDS) {
      problems().clear(ProblemKind.RESTORE);
    }
    bundles.update(feed, now(), Duration.ZERO);
    // Only the bundle may know the holidays, so until it is loaded every day is kept as long as a
    // rare one.
    DayTypes days = feed.calendars();
    boolean known = bundles.isSettled();
    nightly.tick(now(), date -> !known || days.of(date).isRare());
  }

  /** Stops a training under way. A night that was missed in the last hours is made up for. */
  final void replanNights(boolean retrains) {
    nightly.close();
    nightly = planNights(retrains);
  }

  final void report(EngineStatus engine, Map<String, PollStatus> endpoints, long startNanos) {
    Duration took = Duration.ofNanos(System.nanoTime() - startNanos);
    if (took.compareTo(period) > 0) {
      overruns++;
      problems()
          .raise(
              ProblemKind.OVERRUN,
              "a cycle took "
                  + Durations.format(took)
                  + ", and the feed is polled every "
                  + Durations.format(period));
    } else {
      problems().clear(ProblemKind.OVERRUN);
    }
    showDetails(
        new SourceDetails.Live(
            engine,
            endpoints,
            new SourceDetails.Cycles(++cycles, overruns, took.toNanos() / 1e9),
            keepsHistory() ? history.status() : null,
            keepsHistory() ? nightly.status() : null));
  }

  private NightlyMaintenance planNights(boolean retrains) {
    FeedSetup setup = setup();
    Retrainer retrainer =
        setup
            .library()
            .findTrainerClass()
            .filter(_ -> retrains && setup.config().retraining().enabled())
            .map(main -> new Retrainer(setup.directory(), setup.config(), setup.feed(), main))
            .orElse(null);
    return new NightlyMaintenance(
        setup.config(), setup.feed(), retrainer, timetable().zone(), now(), problems());
  }
}
