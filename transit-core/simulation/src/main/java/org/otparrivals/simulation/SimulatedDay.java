package org.otparrivals.simulation;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.otparrivals.timetable.Pattern;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.Trip;
import org.otparrivals.timetable.TripRun;

/** Drives every trip of one service date. */
final class SimulatedDay {
  /** A vehicle's first trip appears in the feed this long before it is due. */
  static final int SIGN_ON_SECONDS = 120;

  private static final double LEAST_DWELL_SECONDS = 2 * DrivenTrip.PULL_SECONDS;
  private static final double LEAST_TURN_SECONDS = 20;
  private static final int RELIEF_AFTER_SECONDS = 20 * 60;

  /** One direction of a route, and when a vehicle last called at each of its stops. */
  private record Road(Traffic traffic, double[] lastCalls) {}

  private final CityPlan plan;
  private final LocalDate date;
  private final Map<Pattern, Road> roads = new HashMap<>();
  private final Map<String, List<DrivenTrip>> tripsByVehicle = new LinkedHashMap<>();
  private final Map<String, String> reliefs = new HashMap<>();
  private final List<DrivenTrip> trips;

  SimulatedDay(CityPlan plan, Timetable timetable, LocalDate date) {
    this.plan = plan;
    this.date = date;
    trips = timetable.listRuns(date).stream().map(this::drive).toList();
    roads.clear();
  }

  List<DrivenTrip> listTrips() {
    return trips;
  }

  /** Hands over the trip that each vehicle is reporting at a moment. */
  void forEachReporting(long time, Consumer<DrivenTrip> action) {
    for (List<DrivenTrip> block : tripsByVehicle.values()) {
      for (DrivenTrip trip : block) {
        if (time < trip.signOff()) {
          if (time >= trip.signOn()) {
            action.accept(trip);
          }
          break;
        }
      }
    }
  }

  private DrivenTrip drive(TripRun run) {
    Road road =
        roads.computeIfAbsent(
            run.pattern(),
            pattern -> new Road(new Traffic(plan, pattern, date), new double[pattern.stopCount()]));
    SplittableRandom random =
        new KeyedRandom(plan.seed()).about(date.toEpochDay()).about(run.trip().id()).random();
    String vehicleId = assignVehicle(run);
    List<DrivenTrip> block = tripsByVehicle.computeIfAbsent(vehicleId, _ -> new ArrayList<>());
    double signOn =
        block.isEmpty() ? run.scheduledStart() - SIGN_ON_SECONDS : block.getLast().signOff();
    int last = run.stopCount() - 1;
    double[] arrivals = new double[last + 1];
    double[] departures = new double[last + 1];
    arrivals[0] = Double.NaN;
    departures[0] =
        Math.max(run.scheduledStart(), signOn + LEAST_TURN_SECONDS)
            + DrivenTrip.PULL_SECONDS
            + 15 * random.nextExponential();
    double driver = 0.05 * random.nextGaussian();
    for (int stop = 1; stop <= last; stop++) {
      double typical = road.traffic.runSeconds(stop, departures[stop - 1] - run.dayStart());
      arrivals[stop] =
          departures[stop - 1] + typical * Math.exp(driver + 0.12 * random.nextGaussian());
      departures[stop] = stop == last ? Double.NaN : leave(run, stop, arrivals[stop], road, random);
    }
    block.add(new DrivenTrip(run, vehicleId, signOn, arrivals, departures));
    return block.getLast();
  }

  private double leave(TripRun run, int stop, double arrival, Road road, SplittableRandom random) {
    double lastCall = road.lastCalls[stop];
    double gap = lastCall == 0 ? plan.service().headwaySeconds() : arrival - lastCall;
    road.lastCalls[stop] = Math.max(lastCall, arrival);
    double boarding = road.traffic.boardingSeconds(arrival - run.dayStart(), gap);
    double ready = arrival + LEAST_DWELL_SECONDS + boarding * random.nextDouble(0.3, 1.7);
    return run.trip().times().timepoints()[stop]
        ? Math.max(ready, run.scheduledDeparture(stop))
        : ready;
  }

  /** A spare takes over a block that has fallen far behind, or its delay would grow all day. */
  private String assignVehicle(TripRun run) {
    String planned = vehicleOf(run.trip());
    String present = reliefs.getOrDefault(planned, planned);
    List<DrivenTrip> driven = tripsByVehicle.get(present);
    if (driven == null
        || driven.getLast().signOff() < run.scheduledStart() + RELIEF_AFTER_SECONDS) {
      return present;
    }
    String spare = planned + "-spare" + run.startSeconds() / 60;
    reliefs.put(planned, spare);
    return spare;
  }

  /** Where one day's service runs into the next, two fleets take turns. */
  private String vehicleOf(Trip trip) {
    CityPlan.Service service = plan.service();
    boolean overlaps = service.lastSeconds() - service.firstSeconds() > 20 * 3600;
    return "bus-" + trip.blockId() + (overlaps && date.toEpochDay() % 2 != 0 ? "x" : "");
  }
}
