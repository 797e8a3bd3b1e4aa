package org.otparrivals.tracking;

import java.util.List;
import java.util.stream.IntStream;
import org.otparrivals.observation.AgencyUpdate;
import org.otparrivals.observation.StopReference;
import org.otparrivals.timetable.Stop;
import org.otparrivals.timetable.TripRun;

/** Finds which of a run's calls a feed means. Positions count from 0, and are negative for none. */
final class StopResolver {
  static final String NOT_ON_TRIP = "stop not on the trip";

  private StopResolver() {}

  /** A loop calls at a stop twice: order decides first, then the nearer scheduled time. */
  static int[] resolveAll(TripRun run, AgencyUpdate update) {
    List<AgencyUpdate.Call> calls = update.calls();
    int[] stops = new int[calls.size()];
    // Going backwards gives each call the last place that leaves room for those after it.
    int end = run.stopCount();
    for (int i = stops.length - 1; i >= 0; i--) {
      stops[i] = end;
      int latest = resolve(run, calls.get(i).stop(), 0, end, (double) run.scheduledEnd() + 1);
      end = latest >= 0 ? latest : end;
    }
    int next = 0;
    for (int i = 0; i < stops.length; i++) {
      AgencyUpdate.Call call = calls.get(i);
      double delay =
          Double.isNaN(call.arrival().delaySeconds())
              ? call.departure().delaySeconds()
              : call.arrival().delaySeconds();
      double time = Double.isNaN(call.time()) ? (double) update.time() : call.time();
      double due = Double.isNaN(delay) ? time : time - delay;
      int stop = resolve(run, call.stop(), next, stops[i], due);
      stops[i] = stop >= 0 ? stop : resolve(run, call.stop(), 0, run.stopCount(), due);
      next = stop >= 0 ? stop + 1 : next;
    }
    return stops;
  }

  /** Among the positions from {@code first} up to but not including {@code end}. */
  static int resolve(TripRun run, StopReference stop, int first, int end, double time) {
    if (stop.equals(StopReference.NEXT)) {
      return IntStream.range(first, end)
          .filter(i -> run.scheduledDeparture(i) >= time)
          .findFirst()
          .orElse(-1);
    }
    List<Stop> stops = run.pattern().stops();
    int bySequence = run.trip().indexOfSequence(stop.sequence());
    if (stop.stopId() == null
        || (bySequence >= 0 && stops.get(bySequence).id().equals(stop.stopId()))) {
      return bySequence;
    }
    int best = -1;
    for (int i = first; i < end; i++) {
      if (stops.get(i).id().equals(stop.stopId())
          && (best < 0
              || Math.abs(run.scheduledArrival(i) - time)
                  < Math.abs(run.scheduledArrival(best) - time))) {
        best = i;
      }
    }
    // Another platform of the same call keeps its sequence.
    return best >= 0 ? best : bySequence;
  }

  static String describe(StopReference stop, TripRun run) {
    return (stop.stopId() != null ? "stop " + stop.stopId() : "sequence " + stop.sequence())
        + " on trip "
        + run.trip();
  }
}
