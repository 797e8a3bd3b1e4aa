package org.otparrivals.kafka;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.otparrivals.observation.PositionReport;
import org.otparrivals.observation.TripReference;
import org.otparrivals.simulation.CityPlan;
import org.otparrivals.simulation.SimulatedCity;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.TransferRule;
import org.otparrivals.timetable.Trip;

class RoutePartitionsTest {
  private static final SimulatedCity CITY = CityPlan.tiny().withRoutes(8, 7).build();
  private static final Timetable APART = CITY.timetable();

  @Test
  void unrelatedRoutesAreSpread() {
    assertThat(listGroups(APART), hasSize(8));
  }

  @Test
  void routesThatShareABlockStayTogether() {
    List<Trip> trips = new ArrayList<>(APART.listTrips());
    trips.add(copy(firstTrip("r2"), firstTrip("r5").blockId()));
    trips.add(copy(firstTrip("r7"), firstTrip("r2").blockId()));

    assertThat(listGroups(with(trips, List.of())), hasItem(Set.of("r2", "r5", "r7")));
  }

  @Test
  void routesThatWaitForEachOtherStayTogetherAndPlainTransfersJoinNothing() {
    String from = firstTrip("r1").pattern().stops().getFirst().id();
    String to = firstTrip("r8").pattern().stops().getFirst().id();
    List<TransferRule> rules =
        List.of(
            new TransferRule(from, to, null, null, null, null, TransferRule.TIMED, 0),
            new TransferRule(
                null, null, null, null, firstTrip("r3").id(), firstTrip("r4").id(), 4, 0),
            new TransferRule(from, to, "r5", "r6", null, null, 2, 60));

    Set<Set<String>> groups = listGroups(with(List.copyOf(APART.listTrips()), rules));

    assertThat(groups, hasItem(Set.of("r1", "r8")));
    assertThat(groups, hasItem(Set.of("r3", "r4")));
    assertThat(groups, hasSize(6));
  }

  @Test
  void aReportGoesToItsRunsPartitionByTripOrByRouteAlone() {
    var partitions = new RoutePartitions(APART, 1000);
    Trip trip = firstTrip("r3");
    int expected = partitions.partitionOf(APART.run(trip, CITY.firstDate()));

    for (TripReference named :
        List.of(
            new TripReference(trip.id(), "a wrong route", null, TripReference.NO_START),
            new TripReference(null, "r3", null, TripReference.NO_START))) {
      assertThat(partitions.partitionOf(new PositionReport(0, named, "v", 0, 0, 0)), is(expected));
    }
  }

  private static Set<Set<String>> listGroups(Timetable timetable) {
    var partitions = new RoutePartitions(timetable, 1000);
    return IntStream.range(0, 1000)
        .mapToObj(partition -> partitions.listRoutes(Set.of(partition)))
        .filter(routes -> !routes.isEmpty())
        .collect(Collectors.toSet());
  }

  private static Timetable with(List<Trip> trips, List<TransferRule> rules) {
    return new Timetable(APART.zone(), trips, Map.of(), rules);
  }

  private static Trip firstTrip(String route) {
    return APART.listTripsOfRoute(route).getFirst();
  }

  private static Trip copy(Trip trip, String block) {
    return new Trip(
        trip.id() + "+", trip.pattern(), trip.serviceId(), block, trip.times(), List.of());
  }
}
