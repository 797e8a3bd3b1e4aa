package org.otparrivals.live;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.concurrent.CancellationException;
import org.otparrivals.evaluation.Backtest;
import org.otparrivals.forecast.Forecast;
import org.otparrivals.history.HistoryStore;
import org.otparrivals.history.RecordedHistory;
import org.otparrivals.input.BadInputException;
import org.otparrivals.observation.Observation;
import org.otparrivals.status.ProblemKind;
import org.otparrivals.status.SourceDetails;
import org.otparrivals.timetable.Timetable;

/**
 * Learns from recorded history up to a moment as fast as it can, then plays the rest as if it were
 * live. It reads nothing from the feed's own history and writes nothing to it.
 */
final class ReplaySource extends EngineSource {
  private final RecordedHistory history;
  private final double speed;
  private final long start;
  private final long period;
  private long nextRound;
  private long nextCycle;
  private long playingSinceMillis;
  private long lastReport;
  private volatile long now;

  ReplaySource(FeedSetup setup, Timetable timetable, ReplayRequest request) {
    super(
        setup,
        "replay",
        timetable,
        setup
            .config()
            .forecast()
            .engineSettings(null)
            .withMaxHold(setup.config().holding().maxHold()),
        null);
    speed = request.speed();
    start = request.start(timetable.zone());

    period = Math.max(1, setup.period().toSeconds());
    now = start;
    nextCycle = start;
    history = RecordedHistory.open(request.history(), timetable, feed.engine().drops());
    HistoryStore.Period recorded = history.findPeriod().orElse(new HistoryStore.Period(0, 0));
    if (start < recorded.from() || start > recorded.until()) {
      history.close();
      throw new BadInputException(
          "--at %s: the recording runs from %s to %s"
              .formatted(
                  request.at(),
                  LocalDateTime.ofInstant(Instant.ofEpochSecond(recorded.from()), timetable.zone()),
                  LocalDateTime.ofInstant(
                      Instant.ofEpochSecond(recorded.until()), timetable.zone())));
    }
  }

  /** The time of the last cycle, so that a replay that cannot keep its speed only slows down. */
  @Override
  public long now() {
    return now;
  }

  @Override
  long steadyMillis() {
    return 1000 * now;
  }

  @Override
  protected void work() throws InterruptedException {
    bundles.update(feed, start, Duration.ofHours(1));
    recordTrendsOf(feed.engine());
    attempt(
        ProblemKind.CYCLE,
        () -> {
          history.read(this::take, _ -> {});
          playUntil(Math.max(start, feed.validUntil()) + 1);
        });
    if (!Thread.interrupted()) {
      publish(Forecast.empty(now), 0);
      problems()
          .raise(ProblemKind.REPLAY, "the recording ends at " + Instant.ofEpochSecond(lastReport));
    }
  }

  @Override
  protected void release() {
    bundles.close();
    history.close();
  }

  private void take(Observation observation) {
    catchUp(Math.min(observation.time(), start));
    playUntil(observation.time());
    feed.observe(observation);
    lastReport = observation.time();
  }

  private void catchUp(long time) {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException();
    }
    if (time > nextRound) {
      if (nextRound >= start - Backtest.RUN_UP_SECONDS) {
        feed.engine().score(nextRound);
      } else {
        feed.engine().settle(nextRound);
      }
      int round = feed.engine().settings().scoringSeconds();
      nextRound = Math.ceilDiv(time, round) * round;
    }
  }

  /** Runs the cycles that fall before a moment, each when the replay's speed brings it. */
  private void playUntil(long time) {
    for (; nextCycle < time; nextCycle += period) {
      if (nextCycle > start) {
        waitUntil(playingSinceMillis + (nextCycle - start) * 1000 / speed);
      }
      now = nextCycle;
      Forecast forecast = feed.cycle(now);
      showDetails(new SourceDetails.Replay(review(now), speed));
      publish(forecast, feed.freshAt());
      if (now == start) {
        playingSinceMillis = setup().clock().millis();
      }
    }
  }

  private void waitUntil(double millis) {
    try {
      setup().clock().sleepUntil((long) millis);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException();
    }
  }
}
