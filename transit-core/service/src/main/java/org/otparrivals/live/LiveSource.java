package org.otparrivals.live;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.otparrivals.forecast.Forecast;
import org.otparrivals.history.TimeOrder;
import org.otparrivals.maintenance.HistoryRestorer;
import org.otparrivals.observation.Observation;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.polling.FetchException;
import org.otparrivals.polling.PollStatus;
import org.otparrivals.polling.Poller;
import org.otparrivals.realtime.BadFeedException;
import org.otparrivals.realtime.FeedDecoder;
import org.otparrivals.realtime.FeedStream;
import org.otparrivals.status.ProblemKind;
import org.otparrivals.timetable.Timetable;

/** Polls a feed's endpoints, forecasts, records, and keeps timetable and bundle up to date. */
public final class LiveSource extends RecordingSource {

  private final Map<String, Poller> pollers = new LinkedHashMap<>();
  private final Map<String, byte[]> lastBodies = new HashMap<>();
  private final Map<String, FeedStream> streams = new HashMap<>();
  private final List<Observation> incoming = new ArrayList<>();
  private final List<StopVisit> visits = new ArrayList<>();
  private boolean prepared;
  private volatile boolean heardAllInputs;

  public LiveSource(FeedSetup setup, Timetable timetable) {
    super(setup, "live", timetable, true);
    if (setup.listEndpoints().isEmpty()) {
      throw setup.complaint(setup.place(), "needs vehiclePositions, tripUpdates or both");
    }
    setup.listEndpoints().forEach((name, endpoint) -> pollers.put(name, new Poller(endpoint)));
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
    pollers.values().forEach(Poller::close);
    super.release();
  }

  private void tick() throws InterruptedException {
    prepareOnce();
    Optional<Timetable> changed = gtfs.findNew();
    if (changed.isPresent()) {
      attempt(ProblemKind.GTFS, () -> switchTo(changed.get()));
    }
    maintain();
    // An answer that came too late for the last cycle makes way for the next request.
    collect();
    Poller.askAll(pollers.values(), setup().clock().millis(), period);
    long start = System.nanoTime();
    collect();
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
    prepare(
        next, () -> HistoryRestorer.restore(historyFile(), next.engine(), next::observe, now()));
    if (keepsHistory()) {
      next.engine().onVisit(visits::add);
    }
    lastBodies.clear();
    pollers.keySet().forEach(name -> streams.put(name, new FeedStream(next.engine().drops())));
    // The last endpoint is that of the trip updates, if there are two.
    streamOf(List.copyOf(pollers.keySet()).getLast())
        .inherit(next.engine().tracker().listStandingUpdates());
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
      if (keepsHistory()) {
        history.record(news, visits);
        visits.clear();
      }
    }
    Map<String, PollStatus> endpoints = new LinkedHashMap<>();
    pollers.forEach((name, poller) -> endpoints.put(name, poller.readStatus()));
    report(review(now), endpoints, startNanos);
  }
}
