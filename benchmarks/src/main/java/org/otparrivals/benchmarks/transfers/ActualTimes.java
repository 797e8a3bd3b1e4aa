package org.otparrivals.benchmarks.transfers;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.timetable.TripRun;

/** What the vehicles did, as the tracker saw it. A time that it did not see is NaN. */
final class ActualTimes {
  /** A trip's call at a stop. */
  record Call(LocalDate serviceDate, String tripId, int stopSequence) {
    static Call of(TripRun run, int stop) {
      return new Call(run.serviceDate(), run.trip().id(), run.trip().times().sequences()[stop]);
    }
  }

  private final LocalDate from;
  private final Map<Call, StopVisit> byCall = new HashMap<>();
  private final Map<String, List<StopVisit>> byStop = new HashMap<>();
  private final Map<StopVisit.Journey, List<StopVisit>> byJourney = new HashMap<>();

  ActualTimes(LocalDate from) {
    this.from = from;
  }

  void add(StopVisit visit) {
    StopVisit.Journey journey = visit.journey();
    if (!journey.serviceDate().isBefore(from)) {
      byCall.put(new Call(journey.serviceDate(), journey.tripId(), visit.stopSequence()), visit);
      byStop.computeIfAbsent(visit.stopId(), _ -> new ArrayList<>()).add(visit);
      byJourney.computeIfAbsent(journey, _ -> new ArrayList<>()).add(visit);
    }
  }

  double arrival(Call call) {
    StopVisit visit = byCall.get(call);
    return visit == null ? Double.NaN : visit.reached();
  }

  double departure(Call call) {
    StopVisit visit = byCall.get(call);
    return visit == null ? Double.NaN : visit.left();
  }

  /** When a rider gets to a stop by the first vehicle that goes there from another, on any line. */
  double arrivalByFirstVehicle(String fromStopId, double ready, String toStopId) {
    return byStop.getOrDefault(fromStopId, List.of()).stream()
        .filter(visit -> visit.left() >= ready && visit.left() < ready + 2 * 3600)
        .sorted(Comparator.comparingDouble(StopVisit::left))
        .flatMap(
            boarding ->
                byJourney.getOrDefault(boarding.journey(), List.of()).stream()
                    .filter(
                        visit ->
                            visit.stopSequence() > boarding.stopSequence()
                                && visit.stopId().equals(toStopId)))
        .mapToDouble(StopVisit::reached)
        .findFirst()
        .orElse(Double.NaN);
  }
}
