package org.otparrivals.live;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.otparrivals.day.DayTypes;
import org.otparrivals.forecast.Forecast;
import org.otparrivals.history.HistoryStore;
import org.otparrivals.history.TimeOrder;
import org.otparrivals.input.Durations;
import org.otparrivals.maintenance.HistoryRestorer;
import org.otparrivals.maintenance.HistoryWriter;
import org.otparrivals.maintenance.NightlyMaintenance;
import org.otparrivals.maintenance.TimetableWatcher;
import org.otparrivals.observation.Observation;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.polling.FetchException;
import org.otparrivals.polling.PollStatus;
import org.otparrivals.polling.Poller;
import org.otparrivals.realtime.BadFeedException;
import org.otparrivals.realtime.FeedDecoder;
import org.otparrivals.realtime.FeedStream;
import org.otparrivals.retraining.Retrainer;
import org.otparrivals.status.EngineStatus;
import org.otparrivals.status.ProblemKind;
import org.otparrivals.status.SourceDetails;
import org.otparrivals.timetable.Timetable;

/** Polls a feed's endpoints, forecasts, records, and keeps timetable and bundle up to date. */
public final class LiveSource extends EngineSource {

  /** A failed restore is over and cannot be mended, so it is shown only for a while. */
  private static final int RESTORE_NEWS_SECONDS = 3600;

  private final Map<String, Poller> pollers = new LinkedHashMap<>();
  private final Map<String, byte[]> lastBodies = new HashMap<>();
  private final Map<String, FeedStream> streams = new HashMap<>();
  private final List<Observation> incoming = new ArrayList<>();
  private final List<StopVisit> visits = new ArrayList<>();
  private final TimetableWatcher gtfs;
  private final HistoryWriter history;
  private final NightlyMaintenance nightly;
  private final Duration period;
  private boolean prepared;
  private long preparedAt;
  private long cycles;
  private long overruns;
  private volatile boolean heardAllInputs;

  public LiveSource(FeedSetup setup, Timetable timetable) {
    super(
        setup,
        "live",
        timetable,
        setup
            .config()
            .forecast()
            .engineSettings(setup.period())
            .withMaxHold(setup.config().holding().maxHold()),
        setup.config().history().enabled()
            ? setup.config().historyFile(setup.feed()).resolveSibling("trends.db")
            : null);
    if (setup.listEndpoints().isEmpty()) {
      throw setup.complaint(setup.place(), "needs vehiclePositions, tripUpdates or both");
    }
    period = setup.period();
    if (period.compareTo(setup.config().forecast().withdrawAfter()) >= 0) {
      throw setup.complaint(
          "forecast.withdrawAfter",
          "must be longer than the polling frequency "
              + period
              + ", or our times would lapse between polls");
    }
    setup.listEndpoints().forEach((name, endpoint) -> pollers.put(name, new Poller(endpoint)));
    gtfs = new TimetableWatcher(setup.feed().gtfs(), problems());
    history = new HistoryWriter(() -> HistoryStore.open(historyFile()), problems());
    Retrainer retrainer =
        setup
            .library()
            .findTrainerClass()
            .filter(_ -> setup.config().retraining().enabled())
            .map(main -> new Retrainer(setup.directory(), setup.config(), setup.feed(), main))
            .orElse(null);
    nightly =
        new NightlyMaintenance(
            setup.config(), setup.feed(), retrainer, timetable.zone(), now(), problems());
  }

  /**
   * One whole cycle on a message that the caller has fetched, at the clock's time. For a source
   * that is not started, as in a benchmark.
   */
  public Forecast cycle(byte[] message) throws FetchException, InterruptedException {
    prepareOnce();
    long start = System.nanoTime();
    decode(List.copyOf(pollers.keySet()).getLast(), message);
    finishCycle(start);
    return forecast();
  }

  @Override
  public boolean hasHeardAllInputs() {
    return heardAllInputs;
  }

  @Override
  protected void work() throws InterruptedException {
    repeat(period, this::tick);
  }

  @Override
  protected void release() {
    nightly.close();
    pollers.values().forEach(Poller::close);
    bundles.close();
    history.close();
    trends.close();
  }

  private void tick() throws InterruptedException {
    prepareOnce();
    Optional<Timetable> changed = gtfs.findNew();
    if (changed.isPresent()) {
      attempt(ProblemKind.GTFS, () -> switchTo(changed.get()));
    }
    if (now() - preparedAt > RESTORE_NEWS_SECONDS) {
      problems().clear(ProblemKind.RESTORE);
    }
    bundles.update(feed, now(), Duration.ZERO);
    // An answer that came too late for the last cycle makes way for the next request.
    collect();
    Poller.askAll(pollers.values(), setup().clock().millis(), period);
    long start = System.nanoTime();
    collect();
    // A bundle may be all that knows the holidays, so without it every day is spared as rare.
    DayTypes days = feed.calendars();
    boolean known = bundles.isSettled();
    nightly.tick(now(), date -> !known || days.of(date).isRare());
    finishCycle(start);
    heardAllInputs = pollers.values().stream().allMatch(each -> each.readStatus().polls() > 0);
  }

  private void switchTo(Timetable timetable) throws InterruptedException {
    FeedEngine next = new FeedEngine(setup(), timetable, feed.engine().settings());
    bundles.startAfresh();
    prepare(next);
  }

  private void prepareOnce() throws InterruptedException {
    if (!prepared) {
      prepared = true;
      prepare(feed);
    }
  }

  private void prepare(FeedEngine next) throws InterruptedException {
    bundles.update(next, now(), BUNDLE_PATIENCE);
    recordTrendsOf(next.engine());
    if (setup().config().history().enabled()) {
      attempt(
          ProblemKind.RESTORE,
          () -> HistoryRestorer.restore(historyFile(), next.engine(), next::observe, now()));
      next.engine().onVisit(visits::add);
    }
    preparedAt = now();
    next.startCounting(preparedAt);
    lastBodies.clear();
    pollers.keySet().forEach(name -> streams.put(name, new FeedStream(next.engine().drops())));
    // The last endpoint is that of the trip updates, if there are two.
    streamOf(List.copyOf(pollers.keySet()).getLast())
        .inherit(next.engine().tracker().listStandingUpdates());
    feed = next;
  }

  private void collect() {
    pollers.forEach(
        (name, poller) -> {
          poller.collect(
              setup().clock().millis(),
              body -> {
                // A frozen feed without timestamps would otherwise look new at every poll.
                if (!Arrays.equals(body, lastBodies.get(name))) {
                  decode(name, body);
                  lastBodies.put(name, body);
                }
                if (streamOf(name).hasStandingUpdates()) {
                  feed.engine().tracker().confirmAgencyViews(now());
                }
              });
          problems().set(ProblemKind.ENDPOINT, name, poller.findProblem());
        });
  }

  private FeedStream streamOf(String endpoint) {
    return Objects.requireNonNull(streams.get(endpoint));
  }

  private void decode(String endpoint, byte[] body) throws FetchException {
    try {
      FeedDecoder.Content content = streamOf(endpoint).read(body, now());
      incoming.addAll(content.observations());
      feed.hearHeader(content.timestamp(), now());
    } catch (BadFeedException e) {
      throw new FetchException("not GTFS-Realtime", String.valueOf(e.getMessage()));
    }
  }

  private void finishCycle(long startNanos) {
    // The order of the history, so that a restart or a replay learns exactly the same.
    incoming.sort(TimeOrder::compare);
    List<Observation> news = new ArrayList<>(incoming.size());
    for (Observation report : incoming) {
      if (feed.observe(report)) {
        news.add(report);
      }
    }
    incoming.clear();
    long now = now();
    try {
      publish(feed.cycle(now), feed.freshAt());
    } finally {
      if (setup().config().history().enabled()) {
        history.record(news, visits);
        visits.clear();
      }
    }
    report(review(now), Duration.ofNanos(System.nanoTime() - startNanos));
  }

  private void report(EngineStatus engine, Duration took) {
    if (took.compareTo(period) > 0) {
      overruns++;
      problems()
          .raise(
              ProblemKind.OVERRUN,
              "a cycle took "
                  + Durations.format(took.toMillis() / 1000.0)
                  + ", and the feed is polled every "
                  + Durations.format(period.toMillis() / 1000.0));
    } else {
      problems().clear(ProblemKind.OVERRUN);
    }
    Map<String, PollStatus> endpoints = new LinkedHashMap<>();
    pollers.forEach((name, poller) -> endpoints.put(name, poller.readStatus()));
    boolean keepsHistory = setup().config().history().enabled();
    showDetails(
        new SourceDetails.Live(
            engine,
            endpoints,
            new SourceDetails.Cycles(++cycles, overruns, took.toNanos() / 1e9),
            keepsHistory ? history.status() : null,
            keepsHistory ? nightly.status() : null));
  }

  private Path historyFile() {
    return setup().config().historyFile(setup().feed());
  }
}
