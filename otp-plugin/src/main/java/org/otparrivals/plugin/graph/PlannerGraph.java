package org.otparrivals.plugin.graph;

import java.util.List;
import org.opentripplanner.transit.model.network.TripPattern;
import org.opentripplanner.transit.model.timetable.Trip;
import org.opentripplanner.transit.model.timetable.TripTimes;
import org.opentripplanner.transit.service.TransitService;
import org.otparrivals.timetable.Timetable;

/** The scheduled transit of a planner or of a saved graph. */
public record PlannerGraph(TransitService transit, ConsolidatedStops consolidatedStops) {
  public List<String> listFeedIds() {
    return transit.listFeedIds().stream().sorted().toList();
  }

  /** One feed's trips with fixed stops and times, under the ids that the feed itself uses. */
  public Timetable readTimetable(String feedId) {
    return new GraphTimetable(this, feedId).read();
  }

  /** False for a flexible trip, and for one that OTP has found no use for. */
  public boolean hasFixedTimes(Trip trip) {
    TripPattern pattern = transit.findPattern(trip);
    if (pattern == null || !GraphTimetable.hasFixedStops(pattern)) {
      return false;
    }
    TripTimes<?> times = pattern.getScheduledTimetable().getTripTimes(trip);
    return times == null || GraphTimetable.hasFixedTimes(times);
  }
}
