package org.otparrivals.tracking;

import org.jspecify.annotations.Nullable;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.DropReason;

/** Counts what becomes of the reports that reach the tracker. Each is either used or dropped. */
final class ReportCounter {
  private static final int HOUR_SECONDS = 3600;
  private static final int USUAL_EARLY_SECONDS = 420;
  private static final int USUAL_LATE_SECONDS = 900;
  private static final int UNHEARD_OF_SECONDS = 3 * HOUR_SECONDS;

  private final DropCounts drops;
  private long read;
  private long used;
  private long usedUpdates;
  private long kept;
  private long claims;
  private long matched;
  private long offClock;
  private double offClockSeconds;

  ReportCounter(DropCounts drops) {
    this.drops = drops;
  }

  void read() {
    read++;
  }

  void use() {
    used++;
  }

  void useUpdate() {
    used++;
    usedUpdates++;
  }

  void drop(DropReason reason, String example) {
    drops.add(reason, example);
  }

  /** Notes a position that has no run yet, but may be needed once its track has one. */
  void keep() {
    kept++;
  }

  /** Notes a report that claims to be of a vehicle in service, and whether it is on a run. */
  void claim(boolean onRun) {
    claims++;
    matched += onRun ? 1 : 0;
  }

  void countPosition(TripState state, @Nullable DropReason dropped) {
    if (dropped == DropReason.OFF_THE_ROUTE || dropped == DropReason.TOO_EARLY) {
      claim(false);
    } else {
      claim(dropped != null || !isOffClock(state));
    }
    finish(state, dropped);
  }

  void countStopReport(TripState state, @Nullable DropReason dropped) {
    claim(dropped == null ? !isOffClock(state) : dropped != DropReason.TOO_EARLY);
    finish(state, dropped);
  }

  Tracker.Matches matches() {
    return new Tracker.Matches(claims, matched);
  }

  Tracker.Usage usage() {
    return new Tracker.Usage(read, used, kept);
  }

  FeedQuality quality() {
    return new FeedQuality(
        used - usedUpdates, usedUpdates, offClock, offClockSeconds, drops.byReason());
  }

  private void finish(TripState state, @Nullable DropReason dropped) {
    if (dropped == null) {
      use();
    } else {
      drop(dropped, "vehicle " + state.vehicleId() + " on trip " + state.run().trip());
    }
  }

  /** A vehicle that is whole hours off from the first sight of it points to a wrong time zone. */
  private boolean isOffClock(TripState state) {
    if (Double.isNaN(state.firstDelaySeconds) && state.hasStarted()) {
      state.firstDelaySeconds = state.delaySeconds();
    }
    double delay = state.firstDelaySeconds;
    double hours = Math.rint(delay / HOUR_SECONDS);
    double rest = delay - hours * HOUR_SECONDS;
    boolean off =
        Math.abs(delay) > UNHEARD_OF_SECONDS
            || (hours != 0 && rest >= -USUAL_EARLY_SECONDS && rest <= USUAL_LATE_SECONDS);
    if (off) {
      offClock++;
      offClockSeconds += delay;
    }
    return off;
  }
}
