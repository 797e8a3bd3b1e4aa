package org.otparrivals.live;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Stream;
import org.otparrivals.forecast.Forecast;
import org.otparrivals.gtfs.TimetableFile;
import org.otparrivals.history.TimeOrder;
import org.otparrivals.maintenance.BackgroundTasks;
import org.otparrivals.observation.Observation;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.polling.FetchException;
import org.otparrivals.polling.PollStatus;
import org.otparrivals.polling.Poller;
import org.otparrivals.polling.Relay;
import org.otparrivals.realtime.BadFeedException;
import org.otparrivals.realtime.FeedDecoder;
import org.otparrivals.realtime.FeedStream;
import org.otparrivals.restart.SavedState;
import org.otparrivals.status.ProblemKind;
import org.otparrivals.timetable.Timetable;

/**
 * Reads a feed's endpoints and the planner's relays, forecasts, records, and keeps timetable and
 * bundle up to date.
 */
public final class LiveSource extends RecordingSource {

  private final Map<String, Poller> pollers = new LinkedHashMap<>();
  private final Map<String, Relay> relays = new LinkedHashMap<>();
  private final Semaphore relayedNews = new Semaphore(0);
  private final Map<String, byte[]> lastBodies = new HashMap<>();
  private final Map<String, FeedStream> streams = new HashMap<>();
  private final List<Observation> incoming = new ArrayList<>();
  private final List<StopVisit> visits = new ArrayList<>();
  private final Checkpointer state;

  /** Held while the engine may change. */
  private final ReentrantLock working = new ReentrantLock();

  private boolean prepared;
  private volatile boolean heardAllInputs;

  public LiveSource(FeedSetup setup, Timetable timetable) {
    super(setup, "live", timetable, true);
    if (setup.listEndpoints().isEmpty() && setup.relays().isEmpty()) {
      throw setup.complaint(
          setup.place(),
          "needs vehiclePositions, tripUpdates or, inside OTP, a realtime updater in router-config.json");
    }
    setup.listEndpoints().forEach((name, endpoint) -> pollers.put(name, new Poller(endpoint)));
    state = new Checkpointer(setup, problems());
    for (Relay relay : setup.relays()) {
      String name = relay.name();
      relays.put(relays.containsKey(name) ? name + "[" + relays.size() + "]" : name, relay);
      relay.onNews(relayedNews::release);
    }
  }

  /**
   * One whole cycle on a message that the caller has fetched, at the clock's time. For a source
   * that is not started, as in a benchmark.
   */
  public Forecast cycle(byte[] message) throws FetchException, InterruptedException {
    prepareOnce();
    long start = System.nanoTime();
    decode(findInputOfUpdates(), message, now());
    finishCycle(start);
    return forecast();
  }

  @Override
  public boolean hasHeardAllInputs() {
    return heardAllInputs;
  }

  @Override
  protected void work() throws InterruptedException {
    working.lock();
    try {
      repeat(period, this::tick);
    } finally {
      working.unlock();
    }
  }

  @Override
  protected void release() {
    pollers.values().forEach(Poller::close);
    relays.values().forEach(Relay::close);
    // The working thread may hang in a cycle, and then the last saved state must do.
    if (working.tryLock()) {
      try {
        saveState();
      } finally {
        working.unlock();
      }
    }
    super.release();
  }

  /** Saves the timetable in the background, if there is a history to use it with. */
  void saveTimetable() {
    if (!keepsHistory()) {
      return;
    }
    Path file = setup().config().timetableFile(setup().feed());
    BackgroundTasks.start(
        feedId() + "-timetable",
        () -> {
          try {
            TimetableFile.write(feed.wholeTimetable(), file);
          } catch (IOException e) {
            problems()
                .raise(
                    ProblemKind.OTHER,
                    "saved timetable",
                    file + " cannot be written, and training needs it: " + e,
                    e);
          }
        });
  }

  private void tick() throws InterruptedException {
    prepareOnce();
    Optional<Timetable> changed = findTimetableForNewEngine();
    if (changed.isPresent()) {
      attempt(ProblemKind.GTFS, () -> switchTo(changed.get()));
    }
    maintain();
    // An answer that came too late for the last cycle is collected first, so that the next request
    // can start.
    collect();
    Poller.askAll(pollers.values(), setup().clock().millis(), period);
    if (pollers.isEmpty()) {
      var _ = relayedNews.tryAcquire(period.toMillis(), TimeUnit.MILLISECONDS);
    }
    relayedNews.drainPermits();
    boolean primed = relays.values().stream().allMatch(Relay::isPrimed);
    long start = System.nanoTime();
    collect();
    relays.forEach(this::collectRelayed);
    finishCycle(start);
    heardAllInputs =
        primed && pollers.values().stream().allMatch(each -> each.readStatus().polls() > 0);
    if (state.isDue()) {
      saveState();
    }
  }

  private void saveState() {
    state.save(feed, bundles.identifyBundle(), now());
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
    CompletableFuture<Optional<SavedState>> saved = state.startReading(next);
    prepare(next, () -> state.restore(next, saved.join(), bundles.identifyBundle(), now()));
    if (keepsHistory()) {
      next.engine().onVisit(visits::add);
    }
    lastBodies.clear();
    Stream.concat(pollers.keySet().stream(), relays.keySet().stream())
        .forEach(name -> streams.put(name, new FeedStream(next.engine().drops())));
    streamOf(findInputOfUpdates()).inherit(next.engine().tracker().listStandingUpdates());
  }

  /** The last endpoint is that of the trip updates, if there are two. */
  private String findInputOfUpdates() {
    return relays.entrySet().stream()
        .filter(each -> each.getValue().content() != Relay.Content.POSITIONS)
        .map(Map.Entry::getKey)
        .findFirst()
        .orElseGet(() -> List.copyOf((pollers.isEmpty() ? relays : pollers).keySet()).getLast());
  }

  private void collect() {
    pollers.forEach(
        (name, poller) -> {
          poller.collect(setup().clock().millis(), body -> read(name, body, now()));
          problems().set(ProblemKind.ENDPOINT, name, poller.findProblem());
        });
  }

  private void collectRelayed(String name, Relay relay) {
    boolean onlyChanges = relay.content() == Relay.Content.CHANGES;
    relay.collect(
        (body, receivedAt) -> {
          if (onlyChanges) {
            confirm(name, decode(name, body, receivedAt), true);
          } else {
            read(name, body, receivedAt);
          }
        });
    if (relay.isConnected()) {
      confirm(name, now(), onlyChanges);
    }
    problems().set(ProblemKind.ENDPOINT, name, relay.findProblem());
  }

  private void read(String input, byte[] body, long receivedAt) throws FetchException {
    // A frozen feed without timestamps would otherwise look new at every poll.
    if (!Arrays.equals(body, lastBodies.get(input))) {
      decode(input, body, receivedAt);
      lastBodies.put(input, body);
    }
    confirm(input, receivedAt, false);
  }

  /** Updates stand while their source is served. If it sends only changes, they are also fresh. */
  private void confirm(String input, long time, boolean onlyChanges) {
    if (streamOf(input).hasStandingUpdates()) {
      feed.engine().tracker().confirmAgencyViews(time);
      if (onlyChanges) {
        feed.hearThatNothingChanged(time);
      }
    }
  }

  private FeedStream streamOf(String endpoint) {
    return Objects.requireNonNull(streams.get(endpoint));
  }

  /** Returns the message's own time. */
  private long decode(String endpoint, byte[] body, long receivedAt) throws FetchException {
    try {
      FeedDecoder.Content content = streamOf(endpoint).read(body, receivedAt);
      incoming.addAll(content.observations());
      feed.hearHeader(content.timestamp(), now());
      return content.timestamp();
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
      if (keepsHistory()) {
        history.record(news, visits);
        visits.clear();
      }
    }
    Map<String, PollStatus> endpoints = new LinkedHashMap<>();
    pollers.forEach((name, poller) -> endpoints.put(name, poller.readStatus()));
    relays.forEach((name, relay) -> endpoints.put(name, relay.readStatus()));
    report(review(now), endpoints, startNanos);
  }
}
