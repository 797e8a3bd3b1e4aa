package org.otparrivals.live;

import com.google.common.base.Ascii;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.otparrivals.day.DayType;
import org.otparrivals.day.DayTypes;
import org.otparrivals.engine.Engine;
import org.otparrivals.engine.EngineSettings;
import org.otparrivals.engine.Models;
import org.otparrivals.evaluation.Scorecard;
import org.otparrivals.forecast.Forecast;
import org.otparrivals.observation.AgencyUpdate;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.Observation;
import org.otparrivals.observation.PositionReport;
import org.otparrivals.observation.StopReport;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.observation.TripReference;
import org.otparrivals.restart.SavedState;
import org.otparrivals.status.ProblemKind;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.Trip;
import org.otparrivals.tracking.FeedQuality;
import org.otparrivals.tracking.Tracker;
import org.otparrivals.transfer.DelayHistory;
import org.otparrivals.transfer.DelayTable;

/**
 * An {@link Engine} under one timetable, with what a service adds to it: the share of routes, the
 * age of its data, and snapshots for other threads. Use it from one thread.
 */
final class FeedEngine {
  private static final int INSIGHT_SECONDS = 30;
  private static final int DELAY_TABLE_SECONDS = 300;

  private final FeedSetup setup;
  private final Timetable whole;
  private final Set<String> routes;
  private final Engine engine;
  private final ServiceHours hours;
  private final RecentScores scores;
  private final DelayHistory delayHistory;
  private final DayTypes dayTypes;
  private final VehicleLimitAlarm floods = new VehicleLimitAlarm();
  private DayTypes calendars;
  private MatchRate matchRate = new MatchRate();
  private @Nullable LoadedBundle bundle;
  private long freshAt;
  private @Nullable TripReference unmatched;
  private long insightAt;
  private long delaysAt;
  private volatile Insight insight = Insight.EMPTY;
  private volatile DelayTable delays = DelayTable.EMPTY;

  FeedEngine(FeedSetup setup, Timetable whole, EngineSettings settings) {
    this.setup = setup;
    this.whole = whole;
    routes = Set.copyOf(setup.feed().routes());
    Timetable timetable = routes.isEmpty() ? whole : whole.onlyRoutes(routes);
    calendars = setup.library().readCalendars(setup, whole.zone());
    dayTypes = this::typeOf;
    engine = new Engine(timetable, dayTypes, settings, new DropCounts());
    hours = new ServiceHours(timetable);
    scores = new RecentScores(engine.memberErrors(), settings.blend());
    delayHistory = new DelayHistory(timetable, dayTypes);
    engine.onOutcome(scores::add);
    engine.onVisit(delayHistory::learn);
    matchRate.sample(setup.clock().seconds(), engine.tracker());
  }

  Engine engine() {
    return engine;
  }

  /** With the routes that other servers handle. */
  Timetable wholeTimetable() {
    return whole;
  }

  /** The objects that hold what has been learned. */
  SavedState.Roots listStateRoots() {
    return new SavedState.Roots(
        List.of(engine.conditions(), engine.tracker(), delayHistory), List.of(engine, scores));
  }

  void use(@Nullable LoadedBundle next) {
    bundle = next;
    calendars = next == null ? calendars : next.dayTypes();
    engine.use(
        next == null
            ? Models.NONE
            : ChosenModels.of(next.models(), setup.config().models(), whole.zone()));
    insightAt = 0;
  }

  /** Returns false for a repeated report, and for one on a route that another server handles. */
  boolean observe(Observation observation) {
    TripReference trip = tripOf(observation);
    if (trip != null && belongsElsewhere(trip)) {
      return false;
    }
    Tracker.Matches before = engine.tracker().matches();
    Tracker.Usage usage = engine.tracker().usage();
    try {
      engine.observe(observation);
    } catch (RuntimeException e) {
      engine.drops().add("internal error", e + " on " + trip);
    }
    Tracker.Matches after = engine.tracker().matches();
    boolean claimed = after.reports() > before.reports();
    if (after.matched() > before.matched()
        || (claimed && engine.tracker().usage().used() > usage.used())) {
      freshAt = Math.max(freshAt, observation.time());
    } else if (claimed && trip != null) {
      unmatched = trip;
    }
    return claimed
        || engine.tracker().usage().kept() > usage.kept()
        || (observation instanceof AgencyUpdate update
            && (update.withdrawn() || update.hasFacts()));
  }

  /** While no vehicle is due on the road, even an empty message counts as fresh data. */
  void hearHeader(long timestamp, long now) {
    if (!hours.hasTripAt(now)) {
      freshAt = Math.max(freshAt, timestamp);
    }
  }

  /** Notes that the feed was alive at that time, as another worker or a saved state tells. */
  void noteFreshAt(long time) {
    freshAt = Math.max(freshAt, time);
  }

  /**
   * Notes that a source which sends only changes is still connected, so its earlier data counts as
   * fresh.
   */
  void hearThatNothingChanged(long time) {
    if (freshAt > 0) {
      freshAt = Math.max(freshAt, time);
    }
  }

  /** What was counted while catching up on the past says nothing about the feed today. */
  void startCounting(long now) {
    engine.drops().clear();
    matchRate = new MatchRate();
    matchRate.sample(now, engine.tracker());
  }

  /** The time of the newest data that matched the timetable; 0 if none has. */
  long freshAt() {
    return freshAt;
  }

  /** The last moment at which a forecast made now may still be used. */
  long validUntil() {
    return freshAt + setup.config().forecast().withdrawAfter().toSeconds();
  }

  /** Without times if the data is too old. */
  Forecast cycle(long now) {
    return now > validUntil() ? engine.cycleWithoutTimes(now, validUntil()) : engine.cycle(now);
  }

  /** The work of a cycle that riders do not wait for. */
  void review(long now, Problems problems) {
    matchRate.sample(now, engine.tracker());
    if (Math.abs(now - insightAt) >= INSIGHT_SECONDS) {
      insightAt = now;
      scores.age(now);
      insight =
          new Insight(
              Insight.measureLinks(engine.conditions(), now),
              scores.since(),
              List.copyOf(scores.scorecard().listRows(Scorecard.Dimension.STATE)),
              List.copyOf(scores.scorecard().listRows(Scorecard.Dimension.HORIZON)),
              scores.shares(),
              calendars,
              bundle);
    }
    if (Math.abs(now - delaysAt) >= DELAY_TABLE_SECONDS) {
      delaysAt = now;
      delays = delayHistory.table();
    }
    problems.set(ProblemKind.TIMETABLE, hours.findLapse(now));
    problems.set(ProblemKind.MATCH, findMismatch(now));
    problems.set(ProblemKind.STALE, findStaleness(now));
    problems.set(ProblemKind.FLOOD, floods.findFlood(engine.drops(), now));
    problems.set(ProblemKind.MODEL, findModelTrouble());
  }

  DayTypes calendars() {
    return calendars;
  }

  double matchRate() {
    return matchRate.read();
  }

  Insight insight() {
    return insight;
  }

  DelayTable delays() {
    return delays;
  }

  private DayType typeOf(LocalDate date) {
    return calendars.of(date);
  }

  private Optional<String> findMismatch(long now) {
    boolean telling = hours.isUnderWay(now) || engine.tracker().matches().matched() == 0;
    FeedQuality quality = matchRate.quality();

    if (matchRate.read() != 0 || unmatched == null || !quality.hasForeignIds() || !telling) {
      return quality.findProblem().filter(_ -> telling);
    }
    return Optional.of(
        "no report matches the timetable: the feed has trip %s on route %s, the GTFS has trips such as %s"
            .formatted(
                quote(unmatched.tripId()),
                quote(unmatched.routeId()),
                quote(whole.listTrips().stream().map(Trip::id).findFirst().orElse(null))));
  }

  private static String quote(@Nullable String id) {
    return id == null ? "(none)" : '"' + Ascii.truncate(id, 80, "...") + '"';
  }

  private Optional<String> findStaleness(long now) {
    if (now <= validUntil() || !hours.isUnderWay(now)) {
      return Optional.empty();
    }
    return Optional.of(
        "our times are withdrawn: "
            + (freshAt == 0
                ? "no usable report has come yet"
                : "the newest usable report is from " + Instant.ofEpochSecond(freshAt)));
  }

  private Optional<String> findModelTrouble() {
    return engine.health().entrySet().stream()
        .filter(member -> member.getValue().problem() != null)
        .map(member -> member.getKey() + ": " + member.getValue().problem())
        .reduce((one, other) -> one + "; " + other);
  }

  private boolean belongsElsewhere(TripReference trip) {
    if (routes.isEmpty()) {
      return false;
    }
    String route =
        Optional.ofNullable(trip.tripId())
            .flatMap(whole::findTrip)
            .map(found -> found.pattern().route().id())
            .orElse(trip.routeId());
    return route != null && !routes.contains(route) && !whole.listTripsOfRoute(route).isEmpty();
  }

  private static @Nullable TripReference tripOf(Observation observation) {
    return switch (observation) {
      case PositionReport report -> report.trip();
      case StopReport report -> report.trip();
      case AgencyUpdate update -> update.trip();
      case StopVisit _ -> null;
    };
  }
}
