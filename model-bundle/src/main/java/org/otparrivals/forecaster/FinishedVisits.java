package org.otparrivals.forecaster;

import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.otparrivals.observation.Observation;
import org.otparrivals.observation.ObservationSource;
import org.otparrivals.observation.StopReference;
import org.otparrivals.observation.StopReport;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.observation.TripReference;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.Trip;

/**
 * Replays the stop visits whose reports are gone as reports of those stops, so that the tracker
 * follows their trips and they give examples. A visit that today's timetable does not have, at the
 * same stop and time, stays as it is and teaches only the links.
 */
final class FinishedVisits implements ObservationSource {
  private final ObservationSource history;
  private final Timetable timetable;
  private boolean replayingVisits;

  FinishedVisits(ObservationSource history, Timetable timetable) {
    this.history = history;
    this.timetable = timetable;
  }

  /** Whether the replay is in a part of the history that has only visits. */
  boolean isReplayingVisits() {
    return replayingVisits;
  }

  @Override
  public void read(Consumer<Observation> observations, DoubleConsumer progress) {
    history.read(
        observation -> {
          if (observation instanceof StopVisit visit && isInTimetable(visit)) {
            report(visit, observations);
          } else {
            observations.accept(observation);
          }
          replayingVisits = observation instanceof StopVisit;
        },
        progress);
  }

  private boolean isInTimetable(StopVisit visit) {
    StopVisit.Journey journey = visit.journey();
    Trip trip = timetable.findTrip(journey.tripId()).orElse(null);
    int stop = trip == null ? -1 : trip.indexOfSequence(visit.stopSequence());
    return trip != null
        && stop >= 0
        && timetable.runsOn(trip, journey.serviceDate())
        && trip.pattern().stops().get(stop).id().equals(visit.stopId())
        && timetable
                .run(trip, journey.serviceDate(), journey.startSeconds())
                .scheduledDeparture(stop)
            == visit.scheduledDeparture();
  }

  private static void report(StopVisit visit, Consumer<Observation> observations) {
    boolean departed = !Double.isNaN(visit.departure());
    if (!Double.isNaN(visit.arrival())) {
      var event = departed ? StopReport.Event.ARRIVAL : StopReport.Event.ARRIVAL_ONLY;
      observations.accept(toReport(visit, visit.arrival(), event));
    }
    if (departed) {
      observations.accept(toReport(visit, visit.departure(), StopReport.Event.DEPARTURE));
    }
  }

  private static StopReport toReport(StopVisit visit, double time, StopReport.Event event) {
    StopVisit.Journey journey = visit.journey();
    return new StopReport(
        Math.round(time),
        new TripReference(journey.tripId(), null, journey.serviceDate(), journey.startSeconds()),
        journey.vehicleId(),
        new StopReference(visit.stopSequence(), visit.stopId()),
        event,
        visit.inferred());
  }
}
