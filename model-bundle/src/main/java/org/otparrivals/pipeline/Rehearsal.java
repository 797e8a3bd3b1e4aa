package org.otparrivals.pipeline;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import org.otparrivals.engine.Engine;
import org.otparrivals.observation.ObservationSource;
import org.otparrivals.prediction.Moment;
import org.otparrivals.prediction.Outlook;
import org.otparrivals.replay.Hindsight;
import org.otparrivals.replay.Replay;
import org.otparrivals.signals.TrafficSignals;
import org.otparrivals.timetable.TripRun;
import org.otparrivals.tracking.Tracker;

/** The training replay: one pass over the history, from which every model takes its examples. */
public final class Rehearsal {
  /**
   * The time between examples. It is not a whole minute, because feeds and timetables often round
   * to those.
   */
  private static final int LOOK_SECONDS = 67;

  private static final int SETTLE_SECONDS = 300;

  /**
   * Sees a trip under way, to take an example from it. The outlook is made only if some watcher
   * asks for it.
   */
  public interface TripWatcher {
    void look(TripRun run, Supplier<Outlook> outlook);
  }

  private final Engine engine;
  private final Replay replay;
  private final Hindsight hindsight;
  private final TrafficSignals signals;
  private final long seed;
  private final List<TripWatcher> watchers = new ArrayList<>();

  public Rehearsal(Engine engine, TrafficSignals signals, long seed) {
    this.engine = engine;
    this.signals = signals;
    this.seed = seed;
    replay = new Replay(engine);
    hindsight = new Hindsight(engine.tracker());
    replay.every(LOOK_SECONDS, this::look);
    replay.every(
        SETTLE_SECONDS,
        now -> {
          hindsight.settle(now);
          engine.settle(now);
        });
  }

  public Engine engine() {
    return engine;
  }

  /** For work at other moments, by {@link Replay#every}. */
  public Replay replay() {
    return replay;
  }

  public Hindsight hindsight() {
    return hindsight;
  }

  public TrafficSignals signals() {
    return signals;
  }

  public long seed() {
    return seed;
  }

  /** Shows the watcher every trip under way, about once a minute. */
  public void watch(TripWatcher watcher) {
    watchers.add(watcher);
  }

  public void run(ObservationSource history, long until, DoubleConsumer progress) {
    replay.run(history, until, progress);
    hindsight.settle(Long.MAX_VALUE);
  }

  private void look(long now) {
    if (watchers.isEmpty()) {
      return;
    }
    Moment moment = engine.moment(now);
    Tracker tracker = engine.tracker();
    for (TripRun run : tracker.listRuns()) {
      if (tracker
          .findState(run)
          .filter(state -> state.hasStarted() && !state.hasEnded() && tracker.isLive(state, now))
          .isPresent()) {
        Supplier<Outlook> outlook =
            com.google.common.base.Suppliers.memoize(() -> moment.outlook(run));
        watchers.forEach(watcher -> watcher.look(run, outlook));
      }
    }
  }
}
