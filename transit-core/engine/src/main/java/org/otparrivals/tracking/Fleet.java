package org.otparrivals.tracking;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.otparrivals.observation.DropReason;
import org.otparrivals.timetable.TripRun;

/** The state of each vehicle on each run, and which run each vehicle is on. */
final class Fleet {
  /** States outlast their vehicle's silence: the block's next trip and late reports need them. */
  private static final int KEEP_SECONDS = 2 * 3600;

  /**
   * How long a vehicle must have stood for one that moves to take its run: from ahead, or behind.
   */
  private static final int OVERTAKEN_SECONDS = 120;

  private static final int STALLED_SECONDS = 300;

  /** Far above the carriages of any train; each report is compared with all on its run. */
  private static final int MOST_ON_RUN = 100;

  private final Function<TripRun, @Nullable AgencyView> agencyViews;
  private final Map<TripRun, List<TripState>> states = new LinkedHashMap<>();
  private final Map<String, TripState> latestByVehicle = new HashMap<>();

  Fleet(Function<TripRun, @Nullable AgencyView> agencyViews) {
    this.agencyViews = agencyViews;
  }

  Set<TripRun> listRuns() {
    return Collections.unmodifiableSet(states.keySet());
  }

  List<TripState> listStates(TripRun run) {
    return states.getOrDefault(run, List.of());
  }

  @Nullable TripState findLatest(String vehicleId) {
    return latestByVehicle.get(vehicleId);
  }

  /** The vehicle that stands for a run: of those still going, the first to have started. */
  @Nullable TripState findLeading(TripRun run) {
    TripState best = null;
    for (TripState state : listStates(run)) {
      if (best == null || isBetter(state, best)) {
        best = state;
      }
    }
    return best;
  }

  /**
   * Why a position cannot be taken for a run, or null. Some feeds list a vehicle on its present
   * trip and on its next at once; it is on the earlier one until that has ended.
   */
  @Nullable DropReason findConflict(TripRun run, String vehicleId, long time) {
    if (isFullFor(run, vehicleId, time)) {
      return DropReason.TOO_MANY_ON_TRIP;
    }
    TripState own = findOwn(run, vehicleId);
    TripState latest = findLatest(vehicleId);
    if (own != null && own.positionAt >= time) {
      return own.positionAt == time ? DropReason.REPEATED : DropReason.OLDER_THAN_THE_LAST;
    }
    if (latest == null || latest.positionAt != time || overlap(latest.run(), run)) {
      return null;
    }
    boolean elsewhere =
        latest.run().scheduledStart() < run.scheduledStart()
            ? !latest.hasEnded()
            : own != null && own.hasEnded();
    return elsewhere ? DropReason.ON_ANOTHER_TRIP : null;
  }

  /** Whether a run has no room for a new vehicle, since all of its many vehicles still report. */
  boolean isFullFor(TripRun run, String vehicleId, long time) {
    List<TripState> onRun = listStates(run);
    return onRun.size() >= MOST_ON_RUN
        && findOwn(run, vehicleId) == null
        && time - findLongestSilent(onRun).heardAt() <= PositionFollower.CLOSE_GAP_SECONDS;
  }

  /**
   * Notes a vehicle's own report, which takes it off any other run, unless it is reported on both
   * at once or in turns, as a train is that will split.
   */
  TripState hear(TripRun run, String vehicleId, long time) {
    TripState before = findLatest(vehicleId);
    TripState own = findOwn(run, vehicleId);
    boolean onBoth =
        before != null
            && !before.equals(own)
            && !before.superseded
            && !before.foundByTrack
            && overlap(before.run(), run)
            && (before.heardAt == time
                || (own != null
                    && !own.knownOnlyFromUpdates
                    && time - own.heardAt <= PositionFollower.CLOSE_GAP_SECONDS));
    TripState state = move(run, vehicleId, time);
    TripState partner = state.coupled;
    if (before != null && onBoth) {
      before.superseded = false;
      state.coupled = before;
    } else if (partner != null && partner.heardAt < time) {
      partner.superseded = true;
      state.coupled = null;
    }
    return state;
  }

  /** Puts a vehicle on a run, and takes it off the one that it was on. */
  TripState move(TripRun run, String vehicleId, long time) {
    TripState state = findOwn(run, vehicleId);
    if (state == null) {
      state = add(run, vehicleId);
    } else if (!vehicleId.isEmpty()) {
      state.name(vehicleId);
    }
    state.heardAt = Math.max(state.heardAt, time);
    state.knownOnlyFromUpdates = false;
    state.superseded = false;
    if (!vehicleId.isEmpty()) {
      assign(state);
    }
    return state;
  }

  /** A run has one TripUpdate, so that is about the run's vehicle, whatever it calls it. */
  TripState stateForUpdate(TripRun run, String vehicleId) {
    for (TripState state : listStates(run)) {
      if (state.vehicleId().equals(vehicleId)) {
        return state;
      }
    }
    TripState state = findLeading(run);
    if (state == null) {
      state = add(run, vehicleId);
      state.knownOnlyFromUpdates = true;
    } else if (state.knownOnlyFromUpdates && !vehicleId.isEmpty()) {
      state.name(vehicleId);
    }
    return state;
  }

  /** Feeds name one vehicle on its last, present and next trip; it is where it moved last. */
  void assignIfLatest(TripState state) {
    TripState other = findLatest(state.vehicleId());
    if (other != null
        && other.knownOnlyFromUpdates
        && state.knownOnlyFromUpdates
        && overlap(other.run(), state.run())
        && Math.abs(state.heardAt - other.heardAt) <= PositionFollower.CLOSE_GAP_SECONDS) {
      state.superseded = false;
    } else if (!state.vehicleId().isEmpty()
        && (other == null || (state.hasStarted() && state.placedAt() > other.heardOrPlacedAt()))) {
      assign(state);
    }
  }

  void forgetOld(long now) {
    states.values().forEach(onRun -> onRun.removeIf(state -> now - state.heardAt() > KEEP_SECONDS));
    states.values().removeIf(List::isEmpty);
    latestByVehicle.values().removeIf(state -> now - state.heardAt() > KEEP_SECONDS);
  }

  /** Returns the vehicles that were last seen on them. */
  Set<String> forgetRuns(Predicate<TripRun> unwanted) {
    states.keySet().removeIf(unwanted);
    Set<String> vehicleIds = new HashSet<>(latestByVehicle.keySet());
    latestByVehicle.values().removeIf(state -> unwanted.test(state.run()));
    vehicleIds.removeAll(latestByVehicle.keySet());
    return vehicleIds;
  }

  private static boolean overlap(TripRun one, TripRun other) {
    return one.scheduledStart() < other.scheduledEnd()
        && other.scheduledStart() < one.scheduledEnd();
  }

  private boolean isBetter(TripState state, TripState best) {
    if (state.superseded != best.superseded && !state.hasEnded() && !best.hasEnded()) {
      return best.superseded;
    }
    if (replaces(state, best) || replaces(best, state)) {
      return replaces(state, best);
    }
    long lead = state.heardAt() - best.heardAt();
    if (Math.abs(lead) > PositionFollower.CLOSE_GAP_SECONDS) {
      return lead > 0;
    }
    if (state.foundByTrack != best.foundByTrack) {
      return best.foundByTrack;
    }
    if (state.hasStarted() != best.hasStarted()) {
      return state.hasStarted();
    }
    AgencyView view = agencyViews.apply(state.run());
    return view != null
        && !view.vehicleId().isEmpty()
        && view.vehicleId().equals(state.vehicleId());
  }

  /** Whether one vehicle has gone on while the other has stood, as a broken one does. */
  private static boolean replaces(TripState state, TripState other) {
    return state.hasStarted()
        && other.hasStarted()
        && !state.superseded
        && !(other.hasEnded() && other.hasTimes())
        && state.movedAt() - other.movedAt()
            > (state.meters() > other.meters() ? OVERTAKEN_SECONDS : STALLED_SECONDS)
        && (state.hasTimes() || state.meters() > other.meters());
  }

  /** The vehicle's state, or else one that can only be its own under another name or none. */
  private @Nullable TripState findOwn(TripRun run, String vehicleId) {
    TripState unnamed = null;
    for (TripState state : listStates(run)) {
      if (state.vehicleId().equals(vehicleId)) {
        return state;
      }
      if (unnamed == null
          && (vehicleId.isEmpty() || state.vehicleId().isEmpty() || state.knownOnlyFromUpdates)) {
        unnamed = state;
      }
    }
    return unnamed;
  }

  private TripState add(TripRun run, String vehicleId) {
    TripState state = new TripState(run, vehicleId);
    List<TripState> onRun = states.computeIfAbsent(run, _ -> new ArrayList<>(1));
    if (onRun.size() >= MOST_ON_RUN) {
      TripState silent = findLongestSilent(onRun);
      onRun.remove(silent);
      latestByVehicle.remove(silent.vehicleId(), silent);
    }
    onRun.add(state);
    return state;
  }

  /** Of several, the one that came last. */
  private static TripState findLongestSilent(List<TripState> onRun) {
    return Collections.min(onRun.reversed(), Comparator.comparingLong(TripState::heardAt));
  }

  private void assign(TripState state) {
    TripState before = latestByVehicle.put(state.vehicleId(), state);
    if (before != null && before.vehicleId().equals(state.vehicleId())) {
      before.superseded = true;
    }
    state.superseded = false;
  }
}
