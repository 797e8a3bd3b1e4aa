package org.otparrivals.kafka;

import com.google.common.primitives.Ints;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.otparrivals.observation.StopVisit;

/**
 * The visits of the last hours that an engine has learned, by the history's own key. A worker hears
 * of a visit twice when it reads its own back from the topic, or rebuilds trips from the log.
 */
final class KnownVisits {
  /** Counted from a journey's last visit, since a feed may tell of its first until then. */
  private static final int KEPT_SECONDS = 3 * 3600;

  private static final class Stops {
    private int[] sequences = {};
    private long lastTime;
  }

  private final Map<StopVisit.Journey, Stops> journeys = new HashMap<>();
  private long oldestKept;

  /** Returns whether it is new. One too old to remember is taken for new. */
  boolean add(StopVisit visit) {
    if (visit.time() < oldestKept) {
      return true;
    }
    Stops stops = journeys.computeIfAbsent(visit.journey(), _ -> new Stops());
    if (Ints.contains(stops.sequences, visit.stopSequence())) {
      return false;
    }
    stops.sequences = Ints.concat(stops.sequences, new int[] {visit.stopSequence()});
    stops.lastTime = Math.max(stops.lastTime, visit.time());
    return true;
  }

  void remove(StopVisit visit) {
    Stops stops = journeys.get(visit.journey());
    if (stops != null) {
      stops.sequences =
          Arrays.stream(stops.sequences).filter(each -> each != visit.stopSequence()).toArray();
    }
  }

  void forgetOld(long now) {
    oldestKept = now - KEPT_SECONDS;
    journeys.values().removeIf(stops -> stops.lastTime < oldestKept);
  }
}
