package org.otparrivals.live;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.otparrivals.forecast.Forecast;
import org.otparrivals.forecast.TripForecast;

/**
 * What all sources share: one working thread that publishes forecasts, and a watchdog that
 * withdraws them when they grow old, even if that thread hangs.
 */
public abstract class BackgroundSource implements ForecastSource {
  static final String FORECASTING = "forecasting";
  private static final String STARTING = "starting";
  private static final String WITHDRAWN = "withdrawn";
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
  private final SourceMetrics metrics;
  private final List<Thread> threads = new CopyOnWriteArrayList<>();
  private volatile Consumer<Forecast> listener = _ -> {};
  private volatile Published published = new Published(Forecast.empty(0), 0);
  private volatile ObjectNode details = JsonNodeFactory.instance.objectNode();
  private volatile String state = STARTING;
  private final AtomicLong withdrawals = new AtomicLong();
  private volatile boolean closed;

  @SuppressWarnings("this-escape")
  protected BackgroundSource(FeedSetup setup, String kind) {
    this.setup = setup;
    this.kind = kind;
    problems = new Problems(setup.feed().feedId(), this::now);
    metrics = new SourceMetrics(setup.meters(), setup.feed().feedId());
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

  /** Whether the first cycle is over. */
  public final boolean hasStarted() {
    return !state.equals(STARTING);
  }

  public final Published published() {
    return published;
  }

  @Override
  public final void start(Consumer<Forecast> forecastListener) {
    listener = forecastListener;
    threads.add(Background.start(feedId(), () -> runUntilClosed(this::work)));
    threads.add(Background.start(feedId() + "-watchdog", () -> runUntilClosed(this::watch)));
  }

  @Override
  public final ObjectNode status() {
    Published latest = published;
    ObjectNode status = JsonNodeFactory.instance.objectNode();
    status.put("feedId", feedId()).put("source", kind).put("state", state);
    status.put("now", Instant.ofEpochSecond(now()).toString());
    problems.describe(status.putArray("problems"));
    EngineStatus.put(
        status, "ageSeconds", latest.freshAt() == 0 ? Double.NaN : now() - latest.freshAt());
    List<TripForecast> trips = latest.forecast().listTrips();
    status.put("vehicles", trips.stream().filter(trip -> trip.vehicle() != null).count());
    status.put("trips", trips.size()).put("withdrawals", withdrawals.get());
    return status.setAll(details.deepCopy());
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

  /** Hands a forecast to the listener, or withdraws ours if its data is too old. */
  protected final synchronized void publish(Forecast forecast, long freshAt) {
    boolean fresh = isFresh(freshAt);
    boolean news = fresh || !state.equals(WITHDRAWN);
    if (!fresh && state.equals(FORECASTING)) {
      withdrawals.incrementAndGet();
    }
    published = new Published(fresh ? forecast : Forecast.empty(now()), freshAt);
    state = fresh ? FORECASTING : WITHDRAWN;
    if (news && !closed) {
      try {
        listener.accept(published.forecast());
        problems.clear("planner");
      } catch (RuntimeException e) {
        problems.raise("planner", "the forecast could not be handed over: " + e, e);
      }
    }
  }

  protected final boolean isFresh(long freshAt) {
    return now() - freshAt <= setup.config().forecast().withdrawAfter().toSeconds();
  }

  /** Sets the source's own part of the status, which must not be changed afterwards. */
  protected final void show(ObjectNode ownStatus) {
    details = ownStatus;
  }

  /** Runs a step once a period for ever. Rounds that a slow step has missed are not made up for. */
  protected final void repeat(Duration period, Step step) throws InterruptedException {
    long millis = period.toMillis();
    while (!closed) {
      long start = setup.clock().millis();
      attempt("cycle", step);
      long end = setup.clock().millis();
      setup.clock().sleepUntil(Math.clamp(start + millis, end, end + millis));
    }
  }

  /** Whatever goes wrong in a step, even a lack of memory, becomes a problem and nothing more. */
  protected final void attempt(String problemKind, Step step) throws InterruptedException {
    try {
      step.run();
      problems.clear(problemKind);
    } catch (RuntimeException | Error e) {
      if (!closed) {
        problems.raise(problemKind, Background.explain(e), e);
      }
    }
  }

  private void watch() throws InterruptedException {
    while (!closed) {
      attempt(
          "watchdog",
          () -> {
            withdrawIfOld();
            metrics.update(status());
          });
      Thread.sleep(WATCH_PERIOD);
    }
  }

  private synchronized void withdrawIfOld() {
    if (state.equals(FORECASTING) && !isFresh(published.freshAt())) {
      publish(published.forecast(), published.freshAt());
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
