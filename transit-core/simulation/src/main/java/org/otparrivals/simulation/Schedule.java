package org.otparrivals.simulation;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.otparrivals.timetable.StopTimes;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.Trip;

/**
 * Plans the trips. Each vehicle shuttles along one route as one block. The planned times ignore
 * rush hours, as a thin timetable does, so there is delay to predict.
 */
final class Schedule {
  static final String SERVICE_ID = "daily";
  static final int RUN_SECONDS = 50;
  static final int DWELL_SECONDS = 20;

  private static final int LEAST_LAYOVER_SECONDS = 120;
  private static final int STOPS_PER_TIMEPOINT = 5;

  private Schedule() {}

  static int vehiclesPerRoute(CityPlan plan) {
    return Math.ceilDiv(
        2 * (tripSeconds(plan) + LEAST_LAYOVER_SECONDS), plan.service().headwaySeconds());
  }

  /** From one departure of a vehicle to its next, at the other terminus. */
  static int turnSeconds(CityPlan plan) {
    return vehiclesPerRoute(plan) * plan.service().headwaySeconds() / 2;
  }

  static Timetable plan(CityPlan plan) {
    StreetGrid grid = new StreetGrid(plan);
    List<Trip> trips = new ArrayList<>();
    for (int route = 0; route < plan.size().routes(); route++) {
      addTrips(plan, grid.line(route), route, trips);
    }
    CityPlan.Service service = plan.service();
    Set<LocalDate> dates =
        service.firstDate().datesUntil(service.lastDate().plusDays(1)).collect(Collectors.toSet());
    return new Timetable(service.zone(), trips, Map.of(SERVICE_ID, dates), List.of());
  }

  private static void addTrips(CityPlan plan, StreetGrid.Line line, int route, List<Trip> trips) {
    CityPlan.Service service = plan.service();
    int turn = turnSeconds(plan);
    // Staggered routes meet with a few minutes to spare, which makes transfers worth a warning.
    int stagger = route * 180 % service.headwaySeconds();
    int count = plan.size().stopsPerRoute();
    int[] sequences = IntStream.rangeClosed(1, count).toArray();
    boolean[] timepoints = new boolean[count];
    for (int stop = 0; stop < count; stop++) {
      timepoints[stop] = stop % STOPS_PER_TIMEPOINT == 0 || stop == count - 1;
    }
    String routeId = line.outbound().route().id();
    for (int vehicle = 0; vehicle < vehiclesPerRoute(plan); vehicle++) {
      String blockId = routeId + "-b" + (vehicle + 1);
      int start = service.firstSeconds() + stagger + vehicle * service.headwaySeconds() - 4 * turn;
      for (boolean out = true; start < service.lastSeconds(); start += turn, out = !out) {
        if (start >= service.firstSeconds()) {
          trips.add(
              new Trip(
                  routeId + (out ? "-out-" : "-in-") + clock(start),
                  out ? line.outbound() : line.inbound(),
                  SERVICE_ID,
                  blockId,
                  times(start, sequences, timepoints),
                  List.of()));
        }
      }
    }
  }

  private static StopTimes times(int start, int[] sequences, boolean[] timepoints) {
    int count = sequences.length;
    int[] arrivals = new int[count];
    int[] departures = new int[count];
    arrivals[0] = start;
    departures[0] = start;
    for (int stop = 1; stop < count; stop++) {
      arrivals[stop] = departures[stop - 1] + RUN_SECONDS;
      departures[stop] = arrivals[stop] + (stop == count - 1 ? 0 : DWELL_SECONDS);
    }
    return new StopTimes(sequences, arrivals, departures, timepoints);
  }

  private static int tripSeconds(CityPlan plan) {
    return (plan.size().stopsPerRoute() - 1) * (RUN_SECONDS + DWELL_SECONDS) - DWELL_SECONDS;
  }

  /** Such as 0710, with the seconds only where there are any. */
  private static String clock(int seconds) {
    String full =
        Integer.toString(
            1_000_000 + seconds / 3600 * 10_000 + seconds / 60 % 60 * 100 + seconds % 60);
    return full.substring(1, seconds % 60 == 0 ? 5 : 7);
  }
}
