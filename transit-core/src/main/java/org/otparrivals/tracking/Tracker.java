package org.otparrivals.tracking;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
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
  /** States outlast their vehicle's silence: the block's next trip and late reports need them. */
  private static final int KEEP_SECONDS = 2 * 3600;

  /** How many reports came, and how many of them belonged to a run of the timetable. */
  public record Matches(long reports, long matched) {}

  private final TrackerSettings settings;
  private final DropCounts drops;
  private final Consumer<StopVisit> recordedVisits;
  private final RunResolver resolver;
  private final PositionFollower positions;
  private final StopReportFollower stopReports;
  private final Map<TripRun, List<TripState>> states = new LinkedHashMap<>();
  private final Map<String, TripState> latestByVehicle = new HashMap<>();
  private final Map<TripRun, AgencyView> agencyViews = new LinkedHashMap<>();
  private long reports;
  private long matched;

  public Tracker(
      Timetable timetable, TrackerSettings settings, DropCounts drops, Consumer<StopVisit> visits) {
    this.settings = settings;
    this.drops = drops;
    ShapeMatcher matcher = new ShapeMatcher(settings.offRouteMeters());
    VisitPublisher publisher = new VisitPublisher(visits);
    resolver = new RunResolver(timetable, matcher, drops);
    positions = new PositionFollower(settings, matcher, publisher, drops);
    stopReports = new StopReportFollower(settings, publisher);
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
    TripState best = null;
    for (TripState state : states.getOrDefault(run, List.of())) {
      boolean newer =
          best != null && state.heardAt() > best.heardAt() + PositionFollower.CLOSE_GAP_SECONDS;
      boolean asNew =
          best != null && state.heardAt() >= best.heardAt() - PositionFollower.CLOSE_GAP_SECONDS;
      if (best == null || newer || (asNew && state.hasStarted() && !best.hasStarted())) {
        best = state;
      }
    }
    return Optional.ofNullable(best);
  }

  /** The trip on which a vehicle was last seen. */
  public Optional<TripState> findStateOfVehicle(String vehicleId) {
    return Optional.ofNullable(latestByVehicle.get(vehicleId));
  }

  /** Every run on which a vehicle was seen lately. */
  public Set<TripRun> listRuns() {
    return Collections.unmodifiableSet(states.keySet());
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
    states.values().forEach(onRun -> onRun.removeIf(state -> now - state.heardAt() > KEEP_SECONDS));
    states.values().removeIf(List::isEmpty);
    latestByVehicle.values().removeIf(state -> now - state.heardAt() > KEEP_SECONDS);
    agencyViews.values().removeIf(view -> now - view.time() > settings.silenceSeconds());
  }

  private void observePosition(PositionReport report) {
    TripState current = latestByVehicle.get(report.vehicleId());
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
    TripRun run = count(resolver.resolve(report, current));
    if (run != null) {
      TripState state = hear(run, report.vehicleId(), report.time());
      if (report.time() > state.positionAt) {
        positions.follow(state, report);
      }
    }
  }

  private void observeStop(StopReport report) {
    TripRun run = count(resolver.resolve(report.trip(), report.time()));
    if (run == null || isFollowedClosely(run, report.time())) {
      return;
    }
    TripState state = hear(run, report.vehicleId(), report.time());
    int stop =
        StopReportFollower.resolve(
            run, report.stop(), Math.max(0, state.lastLeft()), report.time());
    if (stop < 0) {
      drops.add("stop not on the trip", report.stop() + " on trip " + run.trip());
    } else {
      followStop(state, stop, report.event(), report.time(), report.time());
    }
  }

  private void observeUpdate(AgencyUpdate update) {
    TripRun run = count(resolver.resolve(update.trip(), update.time()));
    AgencyView known = run == null ? null : agencyViews.get(run);
    if (run == null || (known != null && known.time() > update.time())) {
      return;
    }
    AgencyView view = AgencyView.of(run, update, drops);
    agencyViews.put(run, view);
    if (view.cancelled() || isFollowedClosely(run, update.time())) {
      return;
    }
    for (int stop = 0; stop < run.stopCount(); stop++) {
      double arrival = view.arrivals()[stop];
      double departure = view.departures()[stop];
      if (arrival < update.time()) {
        var event =
            Double.isNaN(departure) ? StopReport.Event.ARRIVAL_ONLY : StopReport.Event.ARRIVAL;
        followStop(
            hear(run, update.vehicleId(), update.time()), stop, event, arrival, update.time());
      }
      if (departure < update.time()) {
        followStop(
            hear(run, update.vehicleId(), update.time()),
            stop,
            StopReport.Event.DEPARTURE,
            departure,
            update.time());
      }
    }
    findState(run).ifPresent(state -> state.heardAt = Math.max(state.heardAt, update.time()));
  }

  private void followStop(
      TripState state, int stop, StopReport.Event event, double time, long now) {
    if (!stopReports.follow(state, stop, event, time, now)) {
      drops.add(
          "stop time before an earlier stop's",
          "stop " + (stop + 1) + " of trip " + state.run().trip());
    }
  }

  /** Frequent positions time a visit better than the agency's rounded or lapsed predictions. */
  private boolean isFollowedClosely(TripRun run, long now) {
    return findState(run)
        .filter(
            state ->
                state.followedClosely
                    && now - state.positionAt <= PositionFollower.CLOSE_GAP_SECONDS)
        .isPresent();
  }

  private @Nullable TripRun count(@Nullable TripRun run) {
    reports++;
    matched += run == null ? 0 : 1;
    return run;
  }

  private TripState hear(TripRun run, String vehicleId, long time) {
    List<TripState> onRun = states.computeIfAbsent(run, _ -> new ArrayList<>(1));
    TripState state = null;
    for (TripState candidate : onRun) {
      if (candidate.vehicleId().equals(vehicleId) || (state == null && vehicleId.isEmpty())) {
        state = candidate;
      }
    }
    if (state == null) {
      state = new TripState(run, vehicleId);
      onRun.add(state);
    }
    state.heardAt = Math.max(state.heardAt, time);
    state.superseded = false;
    TripState before = vehicleId.isEmpty() ? null : latestByVehicle.put(vehicleId, state);
    if (before != null && before != state) {
      before.superseded = true;
    }
    return state;
  }
}
