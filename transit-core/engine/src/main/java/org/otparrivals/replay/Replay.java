package org.otparrivals.replay;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.DoubleConsumer;
import java.util.function.LongConsumer;
import org.otparrivals.engine.Engine;
import org.otparrivals.observation.ObservationSource;

/** Pushes recorded history through an engine and stops the clock at chosen moments. */
public final class Replay {
  /** Periodic work pauses when the record has a hole longer than this. */
  private static final int LONGEST_IDLE_SECONDS = 3 * 3600;

  private record Alarm(long time, int order, int periodSeconds, LongConsumer action) {}

  private final Engine engine;
  private final PriorityQueue<Alarm> alarms =
      new PriorityQueue<>(Comparator.comparingLong(Alarm::time).thenComparingInt(Alarm::order));
  private final List<Alarm> periodic = new ArrayList<>();
  private int added;
  private long latest = Long.MIN_VALUE;

  public Replay(Engine engine) {
    this.engine = engine;
  }

  /** Acts once everything stamped at or before {@code time}, and nothing later, has been seen. */
  public void at(long time, LongConsumer action) {
    alarms.add(new Alarm(time, added++, 0, action));
  }

  /** The same at every multiple of a period, from the first observation on. */
  public void every(int seconds, LongConsumer action) {
    periodic.add(new Alarm(0, added++, seconds, action));
  }

  /**
   * Plays the history up to and including {@code until}; single moments after its end still come.
   */
  public void run(ObservationSource history, long until, DoubleConsumer progress) {
    history.read(
        observation -> {
          if (observation.time() <= until) {
            advanceTo(observation.time());
            engine.observe(observation);
          }
        },
        progress);
    ringBefore(
        alarms.stream()
            .mapToLong(alarm -> alarm.periodSeconds() == 0 ? alarm.time() + 1 : latest + 1)
            .max()
            .orElse(0));
  }

  private void advanceTo(long time) {
    ringBefore(time);
    for (Alarm alarm : periodic) {
      long first = Math.ceilDiv(time, alarm.periodSeconds()) * alarm.periodSeconds();
      alarms.add(new Alarm(first, alarm.order(), alarm.periodSeconds(), alarm.action()));
    }
    periodic.clear();
    latest = time;
  }

  private void ringBefore(long time) {
    while (!alarms.isEmpty() && alarms.element().time() < time) {
      Alarm alarm = alarms.remove();
      alarm.action().accept(alarm.time());
      if (alarm.periodSeconds() > 0 && alarm.time() > latest + LONGEST_IDLE_SECONDS) {
        periodic.add(alarm);
      } else if (alarm.periodSeconds() > 0) {
        alarms.add(
            new Alarm(
                alarm.time() + alarm.periodSeconds(),
                alarm.order(),
                alarm.periodSeconds(),
                alarm.action()));
      }
    }
  }
}
