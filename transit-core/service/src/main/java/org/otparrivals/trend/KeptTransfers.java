package org.otparrivals.trend;

import java.util.HashMap;
import java.util.Map;
import org.otparrivals.forecast.Forecast;
import org.otparrivals.timetable.TripRun;
import org.otparrivals.tracking.Tracker;
import org.otparrivals.transfer.WatchedConnections;

/**
 * Follows the watched connections until both vehicles have been seen at their stops. A connection
 * is kept if the second left at least the walk after the first arrived. Use it from one thread.
 */
public final class KeptTransfers {
  private static final int PERIOD_SECONDS = 60;

  /** A connection that is still undecided so long after its planned time is not counted. */
  private static final int PATIENCE_SECONDS = 2 * 3600;

  /** Hears of each connection once, with the time at which its second vehicle left. */
  public interface Listener {
    void accept(long time, boolean kept);
  }

  private record Key(TripRun feeder, int alightStop, TripRun onward, int boardStop) {}

  private static final class Times {
    final double walkSeconds;
    double arrival = Double.NaN;
    double departure = Double.NaN;

    Times(double walkSeconds) {
      this.walkSeconds = walkSeconds;
    }

    boolean isDecided() {
      return !Double.isNaN(arrival + departure);
    }
  }

  private final WatchedConnections watched;
  private final Tracker tracker;
  private final Listener listener;
  private final Map<Key, Times> connections = new HashMap<>();
  private long checkedAt;

  public KeptTransfers(WatchedConnections watched, Tracker tracker, Listener listener) {
    this.watched = watched;
    this.tracker = tracker;
    this.listener = listener;
  }

  public void update(Forecast forecast, long now) {
    if (Math.abs(now - checkedAt) < PERIOD_SECONDS) {
      return;
    }
    checkedAt = now;
    for (WatchedConnections.Connection each : watched.list(forecast)) {
      connections.computeIfAbsent(
          new Key(
              each.feeder().trip().run(),
              each.feeder().index(),
              each.onward().trip().run(),
              each.onward().index()),
          _ -> new Times(each.walk().typicalSeconds()));
    }
    connections
        .keySet()
        .removeIf(key -> now > key.onward.scheduledDeparture(key.boardStop) + PATIENCE_SECONDS);
    connections.forEach(this::observe);
  }

  private void observe(Key key, Times times) {
    if (times.isDecided()) {
      return;
    }
    tracker
        .findState(key.feeder)
        .ifPresent(state -> times.arrival = state.reachedAt(key.alightStop));
    tracker.findState(key.onward).ifPresent(state -> times.departure = state.leftAt(key.boardStop));
    if (times.isDecided()) {
      listener.accept((long) times.departure, times.arrival + times.walkSeconds <= times.departure);
    }
  }
}
