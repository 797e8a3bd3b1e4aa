package org.otparrivals.prediction;

import java.util.List;
import org.otparrivals.links.LinkConditions;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.TripRun;
import org.otparrivals.tracking.Tracker;
import org.otparrivals.tracking.TripState;

/** The network as it is known at {@code now}; makes each trip's {@link Outlook}. */
public record Moment(
    long now,
    Timetable timetable,
    Tracker tracker,
    LinkConditions conditions,
    double stopRadiusMeters) {
  /** Layovers absorb a delay within a few trips. */
  private static final int BLOCK_DEPTH = 3;

  public List<Outlook> outlooks(List<TripRun> runs) {
    Outlook[] outlooks = new Outlook[runs.size()];
    Batches.forEach(outlooks.length, i -> outlooks[i] = outlook(runs.get(i)));
    return List.of(outlooks);
  }

  public Outlook outlook(TripRun run) {
    TripState state = tracker.findState(run).orElseGet(() -> new TripState(run, ""));
    return new Outlook(this, state, freeAt(state, BLOCK_DEPTH));
  }

  /** When the vehicle for a trip comes off the trip before; NaN if no vehicle is known. */
  private double freeAt(TripState state, int depth) {
    if (state.hasStarted() || state.lastReached() >= 0 || depth == 0) {
      return Double.NaN;
    }
    TripRun previous = timetable.findPreviousInBlock(state.run()).orElse(null);
    if (previous == null) {
      return Double.NaN;
    }
    TripState before = tracker.findState(previous).orElseGet(() -> new TripState(previous, ""));
    if (before.hasEnded()) {
      return before.placedAt();
    }
    double beforeFreeAt = freeAt(before, depth - 1);
    if (Double.isNaN(before.placedAt()) && Double.isNaN(beforeFreeAt)) {
      return Double.NaN;
    }
    return new Outlook(this, before, beforeFreeAt).usual().arrival(previous.stopCount() - 1);
  }
}
