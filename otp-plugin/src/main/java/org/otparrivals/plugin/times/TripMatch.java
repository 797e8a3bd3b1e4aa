package org.otparrivals.plugin.times;

import java.time.LocalDate;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.opentripplanner.core.model.id.FeedScopedId;
import org.opentripplanner.transit.model.network.TripPattern;
import org.opentripplanner.transit.model.site.StopLocation;
import org.opentripplanner.transit.model.timetable.TripTimes;
import org.opentripplanner.transit.service.TransitService;
import org.opentripplanner.utils.time.ServiceDateUtils;
import org.otparrivals.plugin.graph.ConsolidatedStops;
import org.otparrivals.plugin.graph.PlannerGraph;
import org.otparrivals.timetable.TripRun;

/** How a trip of our GTFS lines up with the trip of the same id in OTP's graph. */
public final class TripMatch {
  static final String NOT_IN_GRAPH = "not in the graph";

  /** More than rounding, and less than any change of the timetable. */
  private static final int TOLERANCE_SECONDS = 30;

  private final int[] stops;
  private final @Nullable String problem;

  private TripMatch(int[] stops, @Nullable String problem) {
    this.stops = stops;
    this.problem = problem;
  }

  /** Compares a run with the scheduled trip in the graph. */
  public static TripMatch of(TripRun run, TransitService graph, FeedScopedId tripId) {
    return of(run, new PlannerGraph(graph, ConsolidatedStops.NONE), tripId);
  }

  /** The same in a graph that may have consolidated stops. */
  public static TripMatch of(TripRun run, PlannerGraph planned, FeedScopedId tripId) {
    TransitService graph = planned.transit();
    var trip = graph.getTrip(tripId);
    TripPattern pattern = trip == null ? null : graph.findPattern(trip);
    TripTimes<?> times =
        pattern == null ? null : pattern.getScheduledTimetable().getTripTimes(tripId);
    if (pattern == null || times == null) {
      return new TripMatch(new int[0], NOT_IN_GRAPH);
    }
    // OTP drops a stop that a trip repeats at once, so positions need not be the same.
    int[] stops = new int[times.getNumStops()];
    for (int position = 0; position < stops.length; position++) {
      int stop = run.trip().indexOfSequence(times.gtfsSequenceOfStopIndex(position));
      FeedScopedId shown = pattern.getStop(position).getId();
      if (stop < 0
          || !planned
              .consolidatedStops()
              .isSameStop(shown, tripId.getFeedId(), run.pattern().stops().get(stop).id())) {
        return new TripMatch(stops, "other stops in the graph");
      }
      stops[position] = stop;
    }
    long dayStart = dayStart(graph, run.serviceDate());
    int last = stops.length - 1;
    long startGap = dayStart + times.getScheduledArrivalTime(0) - run.scheduledArrival(stops[0]);
    long endGap =
        dayStart + times.getScheduledArrivalTime(last) - run.scheduledArrival(stops[last]);
    boolean onTime = Math.max(Math.abs(startGap), Math.abs(endGap)) <= TOLERANCE_SECONDS;
    return new TripMatch(stops, onTime ? null : "other times in the graph");
  }

  /** The moment that OTP's times of a service day count from. */
  public static long dayStart(TransitService graph, LocalDate serviceDate) {
    return ServiceDateUtils.asStartOfService(serviceDate, graph.getTimeZone()).toEpochSecond();
  }

  public Optional<String> findProblem() {
    return Optional.ofNullable(problem);
  }

  /** Whether our times fit these, which the agency may have given a different list of stops. */
  public boolean fits(TripPattern pattern, TripTimes<?> times) {
    TripPattern scheduled = pattern.getOriginalTripPattern();
    return problem == null
        && times.getNumStops() == stops.length
        && (scheduled == null || hasSameStations(pattern, scheduled));
  }

  /** Whether two patterns differ in nothing but their platforms. */
  public static boolean hasSameStations(TripPattern pattern, TripPattern planned) {
    if (pattern.numberOfStops() != planned.numberOfStops()) {
      return false;
    }
    for (int position = 0; position < pattern.numberOfStops(); position++) {
      StopLocation stop = pattern.getStop(position);
      if (!stop.equals(planned.getStop(position))
          && !stop.isPartOfSameStationAs(planned.getStop(position))) {
        return false;
      }
    }
    return true;
  }

  /** Our index of the stop at a position of OTP's pattern. */
  public int stopAt(int position) {
    return stops[position];
  }
}
