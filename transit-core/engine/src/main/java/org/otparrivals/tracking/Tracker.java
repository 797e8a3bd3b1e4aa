package org.otparrivals.tracking;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.otparrivals.observation.AgencyUpdate;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.Observation;
import org.otparrivals.observation.PositionReport;
import org.otparrivals.observation.StopReport;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.TripRun;

/** Follows every vehicle of one feed and turns its reports into stop visits. Not thread-safe. */
public final class Tracker {
  /**
   * How many reports claimed a trip of today, and how many of them had a run in the timetable.
   * Vehicles in the depot are no sign of a wrong GTFS.
   */
  public record Matches(long reports, long matched) {}

  private final TrackerSettings settings;
  private final DropCounts drops;
  private final Consumer<StopVisit> recordedVisits;
  private final Fleet fleet = new Fleet();
  private final RunResolver resolver;
  private final PositionFollower positions;
  private final StopReportFollower stopReports;
  private final UpdateFollower updates;
  private final Map<TripRun, AgencyView> agencyViews = new LinkedHashMap<>();
  private long reports;
  private long matched;

  public Tracker(
      Timetable timetable, TrackerSettings settings, DropCounts drops, Consumer<StopVisit> visits) {
    this.settings = settings;
    this.drops = drops;
    ShapeMatcher matcher = new ShapeMatcher(settings.offRouteMeters());
    VisitPublisher publisher = new VisitPublisher(visits, agencyViews::get);
    resolver = new RunResolver(timetable, fleet, matcher, drops);
    positions = new PositionFollower(settings, matcher, publisher, drops);
    stopReports = new StopReportFollower(settings, publisher, drops);
    updates = new UpdateFollower(stopReports);
    recordedVisits = visits;
  }

  /** Takes the next observation. A visit that is already finished is passed on as it is. */
  public void observe(Observation observation) {
    switch (observation) {
      case PositionReport report -> observePosition(report);
      case StopReport report -> observeStop(report);
      case AgencyUpdate update -> observeUpdate(update);
      case StopVisit visit -> recordedVisits.accept(visit);
    }
  }

  /** The vehicle that stands for a run: of those still reporting, the first to have started. */
  public Optional<TripState> findState(TripRun run) {
    return Optional.ofNullable(fleet.findLeading(run));
  }

  /** Whether the vehicle that stands for a run has left its first stop. */
  public boolean hasStarted(TripRun run) {
    return findState(run).filter(TripState::hasStarted).isPresent();
  }

  /** The trip on which a vehicle was last seen. */
  public Optional<TripState> findStateOfVehicle(String vehicleId) {
    return Optional.ofNullable(fleet.findLatest(vehicleId));
  }

  /** Every run on which a vehicle was seen lately. */
  public Set<TripRun> listRuns() {
    return fleet.listRuns();
  }

  /** Whether the vehicle is still on this trip and still reports. */
  public boolean isLive(TripState state, long now) {
    return !state.hasEnded()
        && !state.superseded
        && now - state.heardAt() <= settings.silenceSeconds();
  }

  /** What the agency said of a run, unless it has since stopped saying it. */
  public Optional<AgencyView> findAgencyView(TripRun run, long now) {
    return Optional.ofNullable(agencyViews.get(run))
        .filter(view -> now - view.time() <= settings.silenceSeconds());
  }

  public Set<TripRun> listRunsWithAgencyView() {
    return Collections.unmodifiableSet(agencyViews.keySet());
  }

  public Matches matches() {
    return new Matches(reports, matched);
  }

  /** Lets go of trips that are long over. */
  public void forgetOld(long now) {
    fleet.forgetOld(now);
    agencyViews.values().removeIf(view -> now - view.time() > settings.silenceSeconds());
  }

  private void observePosition(PositionReport report) {
    TripState current = fleet.findLatest(report.vehicleId());
    if (current != null && report.time() <= current.positionAt) {
      if (report.time() < current.positionAt) {
        drops.add("report older than the last", "vehicle " + report.vehicleId());
      }
      return;
    }
    if (!(Math.abs(report.latitude()) <= 90 && Math.abs(report.longitude()) <= 180)
        || (report.latitude() == 0 && report.longitude() == 0)) {
      drops.add(
          "impossible position",
          report.latitude() + "," + report.longitude() + " of vehicle " + report.vehicleId());
      return;
    }
    if (report.trip().tripId() == null && report.trip().routeId() == null) {
      drops.add("position with neither trip nor route", "vehicle " + report.vehicleId());
      return;
    }
    TripRun run = count(resolver.resolve(report, current));
    if (run != null) {
      TripState state = fleet.hear(run, report.vehicleId(), report.time());
      if (report.time() > state.positionAt) {
        positions.follow(state, report);
      }
    }
  }

  private void observeStop(StopReport report) {
    TripRun run = count(resolver.resolve(report));
    if (run == null || isFollowedClosely(run, report.time())) {
      return;
    }
    TripState state = fleet.hear(run, report.vehicleId(), report.time());
    int stop =
        StopResolver.resolve(
            run,
            report.stop(),
            Math.max(0, state.lastLeft()),
            run.stopCount(),
            (double) report.time());
    if (stop < 0) {
      drops.add(StopResolver.NOT_ON_TRIP, StopResolver.describe(report.stop(), run));
    } else {
      stopReports.follow(state, stop, report.event(), (double) report.time(), report.time());
    }
  }

  private void observeUpdate(AgencyUpdate update) {
    if (resolver.isForAnotherDay(update)) {
      drops.add(
          "trip update for another day or hours away",
          update.trip().tripId() + " on " + update.trip().serviceDate());
      return;
    }
    TripRun run = count(resolver.resolve(update.trip(), update.vehicleId(), update.time()));
    AgencyView known = run == null ? null : agencyViews.get(run);
    if (run == null || (known != null && known.time() > update.time())) {
      return;
    }
    AgencyView view = AgencyView.of(run, update, drops);
    agencyViews.put(run, view);
    long measuredAt = update.measuredAt();
    if (view.cancelled()
        || isFollowedClosely(run, update.time())
        || (fleet.listStates(run).isEmpty()
            && !UpdateFollower.showsProgress(run, view, measuredAt))) {
      return;
    }
    TripState state = fleet.stateForUpdate(run, update.vehicleId());
    updates.follow(state, view, measuredAt);
    if (!isPlacedElsewhere(state, update.time())) {
      updates.estimatePlace(state, view, measuredAt);
    }
    state.heardAt = Math.max(state.heardAt, UpdateFollower.findSignOfLife(run, view, measuredAt));
    fleet.assignIfLatest(state);
  }

  /** A vehicle's own positions, on this trip or the one before, say more than a delay does. */
  private boolean isPlacedElsewhere(TripState state, long now) {
    TripState latest = fleet.findLatest(state.vehicleId());
    long positionAt =
        Math.max(state.positionAt, latest == null ? state.positionAt : latest.positionAt);
    return now - positionAt <= settings.silenceSeconds();
  }

  /** Frequent positions time a visit better than the agency's rounded or lapsed predictions. */
  private boolean isFollowedClosely(TripRun run, long now) {
    TripState state = fleet.findLeading(run);
    return state != null
        && state.followedClosely
        && now - state.positionAt <= PositionFollower.CLOSE_GAP_SECONDS;
  }

  private @Nullable TripRun count(@Nullable TripRun run) {
    reports++;
    matched += run == null ? 0 : 1;
    return run;
  }
}
