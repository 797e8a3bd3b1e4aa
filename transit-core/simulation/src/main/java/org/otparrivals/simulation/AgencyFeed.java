package org.otparrivals.simulation;

import java.util.ArrayList;
import java.util.List;
import org.otparrivals.observation.AgencyUpdate;
import org.otparrivals.observation.AgencyUpdate.Call;
import org.otparrivals.observation.AgencyUpdate.EventTime;
import org.otparrivals.observation.StopReference;
import org.otparrivals.observation.TripReference;
import org.otparrivals.timetable.TripRun;

/**
 * The TripUpdates of an agency that carries each vehicle's present delay down its timetable, drops
 * each stop once the vehicle has left it, and drops the trip once it has arrived.
 */
final class AgencyFeed {
  private static final int LEAD_SECONDS = 120;

  private AgencyFeed() {}

  /** What polls at a fixed period find of a trip, in time order. */
  static List<AgencyUpdate> poll(DrivenTrip trip, int everySeconds) {
    List<AgencyUpdate> updates = new ArrayList<>();

    double end = trip.arrivals()[trip.run().stopCount() - 1];
    long time =
        Math.floorDiv(trip.run().scheduledStart() - LEAD_SECONDS, everySeconds) * everySeconds;
    for (; time < end; time += everySeconds) {
      updates.add(update(trip, time));
    }
    updates.add(updates.getLast().withdrawnAt(time));

    return updates;
  }

  private static AgencyUpdate update(DrivenTrip trip, long time) {
    TripRun run = trip.run();
    double delay = time - run.scheduledAt(trip.metersAt((double) time));
    delay = time <= trip.departures()[0] ? Math.max(0, delay) : delay;
    List<Call> calls = new ArrayList<>();
    for (int stop = 0; stop < run.stopCount(); stop++) {
      if (stop == run.stopCount() - 1 || trip.departures()[stop] >= time) {
        var named =
            new StopReference(
                run.trip().times().sequences()[stop], run.pattern().stops().get(stop).id());
        calls.add(
            new Call(
                named,
                false,
                ahead(run.scheduledArrival(stop) + delay, time),
                ahead(run.scheduledDeparture(stop) + delay, time)));
      }
    }
    return new AgencyUpdate(
        time, TripReference.of(run.trip().id(), run.serviceDate()), trip.vehicleId(), false, calls);
  }

  private static EventTime ahead(double predicted, long now) {
    return new EventTime(Math.max(Math.rint(predicted), (double) now), Double.NaN);
  }
}
