package org.otparrivals.plugin.times;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Comparators;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.opentripplanner.core.model.id.FeedScopedId;
import org.opentripplanner.transit.service.TransitService;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.plugin.graph.PlannerGraph;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.Trip;

/**
 * Whether our GTFS is the one that the graph was built from. Trips that differ keep OTP's times.
 *
 * @param trips those compared, which leaves out headway trips: OTP takes no times for them
 */
record GraphAgreement(int trips, DropCounts differences, boolean coversToday) {
  /** {@code routes} are those that the config limits the feed to, if it does. */
  static GraphAgreement compare(
      String feedId,
      long now,
      Timetable timetable,
      Collection<String> routes,
      PlannerGraph planned) {
    TransitService graph = planned.transit();
    LocalDate today = timetable.dateAt(now);
    // OTP leaves out the trips beyond its service period, and those that are over do no harm.
    LocalDate first =
        Comparators.max(
            today.minusDays(1), timetable.dateAt(graph.getTransitServiceStarts().getEpochSecond()));
    LocalDate last = timetable.dateAt(graph.getTransitServiceEnds().getEpochSecond() - 1);
    List<LocalDate> dates =
        timetable.listServiceDates().stream()
            .filter(date -> !date.isBefore(first) && !date.isAfter(last))
            .toList();
    DropCounts differences = new DropCounts();
    List<Trip> trips =
        timetable.listTrips().stream().filter(trip -> trip.headways().isEmpty()).toList();
    for (Trip trip : trips) {
      TripMatch.of(timetable.run(trip, today), planned, new FeedScopedId(feedId, trip.id()))
          .findProblem()
          .filter(
              problem ->
                  !problem.equals(TripMatch.NOT_IN_GRAPH)
                      || dates.stream().anyMatch(date -> timetable.runsOn(trip, date)))
          .ifPresent(problem -> differences.add(problem, "trip " + trip.id()));
    }
    for (var trip : graph.listTrips()) {
      FeedScopedId id = trip.getId();
      if (id.getFeedId().equals(feedId)
          && (routes.isEmpty() || routes.contains(trip.getRoute().getId().getId()))
          && timetable.findTrip(id.getId()).isEmpty()
          && !timetable.isFlexible(id.getId())
          && planned.hasFixedTimes(trip)
          && graph.getCalendarService().getServiceDatesForServiceId(trip.getServiceId()).stream()
              .anyMatch(date -> !date.isBefore(first))) {
        differences.add("only in the graph", "trip " + id.getId());
      }
    }
    boolean coversToday = graph.transitFeedCovers(Instant.ofEpochSecond(now));
    return new GraphAgreement(trips.size(), differences, coversToday);
  }

  /** What is wrong, a sentence each. */
  List<String> listProblems() {
    List<String> problems = new ArrayList<>();
    differences
        .byReason()
        .forEach(
            (reason, tally) ->
                problems.add(
                    "%d trips: %s, e.g. %s".formatted(tally.count(), reason, tally.example())));
    if (!coversToday) {
      problems.add("the graph has no service today; see transitServiceStart in build-config.json");
    }
    return problems;
  }

  ObjectNode status() {
    ObjectNode status = JsonNodeFactory.instance.objectNode();
    List<String> problems = listProblems();
    status.put("agrees", problems.isEmpty()).put("trips", trips);
    problems.forEach(status.putArray("problems")::add);
    return status;
  }
}
