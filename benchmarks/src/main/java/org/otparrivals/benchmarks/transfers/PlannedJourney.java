package org.otparrivals.benchmarks.transfers;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;

/** An itinerary as a rider keeps it: the rides, with the walk before each and after the last. */
record PlannedJourney(long askedAt, long plannedEnd, List<Ride> rides, double lastWalkSeconds) {
  static final String FIELDS =
      "end legs { duration serviceDate trip { gtfsId } from { ...place } to { ...place }"
          + " alerts { id } transferRisk { probability secondsLostIfMissed } }";
  static final String FRAGMENT =
      "fragment place on Place { stop { gtfsId } stopPosition { ... on PositionAtStop { position } } }";

  record Ride(
      double walkSeconds,
      String fromStopId,
      ActualTimes.Call board,
      String toStopId,
      ActualTimes.Call alight,
      Onto onto) {}

  /**
   * What the planner said of the transfer onto a ride.
   *
   * @param probability 1 for the first ride, and where there was no basis
   * @param secondsLost infinite without a next departure
   */
  record Onto(double probability, double secondsLost, boolean hasAlert) {
    static Onto of(JsonNode leg) {
      return new Onto(
          leg.at("/transferRisk/probability").asDouble(1),
          leg.at("/transferRisk/secondsLostIfMissed").asDouble(Double.POSITIVE_INFINITY),
          !leg.path("alerts").isEmpty());
    }
  }

  /**
   * How the journey went. The times are NaN if a vehicle on it was not seen.
   *
   * @param secondsByPlan on the planned trips, and on the next vehicle after a miss
   * @param secondsByFirstVehicle on whatever comes first for each ride
   */
  record Outcome(
      int transfers,
      int missed,
      boolean missedFirstRide,
      double secondsByPlan,
      double secondsByFirstVehicle) {
    boolean isKnown() {
      return !Double.isNaN(secondsByPlan + secondsByFirstVehicle);
    }
  }

  static PlannedJourney of(JsonNode itinerary, long askedAt) {
    List<Ride> rides = new ArrayList<>();
    double walk = 0;
    for (JsonNode leg : itinerary.get("legs")) {
      if (leg.hasNonNull("trip")) {
        rides.add(
            new Ride(
                walk,
                idOf(leg.at("/from/stop")),
                callOf(leg, "from"),
                idOf(leg.at("/to/stop")),
                callOf(leg, "to"),
                Onto.of(leg)));
        walk = 0;
      } else {
        walk += leg.get("duration").asDouble();
      }
    }
    long end = OffsetDateTime.parse(itinerary.get("end").asText()).toEpochSecond();
    return new PlannedJourney(askedAt, end, rides, walk);
  }

  Outcome follow(ActualTimes actual) {
    double byPlan = askedAt;
    double byFirst = askedAt;
    int missed = 0;
    boolean missedFirst = false;
    for (Ride ride : rides) {
      double ready = byPlan + ride.walkSeconds();
      double leaves = actual.departure(ride.board());
      if (leaves < ready) {
        missedFirst |= ride.equals(rides.getFirst());
        missed += ride.equals(rides.getFirst()) ? 0 : 1;
        byPlan = actual.arrivalByFirstVehicle(ride.fromStopId(), ready, ride.toStopId());
      } else {
        byPlan = Double.isNaN(leaves + ready) ? Double.NaN : actual.arrival(ride.alight());
      }
      byFirst =
          actual.arrivalByFirstVehicle(
              ride.fromStopId(), byFirst + ride.walkSeconds(), ride.toStopId());
    }
    return new Outcome(
        Math.max(0, rides.size() - 1),
        missed,
        missedFirst,
        byPlan + lastWalkSeconds - askedAt,
        byFirst + lastWalkSeconds - askedAt);
  }

  private static ActualTimes.Call callOf(JsonNode leg, String end) {
    return new ActualTimes.Call(
        LocalDate.parse(leg.get("serviceDate").asText()),
        idOf(leg.get("trip")),
        leg.get(end).at("/stopPosition/position").asInt());
  }

  private static String idOf(JsonNode entity) {
    String scoped = entity.get("gtfsId").asText();
    return scoped.substring(scoped.indexOf(':') + 1);
  }
}
