package org.otparrivals.live;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.otparrivals.coverage.Coverage;
import org.otparrivals.coverage.CoverageCounter;
import org.otparrivals.exchange.SharedForecast;
import org.otparrivals.forecast.Forecast;
import org.otparrivals.forecast.TripForecast;
import org.otparrivals.maintenance.BackgroundTasks;
import org.otparrivals.status.FeedStatus;
import org.otparrivals.status.ProblemKind;
import org.otparrivals.status.ProblemLog;
import org.otparrivals.status.SourceDetails;
import org.otparrivals.status.SourceState;
import org.otparrivals.status.StatusMetrics;

/**
 * What all sources share: one working thread that publishes forecasts, and a watchdog that
 * withdraws them when they grow old, even if that thread hangs.
 */
public abstract class BackgroundSource implements ForecastSource {
  private static final Duration WATCH_PERIOD = Duration.ofMillis(500);
  private static final Duration CLOSING_PATIENCE = Duration.ofSeconds(5);

  /**
   * A forecast and the time, in epoch seconds, of the newest data behind it; 0 if there is none.
   */
  public record Published(Forecast forecast, long freshAt) {}

  /** One round of a source's work. */
  protected interface Step {
    void run() throws InterruptedException;
  }

  private final FeedSetup setup;
  private final String kind;
  private final Problems problems;
  private final StatusMetrics metrics;
  private final ClockStepDetector stepDetector;
  private final CoverageCounter coverageCounter = new CoverageCounter();
  private final List<Thread> threads = new CopyOnWriteArrayList<>();
  private volatile Consumer<Forecast> listener = _ -> {};
  private volatile Published published = new Published(Forecast.empty(0), 0);
  private volatile @Nullable SourceDetails details;
  private volatile @Nullable Coverage coverage;
  private volatile ObjectNode extraKeys = JsonNodeFactory.instance.objectNode();
  private volatile SourceState state = SourceState.STARTING;
  private final AtomicLong withdrawals = new AtomicLong();
  private volatile boolean closed;

  /** {@link Published#freshAt} by {@link #steadyMillis}. */
  private volatile long freshAtMillis;

  /** By {@link #steadyMillis}; null between cycles. */
  private volatile @Nullable Long cycleDeadline;

  @SuppressWarnings("this-escape")
  protected BackgroundSource(FeedSetup setup, String kind) {
    this.setup = setup;
    this.kind = kind;
    stepDetector = new ClockStepDetector(setup.clock());
    problems = new Problems(setup.feed().feedId(), this::now);
    metrics = new StatusMetrics(setup.meters(), setup.feed().feedId());
  }

  /** The working thread's whole life. */
  protected abstract void work() throws InterruptedException;

  /** Lets go of files and connections, once the working thread has stopped. */
  protected abstract void release();

  @Override
  public final String feedId() {
    return setup.feed().feedId();
  }

  @Override
  public long now() {
    return setup.clock().seconds();
  }

  @Override
  public final Forecast forecast() {
    return published.forecast();
  }

  /** The routes that this source answers for. */
  public Set<String> listRouteIds() {
    return SharedForecast.listRouteIds(timetable());
  }

  /** Whether the first cycle is over. */
  public final boolean hasStarted() {
    return state != SourceState.STARTING;
  }

  public final Published published() {
    return published;
  }

  @Override
  public final void start(Consumer<Forecast> forecastListener) {
    listener = forecastListener;
    threads.add(BackgroundTasks.start(feedId(), () -> runUntilClosed(this::work)));
    threads.add(BackgroundTasks.start(feedId() + "-watchdog", () -> runUntilClosed(this::watch)));
  }

  @Override
  public final ObjectNode status() {
    return readStatus().toJson().setAll(extraKeys.deepCopy());
  }

  /** The status as typed values. */
  public final FeedStatus readStatus() {
    Published latest = published;
    List<TripForecast> trips = latest.forecast().listTrips();
    long now = now();
    return new FeedStatus(
        feedId(),
        kind,
        state,
        Instant.ofEpochSecond(now),
        problems.list(),
        latest.freshAt() == 0 ? Double.NaN : (double) ageOf(latest.freshAt()),
        trips.stream().filter(trip -> trip.vehicle() != null).count(),
        trips.size(),
        withdrawals.get(),
        coverage,
        details);
  }

  @Override
  public final void close() {
    closed = true;
    threads.forEach(Thread::interrupt);
    try {
      for (Thread thread : threads) {
        thread.join(CLOSING_PATIENCE);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    metrics.close();
    release();
  }

  protected final FeedSetup setup() {
    return setup;
  }

  protected final Problems problems() {
    return problems;
  }

  /** Hands a forecast to the listener, without our times if its data is too old. */
  protected final void publish(Forecast forecast, long freshAt) {
    if (swapIn(forecast, freshAt)) {
      tellListener();
    }
    countCoverage();
  }

  private void countCoverage() {
    coverage = coverageCounter.count(timetable(), forecast(), now());
  }

  /** Returns whether there is news. The lock is never held while a listener runs. */
  private synchronized boolean swapIn(Forecast forecast, long freshAt) {
    if (freshAt != published.freshAt()) {
      freshAtMillis = steadyMillis() - 1000 * Math.max(0, now() - freshAt);
    }
    boolean fresh = !isTooOld(freshAt);
    // The agency's facts are shown only while cycles confirm them. Otherwise a lifted cancellation
    // could stay.
    Forecast shown =
        fresh
            ? forecast
            : isFresh(forecast.issuedAt()) ? forecast.withoutTimes() : Forecast.empty(now());
    boolean news =
        fresh
            || state != SourceState.WITHDRAWN
            || !shown.facts().equals(published.forecast().facts());
    if (!fresh && state == SourceState.FORECASTING) {
      withdrawals.incrementAndGet();
    }
    published = new Published(shown, freshAt);
    state = fresh ? SourceState.FORECASTING : SourceState.WITHDRAWN;
    return news && !closed;
  }

  private void tellListener() {
    try {
      listener.accept(published.forecast());
      problems.clear(ProblemKind.PLANNER);
    } catch (RuntimeException e) {
      problems.raise(
          ProblemKind.PLANNER,
          ProblemKind.PLANNER.key(),
          "the forecast could not be handed over: " + e,
          e);
    }
  }

  protected final boolean isFresh(long freshAt) {
    return now() - freshAt <= setup.config().forecast().withdrawAfter().toSeconds();
  }

  /** Time that passes at the pace of {@link #now}, and goes on when the clock is set. */
  long steadyMillis() {
    return stepDetector.elapsedMillis();
  }

  /** How often the clock has been set since this source was made. */
  final long countClockSteps() {
    return stepDetector.countSteps();
  }

  /** Keeps other servers from the files that this source will write, until it is closed. */
  void lockData() {}

  /** Of the published data, in seconds, by whichever clock makes it older. */
  private long ageOf(long freshAt) {
    return Math.max(now() - freshAt, (steadyMillis() - freshAtMillis) / 1000);
  }

  private boolean isTooOld(long freshAt) {
    return ageOf(freshAt) > setup.config().forecast().withdrawAfter().toSeconds();
  }

  /** Adds keys to the status's JSON. The node must not be changed afterwards. */
  protected final void show(ObjectNode ownStatus) {
    extraKeys = ownStatus;
  }

  protected final void showDetails(SourceDetails latest) {
    details = latest;
  }

  /** Runs a step once a period for ever. Rounds that a slow step has missed are not made up for. */
  protected final void repeat(Duration period, Step step) throws InterruptedException {
    long millis = period.toMillis();
    while (!closed) {
      long start = steadyMillis();
      cycleDeadline = start + millis + setup.config().forecast().withdrawAfter().toMillis();
      attempt(ProblemKind.CYCLE, step);
      cycleDeadline = null;
      checkTime();
      long left = Math.max(0, start + millis - steadyMillis());
      setup.clock().sleepUntil(setup.clock().millis() + left);
    }
  }

  /** Whatever goes wrong in a step, even a lack of memory, becomes a problem and nothing more. */
  protected final void attempt(String problemKind, Step step) throws InterruptedException {
    try {
      step.run();
      problems.clear(problemKind);
    } catch (RuntimeException | Error e) {
      if (!closed) {
        problems.raise(ProblemKind.of(problemKind), problemKind, ProblemLog.explain(e), e);
      }
    }
  }

  final void attempt(ProblemKind kind, Step step) throws InterruptedException {
    attempt(kind.key(), step);
  }

  private void watch() throws InterruptedException {
    while (!closed) {
      attempt(
          ProblemKind.WATCHDOG,
          () -> {
            withdrawIfOld();
            checkTime();
            metrics.update(readStatus());
          });
      Thread.sleep(WATCH_PERIOD);
    }
  }

  private synchronized void checkTime() {
    Long deadline = cycleDeadline;
    problems.set(
        ProblemKind.STUCK,
        Optional.of("a cycle has been running for longer than forecast.withdrawAfter")
            .filter(_ -> deadline != null && steadyMillis() > deadline));
    problems.set(ProblemKind.CLOCK, stepDetector.findRecentStep());
  }

  /** A listener may be stuck on a lock, so it is told on a thread that nothing waits for. */
  private synchronized void withdrawIfOld() {
    if (state != SourceState.STARTING
        && isTooOld(published.freshAt())
        && swapIn(published.forecast(), published.freshAt())) {
      BackgroundTasks.start(feedId() + "-withdrawal", this::tellListener);
      countCoverage();
    }
  }

  private static void runUntilClosed(Step life) {
    try {
      life.run();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
