package org.otparrivals.tracking;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.otparrivals.timetable.TripRun;

/** The state of each vehicle on each run, and which run each vehicle is on. */
final class Fleet {
  /** States outlast their vehicle's silence: the block's next trip and late reports need them. */
  private static final int KEEP_SECONDS = 2 * 3600;

  private final Map<TripRun, List<TripState>> states = new LinkedHashMap<>();
  private final Map<String, TripState> latestByVehicle = new HashMap<>();

  Set<TripRun> listRuns() {
    return Collections.unmodifiableSet(states.keySet());
  }

  List<TripState> listStates(TripRun run) {
    return states.getOrDefault(run, List.of());
  }

  @Nullable TripState findLatest(String vehicleId) {
    return latestByVehicle.get(vehicleId);
  }

  /** The vehicle that stands for a run: of those still reporting, the first to have started. */
  @Nullable TripState findLeading(TripRun run) {
    TripState best = null;
    for (TripState state : listStates(run)) {
      if (best == null || isBetter(state, best)) {
        best = state;
      }
    }
    return best;
  }

  /** Notes a vehicle's own report, which takes it off any other run. */
  TripState hear(TripRun run, String vehicleId, long time) {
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
    if (!state.vehicleId().isEmpty()
        && (other == null || (state.hasStarted() && state.placedAt() > other.heardOrPlacedAt()))) {
      assign(state);
    }
  }

  void forgetOld(long now) {
    states.values().forEach(onRun -> onRun.removeIf(state -> now - state.heardAt() > KEEP_SECONDS));
    states.values().removeIf(List::isEmpty);
    latestByVehicle.values().removeIf(state -> now - state.heardAt() > KEEP_SECONDS);
  }

  private static boolean isBetter(TripState state, TripState best) {
    if (state.superseded != best.superseded && !state.hasEnded() && !best.hasEnded()) {
      return best.superseded;
    }
    long lead = state.heardAt() - best.heardAt();
    return lead > PositionFollower.CLOSE_GAP_SECONDS
        || (lead >= -PositionFollower.CLOSE_GAP_SECONDS
            && state.hasStarted()
            && !best.hasStarted());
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
    states.computeIfAbsent(run, _ -> new ArrayList<>(1)).add(state);
    return state;
  }

  private void assign(TripState state) {
    TripState before = latestByVehicle.put(state.vehicleId(), state);
    if (before != null && before.vehicleId().equals(state.vehicleId())) {
      before.superseded = true;
    }
    state.superseded = false;
  }
}
