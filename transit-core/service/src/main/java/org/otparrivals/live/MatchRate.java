package org.otparrivals.live;

import java.util.ArrayDeque;
import java.util.Deque;
import org.otparrivals.tracking.Tracker;

/** The share of the last minutes' reports that belong to a trip of the timetable. */
final class MatchRate {
  private static final int WINDOW_SECONDS = 300;

  private record Sample(long time, Tracker.Matches total) {}

  private final Deque<Sample> samples = new ArrayDeque<>();

  void sample(long now, Tracker.Matches total) {
    samples.add(new Sample(now, total));
    while (samples.size() > 2 && Math.abs(now - samples.getFirst().time()) > WINDOW_SECONDS) {
      samples.removeFirst();
    }
  }

  /** From 0 to 1; NaN if nothing came. */
  double read() {
    if (samples.isEmpty()) {
      return Double.NaN;
    }
    Tracker.Matches first = samples.getFirst().total();
    Tracker.Matches last = samples.getLast().total();
    return (last.matched() - first.matched()) / (double) (last.reports() - first.reports());
  }
}
