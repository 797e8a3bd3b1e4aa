package org.otparrivals.tracking;

import java.time.LocalDate;
import java.util.List;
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
import org.otparrivals.observation.TripReference;
import org.otparrivals.observation.TripRelationship;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.Trip;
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
  private final AgencyViews agencyViews;
  private final Timetable timetable;
  private long reports;
  private long matched;

  public Tracker(
      Timetable timetable, TrackerSettings settings, DropCounts drops, Consumer<StopVisit> visits) {
    this.settings = settings;
    this.drops = drops;
    this.timetable = timetable;
    agencyViews = new AgencyViews(settings.silenceSeconds());
    ShapeMatcher matcher = new ShapeMatcher(settings.offRouteMeters());
    VisitPublisher publisher = new VisitPublisher(visits, agencyViews::findLatest);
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

  /** What the agency has said of a run lately. */
  public Optional<AgencyView> findAgencyView(TripRun run, long now) {
    return findStandingView(run, now)
        .filter(view -> now - view.time() <= settings.silenceSeconds());
  }

  /**
   * What the agency said of a run at any time, while its feed is served and has not withdrawn it.
   */
  public Optional<AgencyView> findStandingView(TripRun run, long now) {
    return Optional.ofNullable(agencyViews.findStanding(run, now));
  }

  public Set<TripRun> listRunsWithAgencyView() {
    return agencyViews.listRuns();
  }

  /** How much later than it happened the agency expected the vehicle's last event that it timed. */
  public double overstatedSeconds(TripRun run) {
    return agencyViews.overstatedSeconds(run, fleet.findLeading(run));
  }

  /** Notes that the agency's feed is still served, even if it has nothing new to say. */
  public void confirmAgencyViews(long now) {
    agencyViews.confirm(now);
  }

  /** The updates that stand, without their calls, for a feed's next full dataset to replace. */
  public List<AgencyUpdate> listStandingUpdates() {
    return agencyViews.listUpdates();
  }

  public Matches matches() {
    return new Matches(reports, matched);
  }

  /** Lets go of trips that are long over. */
  public void forgetOld(long now) {
    fleet.forgetOld(now);
    agencyViews.forgetOld(now);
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
    if (update.withdrawn()) {
      agencyViews.withdraw(update);
      return;
    }
    if (resolver.isForAnotherDay(update) || update.relationship() == TripRelationship.MODIFIED) {
      observeDatedFacts(update);
      return;
    }
    TripRun run = count(resolver.resolve(update.trip(), update.vehicleId(), update.time()));
    AgencyView known = run == null ? null : agencyViews.findLatest(run);
    if (run == null || (known != null && known.time() > update.time())) {
      return;
    }
    AgencyView view = AgencyView.of(run, update, drops);
    agencyViews.put(run, update, view, fleet.findLeading(run));
    long measuredAt = update.measuredAt();
    if (view.relationship() != TripRelationship.SCHEDULED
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

  /** A fact about a later run is kept until then, since the feed may never send it again. */
  private void observeDatedFacts(AgencyUpdate update) {
    TripReference named = update.trip();
    LocalDate date = named.serviceDate();
    Trip trip = named.tripId() == null ? null : timetable.findTrip(named.tripId()).orElse(null);
    if (update.hasFacts() && trip != null && date != null && timetable.runsOn(trip, date)) {
      TripRun run =
          timetable.run(
              trip, date, trip.headways().isEmpty() ? trip.startSeconds() : named.startSeconds());
      if (run.startSeconds() != TripReference.NO_START
          && update.time() <= run.scheduledEnd() + RunResolver.NEAR_SECONDS) {
        agencyViews.put(run, update, AgencyView.of(run, update, drops), null);
        return;
      }
    }
    drops.add("trip update for another day or hours away", named.tripId() + " on " + date);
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
