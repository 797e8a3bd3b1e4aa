package org.otparrivals.tracking;

import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.otparrivals.observation.AgencyUpdate;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.DropReason;
import org.otparrivals.observation.Observation;
import org.otparrivals.observation.PositionReport;
import org.otparrivals.observation.StopReference;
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
   * How many reports claimed a trip of today, and how many of them fit a run in the timetable.
   * Vehicles in the depot are no sign of a wrong GTFS.
   */
  public record Matches(long reports, long matched) {}

  /**
   * What became of the reports so far. One that was read and not used is in the {@link DropCounts}.
   *
   * @param kept the dropped positions that are held in case their vehicle's run is found later
   */
  public record Usage(long read, long used, long kept) {}

  private final TrackerSettings settings;
  private final DropCounts drops;
  private final Consumer<StopVisit> recordedVisits;
  private final Fleet fleet;
  private final VehicleLimit vehicles = new VehicleLimit();
  private final ReportCounter counter;
  private final RunResolver resolver;
  private final PositionTracker positions;
  private final StopStatusFollower statuses;
  private final StopReportFollower stopReports;
  private final UpdateFollower updates;
  private final AgencyViews agencyViews;
  private final Timetable timetable;

  public Tracker(
      Timetable timetable, TrackerSettings settings, DropCounts drops, Consumer<StopVisit> visits) {
    this.settings = settings;
    this.drops = drops;
    this.timetable = timetable;
    agencyViews = new AgencyViews(settings.silenceSeconds());
    fleet = new Fleet(agencyViews::findLatest);
    counter = new ReportCounter(drops);
    ShapeMatcher matcher = new ShapeMatcher(settings.offRouteMeters());
    VisitPublisher publisher = new VisitPublisher(visits, agencyViews::findLatest);
    resolver = new RunResolver(timetable, fleet, matcher, drops);
    var follower = new PositionFollower(settings, matcher, publisher, agencyViews::findLatest);
    positions =
        new PositionTracker(timetable, fleet, resolver, follower, agencyViews::findLatest, counter);
    stopReports = new StopReportFollower(settings, publisher);
    statuses = new StopStatusFollower(settings, stopReports, publisher);
    updates = new UpdateFollower(settings, stopReports, drops);
    recordedVisits = visits;
  }

  /** Takes the next observation. A visit that is already finished is passed on as it is. */
  public void observe(Observation observation) {
    if (observation instanceof AgencyUpdate update && update.withdrawn()) {
      withdraw(update);
      return;
    }
    counter.read();
    switch (observation) {
      case PositionReport report when !vehicles.admit(report.vehicleId(), report.time()) ->
          counter.drop(DropReason.TOO_MANY_VEHICLES, "vehicle " + report.vehicleId());
      case StopReport report when !vehicles.admit(report.vehicleId(), report.time()) ->
          counter.drop(DropReason.TOO_MANY_VEHICLES, "vehicle " + report.vehicleId());
      case PositionReport report -> positions.observe(report);
      case StopReport report -> observeStop(report);
      case AgencyUpdate update -> observeUpdate(update);
      case StopVisit visit -> {
        counter.useUpdate();
        recordedVisits.accept(visit);
      }
    }
  }

  /** The vehicle that stands for a run: of those still going, the first to have started. */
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

  /**
   * How much later than it happened the agency expected the vehicle's last event that it timed;
   * infinite where its times contradict each other.
   */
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
    return counter.matches();
  }

  public Usage usage() {
    return counter.usage();
  }

  /** Of all reports so far, those that were dropped before they came here included. */
  public FeedQuality quality() {
    return counter.quality();
  }

  /** Lets go of trips that are long over. */
  public void forgetOld(long now) {
    fleet.forgetOld(now);
    positions.forgetOld(now);
    agencyViews.forgetOld(now);
  }

  /** Lets go of all that is known of some runs and their vehicles, as if they were never seen. */
  public void forgetRuns(Predicate<TripRun> unwanted) {
    positions.forgetVehicles(fleet.forgetRuns(unwanted));
    agencyViews.forgetRuns(unwanted);
  }

  private void observeStop(StopReport report) {
    if (report.trip().isBlank()) {
      counter.drop(DropReason.NO_TRIP, "vehicle " + report.vehicleId());
      return;
    }
    TripRun run = resolver.resolve(report);
    if (run == null) {
      counter.claim(false);
      return;
    }
    if (isFollowedClosely(run, report.time())) {
      counter.claim(true);
      counter.drop(DropReason.FOLLOWED_BY_POSITIONS, "trip " + run.trip());
      return;
    }
    if (fleet.isFullFor(run, report.vehicleId(), report.time())) {
      counter.drop(DropReason.TOO_MANY_ON_TRIP, "trip " + run.trip());
      return;
    }
    TripState state = fleet.hear(run, report.vehicleId(), report.time());
    int stop = StopResolver.resolve(state, report);
    if (stop < 0) {
      counter.claim(true);
      counter.drop(DropReason.STOP_NOT_ON_TRIP, StopResolver.describe(report.stop(), run));
    } else if (report.event().isStatus()) {
      counter.countStopReport(state, statuses.follow(state, stop, report));
    } else {
      var time = new StopTime(report.event(), (double) report.time(), report.inferred());
      counter.countStopReport(state, stopReports.follow(state, stop, time, report.time()));
    }
  }

  private void observeUpdate(AgencyUpdate update) {
    if (resolver.isForAnotherDay(update) || update.relationship() == TripRelationship.MODIFIED) {
      observeDated(update);
      return;
    }
    TripRun run = resolver.resolve(update);
    counter.claim(run != null);
    if (run == null) {
      return;
    }
    AgencyView known = agencyViews.findLatest(run);
    if (known != null && known.time() > update.time()) {
      counter.drop(DropReason.OLDER_THAN_THE_LAST, "trip " + run.trip());
      return;
    }
    counter.useUpdate();
    AgencyView view = AgencyView.of(run, update, drops);
    agencyViews.put(run, update, view, fleet.findLeading(run));
    if (view.relationship() == TripRelationship.SCHEDULED
        && !isFollowedClosely(run, update.time())) {
      // A delay for the whole trip says nothing of when one stop was passed.
      boolean byStop =
          update.calls().stream().anyMatch(call -> !call.stop().equals(StopReference.NEXT));
      followUpdate(
          run, view, known, byStop ? UpdateFollower.listPassed(run, view, known) : List.of());
    }
  }

  private void followUpdate(
      TripRun run, AgencyView view, @Nullable AgencyView before, List<Integer> passed) {
    long knownUntil = UpdateFollower.findKnownUntil(run, view, before);
    if (fleet.listStates(run).isEmpty()
        && passed.isEmpty()
        && !UpdateFollower.showsProgress(run, view, knownUntil)) {
      return;
    }
    TripState state = fleet.stateForUpdate(run, view.vehicleId());
    if (before != null) {
      updates.inferVisits(state, passed, before, view.time());
    }
    updates.follow(state, view);
    boolean standing = knownUntil > view.measuredAt();
    if (!isPlacedElsewhere(
        state,
        view.time(),
        standing ? PositionFollower.CLOSE_GAP_SECONDS : settings.silenceSeconds())) {
      updates.estimatePlace(state, view, knownUntil);
      updates.holdBack(state, view, knownUntil);
    }
    state.heardAt = Math.max(state.heardAt, UpdateFollower.findSignOfLife(run, view, knownUntil));
    fleet.assignIfLatest(state);
  }

  private void withdraw(AgencyUpdate withdrawal) {
    TripRun run = agencyViews.findRun(withdrawal);
    AgencyView last = run == null ? null : agencyViews.findLatest(run);
    agencyViews.withdraw(withdrawal);
    if (run != null
        && last != null
        && agencyViews.findLatest(run) == null
        && !isFollowedClosely(run, withdrawal.time())) {
      TripState state = fleet.findLeading(run);
      if (state != null && state.hasStarted()) {
        updates.inferEnd(state, last, withdrawal.time());
      }
    }
  }

  /** An update for a later run is kept until then, since the feed may never send it again. */
  private void observeDated(AgencyUpdate update) {
    TripReference named = update.trip();
    LocalDate date = named.serviceDate();
    Trip trip = named.tripId() == null ? null : timetable.findTrip(named.tripId()).orElse(null);
    if (trip != null && date != null && timetable.runsOn(trip, date)) {
      TripRun run =
          timetable.run(
              trip, date, trip.headways().isEmpty() ? trip.startSeconds() : named.startSeconds());
      long usefulUntil =
          update.hasFacts() ? run.scheduledEnd() + RunResolver.NEAR_SECONDS : run.scheduledStart();
      if (run.startSeconds() != TripReference.NO_START && update.time() <= usefulUntil) {
        agencyViews.put(run, update, AgencyView.of(run, update, drops), null);
        counter.useUpdate();
        return;
      }
    }
    counter.drop(DropReason.UPDATE_FOR_ANOTHER_DAY, named.tripId() + " on " + date);
  }

  /** A vehicle's own reports, on this trip or the one before, say more than a delay does. */
  private boolean isPlacedElsewhere(TripState state, long now, int withinSeconds) {
    TripState latest = fleet.findLatest(state.vehicleId());
    long positionAt =
        Math.max(state.positionAt, latest == null ? state.positionAt : latest.positionAt);
    return now - positionAt <= withinSeconds || state.status.isFresh(now);
  }

  /** Frequent positions time a visit better than the agency's rounded or lapsed predictions. */
  private boolean isFollowedClosely(TripRun run, long now) {
    TripState state = fleet.findLeading(run);
    return state != null
        && state.followedClosely
        && now - state.positionAt <= PositionFollower.CLOSE_GAP_SECONDS;
  }
}
