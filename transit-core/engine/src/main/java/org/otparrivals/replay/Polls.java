package org.otparrivals.replay;

import org.otparrivals.engine.Engine;
import org.otparrivals.timetable.TripRun;
import org.otparrivals.tracking.Tracker;
import org.otparrivals.tracking.TripState;

/**
 * Tells the moments of a replay that follow a poll of the positions. A live forecast is made only
 * then, but a record that was saved now and again has many other moments, and what is learned at
 * those does not carry over.
 */
public final class Polls {
  /** Looking this often misses no poll. */
  public static final int LOOK_SECONDS = 60;

  private static final int FRESH_SECONDS = 75;
  private static final int DAY_SECONDS = 86_400;

  /**
   * If positions keep arriving a few at a time for this long, that is how the feed works, and not a
   * gap in the recording.
   */
  private static final int TRICKLE_SECONDS = 900;

  private final Tracker tracker;
  private long latestPositionAt;
  private long tricklingSince = Long.MAX_VALUE;

  public Polls(Tracker tracker) {
    this.tracker = tracker;
  }

  /**
   * Whether most vehicles under way have just reported; always so in a record without positions,
   * and while only a few report at a time. Ask at every look.
   */
  public boolean isJustAfterOne(long now) {
    int underWay = 0;
    int fresh = 0;
    for (TripRun run : tracker.listRuns()) {
      TripState state = tracker.findState(run).orElseThrow();
      latestPositionAt = Math.max(latestPositionAt, state.positionAt());
      if (tracker.isLive(state, now)) {
        underWay++;
        fresh += now - state.positionAt() <= FRESH_SECONDS ? 1 : 0;
      }
    }
    boolean polled = fresh > 0 && 2 * fresh >= underWay;
    tricklingSince = polled || fresh == 0 ? Long.MAX_VALUE : Math.min(tricklingSince, now);
    return polled
        || tricklingSince <= now - TRICKLE_SECONDS
        || now - latestPositionAt > DAY_SECONDS;
  }

  /** Has a replay score forecasts from a time on as a live server would, and only settle before. */
  public static void scoreFrom(long start, Replay replay, Engine engine) {
    Polls polls = new Polls(engine.tracker());
    int round = engine.settings().scoringSeconds();
    replay.every(
        Math.min(LOOK_SECONDS, round),
        now -> {
          if (now >= start && polls.isJustAfterOne(now)) {
            engine.score(now);
          } else if (now % round < LOOK_SECONDS) {
            engine.settle(now);
          }
        });
  }
}
