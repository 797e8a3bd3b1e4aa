package org.otparrivals.live;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.otparrivals.day.DayTypes;
import org.otparrivals.evaluation.Scorecard;
import org.otparrivals.links.LinkConditions;
import org.otparrivals.links.LinkRecord;
import org.otparrivals.links.Traversal;
import org.otparrivals.timetable.Link;

/**
 * A diagnostic snapshot of an engine, for the operator's page. Immutable.
 *
 * @param links the links that vehicles have passed lately
 * @param scoredSince the moment, in epoch seconds, from which accuracy and shares are counted
 * @param accuracy of trips under way and of those not started; see {@link Scorecard}
 * @param shares each predictor's part of the weights by recent error; they sum to 1
 */
public record Insight(
    Map<Link, LinkDelay> links,
    long scoredSince,
    List<Scorecard.Row> accuracy,
    List<Scorecard.Row> accuracyByHorizon,
    Map<String, Double> shares,
    DayTypes dayTypes,
    @Nullable LoadedBundle bundle) {
  public static final Insight EMPTY =
      new Insight(Map.of(), 0, List.of(), List.of(), Map.of(), DayTypes.WEEKDAYS, null);

  private static final int RECENT_SECONDS = 45 * 60;
  private static final int RECENT_VEHICLES = 3;

  /** The mean time of the last few vehicles over a link, beside what is usual at that hour. */
  public record LinkDelay(double seconds, double usualSeconds, int vehicles) {
    public double excessSeconds() {
      return seconds - usualSeconds;
    }
  }

  static Map<Link, LinkDelay> measureLinks(LinkConditions conditions, long now) {
    Map<Link, LinkDelay> delays = new HashMap<>();
    for (LinkRecord link : conditions.listRecords()) {
      double seconds = 0;
      double usual = 0;
      int vehicles = 0;
      for (; vehicles < RECENT_VEHICLES; vehicles++) {
        Traversal one = link.findRecent(vehicles);
        if (one == null || now - one.leftAt() > RECENT_SECONDS) {
          break;
        }
        seconds += one.seconds();
        usual += one.usualSeconds();
      }
      if (vehicles > 0) {
        delays.put(link.link(), new LinkDelay(seconds / vehicles, usual / vehicles, vehicles));
      }
    }
    return Collections.unmodifiableMap(delays);
  }
}
