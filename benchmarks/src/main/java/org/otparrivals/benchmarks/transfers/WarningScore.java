package org.otparrivals.benchmarks.transfers;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;

/** How many journeys a rule for warnings bothers, and how many costly misses it announces. */
final class WarningScore {
  private static final int COSTLY_SECONDS = 600;
  private static final List<Double> PROBABILITIES =
      List.of(0.9, 0.93, 0.95, 0.96, 0.97, 0.98, 0.99);
  private static final List<Integer> LOSS_MINUTES = List.of(0, 5, 7, 8, 9, 10, 15);

  /** The counts under one rule. A miss is caught if that very transfer had a warning. */
  record Result(int journeys, int warned, int costlyMisses, int caught) {
    String shares() {
      return String.format(
          Locale.ROOT, "%5.1f /%5.1f", 100.0 * warned / journeys, 100.0 * caught / costlyMisses);
    }
  }

  private final List<PlannedJourney> journeys = new ArrayList<>();
  private final List<PlannedJourney.Ride> costlyMisses = new ArrayList<>();

  /** Leaves out a journey that never reached a transfer, or whose vehicles were not seen there. */
  void add(PlannedJourney journey, ActualTimes actual) {
    List<PlannedJourney.Ride> rides = journey.rides();
    if (rides.size() < 2
        || actual.departure(rides.getFirst().board())
            < journey.askedAt() + rides.getFirst().walkSeconds()) {
      return;
    }
    for (int i = 1; i < rides.size(); i++) {
      PlannedJourney.Ride ride = rides.get(i);
      double spare =
          actual.departure(ride.board())
              - actual.arrival(rides.get(i - 1).alight())
              - ride.walkSeconds();
      if (Double.isNaN(spare)) {
        return;
      }
      if (spare < 0) {
        if (isCostly(journey, i, actual)) {
          costlyMisses.add(ride);
        }
        break;
      }
    }
    journeys.add(journey);
  }

  Result score(Predicate<PlannedJourney.Ride> warns) {
    return new Result(
        journeys.size(),
        (int) journeys.stream().filter(each -> each.rides().stream().anyMatch(warns)).count(),
        costlyMisses.size(),
        (int) costlyMisses.stream().filter(warns).count());
  }

  /** The alerts that the planner gave, and those that it would give with other settings. */
  void print(PrintWriter out) {
    out.printf(
        "%d journeys with a transfer, %d misses that cost over ten minutes%n",
        journeys.size(), costlyMisses.size());
    out.printf(
        "%% of journeys warned / %% of costly misses warned of: %s%n",
        score(ride -> ride.onto().hasAlert()).shares());
    out.println("The same by alertBelow, with an alertMinLoss of " + LOSS_MINUTES + " minutes:");
    for (double below : PROBABILITIES) {
      out.printf(Locale.ROOT, "%.2f", below);
      for (int minutes : LOSS_MINUTES) {
        Result result =
            score(
                ride ->
                    ride.onto().probability() < below && ride.onto().secondsLost() >= 60 * minutes);
        out.print("   " + result.shares());
      }
      out.println();
    }
  }

  /** Against when the planned last vehicle arrived. A rider whom nothing takes on has lost more. */
  private static boolean isCostly(PlannedJourney journey, int missed, ActualTimes actual) {
    List<PlannedJourney.Ride> rides = journey.rides();
    double time = actual.arrival(rides.get(missed - 1).alight());
    for (PlannedJourney.Ride ride : rides.subList(missed, rides.size())) {
      time =
          actual.arrivalByFirstVehicle(
              ride.fromStopId(), time + ride.walkSeconds(), ride.toStopId());
    }
    double intended = actual.arrival(rides.getLast().alight());
    if (Double.isNaN(intended)) {
      intended = journey.plannedEnd() - journey.lastWalkSeconds();
    }
    return Double.isNaN(time) || time - intended > COSTLY_SECONDS;
  }
}
