package org.otparrivals.prediction;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.otparrivals.links.LinkConditions;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.TripRun;
import org.otparrivals.tracking.Tracker;
import org.otparrivals.tracking.TripState;

/**
 * The prediction context: the network as it is known at {@code now}. It makes each trip's {@link
 * Outlook}.
 */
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
    return new Outlook(this, state, findHandover(state, BLOCK_DEPTH));
  }

  private @Nullable Handover findHandover(TripState state, int depth) {
    TripRun previous =
        state.lastReached() >= 0 || depth == 0
            ? null
            : timetable.findPreviousInBlock(state.run()).orElse(null);
    if (previous == null) {
      return null;
    }
    TripState before = tracker.findState(previous).orElseGet(() -> new TripState(previous, ""));
    if (before.hasEnded()) {
      return new Handover(before, before.placedAt());
    }
    Handover earlier = findHandover(before, depth - 1);
    if (Double.isNaN(before.placedAt()) && earlier == null) {
      return null;
    }
    double freeAt = new Outlook(this, before, earlier).usual().arrival(previous.stopCount() - 1);
    return new Handover(earlier == null ? before : earlier.earlier(), freeAt);
  }
}
