package org.otparrivals.live;

import java.util.ArrayDeque;
import java.util.Deque;
import org.otparrivals.tracking.FeedQuality;
import org.otparrivals.tracking.Tracker;

/**
 * The share of the last minutes' reports that fit a trip of the timetable, and why the rest do not.
 */
final class MatchRate {
  private static final int WINDOW_SECONDS = 300;

  private record Sample(long time, Tracker.Matches total, FeedQuality quality) {}

  private final Deque<Sample> samples = new ArrayDeque<>();

  void sample(long now, Tracker tracker) {
    samples.add(new Sample(now, tracker.matches(), tracker.quality()));
    while (samples.size() > 2 && Math.abs(now - samples.getFirst().time()) > WINDOW_SECONDS) {
      samples.removeFirst();
    }
  }

  /** Needs a sample. */
  FeedQuality quality() {
    return samples.getLast().quality().since(samples.getFirst().quality());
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
