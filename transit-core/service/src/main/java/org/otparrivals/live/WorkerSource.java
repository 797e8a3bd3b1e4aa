package org.otparrivals.live;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.otparrivals.exchange.SharedForecast;
import org.otparrivals.forecast.Forecast;
import org.otparrivals.maintenance.HistoryRestorer;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.Observation;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.polling.PollStatus;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.TripRun;

/**
 * The engine of one worker among several, for the Kafka module to drive. It tracks some of the
 * feed's routes and learns from the visits of all. Internal.
 */
public abstract class WorkerSource extends RecordingSource {

  /** How far ahead of this machine's clock the one that stamps the reports may run. */
  private static final int SKEW_SECONDS = 30;

  private final List<StopVisit> unrecorded = new ArrayList<>();
  private @Nullable FeedEngine unprepared;
  private boolean retraining;
  private volatile Set<String> routeIds = Set.of();

  protected WorkerSource(FeedSetup setup, String kind, Timetable timetable) {
    super(setup, kind, timetable, false);
    if (!setup.feed().routes().isEmpty()) {
      throw setup.complaint(
          setup.place() + ".routes", "Kafka shares out the routes between workers; remove it");
    }
    unprepared = feed;
  }

  @Override
  public final Set<String> listRouteIds() {
    return routeIds;
  }

  /** True at the start, and once the GTFS has changed or the clock was set. */
  protected final boolean needsPreparing() {
    return unprepared != null;
  }

  /** Loads the bundle, and learns the history's visits for which {@code isNew} holds. */
  protected final void prepare(Predicate<StopVisit> isNew) throws InterruptedException {
    FeedEngine next = Objects.requireNonNull(unprepared);
    if (!next.equals(feed)) {
      bundles.startAfresh();
    }
    next.engine().admitVisits(isNew);
    prepare(next, () -> HistoryRestorer.restoreVisits(historyFile(), next::observe, now()));
    unprepared = null;
  }

  /** Of the visits among them or made from them, only those that pass {@code isNew} are learned. */
  protected final void observe(
      List<? extends Observation> observations, Predicate<StopVisit> isNew) {
    feed.engine().admitVisits(isNew);
    observations.forEach(feed::observe);
  }

  /** Notes the feed's newest header, and when it last served its standing updates. */
  protected final void hearFeed(long headerTime, long servedAt) {
    feed.hearHeader(headerTime, now());
    feed.engine().tracker().confirmAgencyViews(servedAt);
  }

  protected final void forgetTrips(Predicate<TripRun> lost) {
    feed.engine().tracker().forgetRuns(lost);
  }

  protected final DropCounts drops() {
    return feed.engine().drops();
  }

  /** Holds visits for {@link #writeHistory}, which it calls itself when they are many. */
  protected final void recordVisits(List<StopVisit> visits) {
    visits.forEach(visit -> feed.noteFreshAt(visit.time()));
    unrecorded.addAll(visits);
    if (unrecorded.size() > 20_000) {
      writeHistory();
    }
  }

  /** Returns whether the history now has every visit that was to be recorded. */
  protected final boolean writeHistory() {
    if (keepsHistory()) {
      history.record(List.of(), unrecorded);
    }
    unrecorded.clear();
    return keepsHistory() && history.status().waitingVisits() == 0;
  }

  protected final void setRetraining(boolean wanted) {
    if (wanted != retraining) {
      retraining = wanted;
      replanNights(wanted);
    }
  }

  /** Forecasts and publishes these routes, at a time no earlier than that of the newest report. */
  protected final SharedForecast forecastRoutes(
      Set<String> routes, long newestReport, Predicate<StopVisit> isNew)
      throws InterruptedException {
    maintain();
    feed.engine().admitVisits(isNew);
    long now = now();
    Forecast forecast =
        feed.cycle(Math.clamp(newestReport, now, now + SKEW_SECONDS))
            .only(run -> routes.contains(run.pattern().route().id()));
    routeIds = routes;
    publish(forecast, feed.freshAt());
    return new SharedForecast(forecast, feed.freshAt(), routes);
  }

  /** Brings the status up to date, and looks for a new GTFS. */
  protected final void finishCycle(Map<String, PollStatus> endpoints, long startNanos) {
    report(review(now()), endpoints, startNanos);
    findTimetableForNewEngine()
        .ifPresent(next -> unprepared = new FeedEngine(setup(), next, feed.engine().settings()));
  }
}
