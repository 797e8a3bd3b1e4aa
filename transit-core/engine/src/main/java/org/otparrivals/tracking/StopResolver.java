package org.otparrivals.tracking;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.otparrivals.observation.AgencyUpdate;
import org.otparrivals.observation.StopReference;
import org.otparrivals.observation.StopReport;
import org.otparrivals.timetable.Stop;
import org.otparrivals.timetable.TripRun;

/** Finds which of a run's calls a feed means. Positions count from 0, and are negative for none. */
final class StopResolver {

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

  /**
   * Finds the call that a report means. A status is looked for from the previous status on, however
   * late that makes the vehicle.
   */
  static int resolve(TripState state, StopReport report) {
    TripRun run = state.run();
    int before = report.event().isStatus() ? state.status.stop() : -1;
    int first = before >= 0 ? before : Math.max(0, state.lastLeft());
    double time = (double) (before >= 0 ? run.scheduledArrival(before) : report.time());
    int stop = resolve(run, report.stop(), first, run.stopCount(), time);
    return stop < 0 && report.event().isStatus()
        ? resolve(run, report.stop(), 0, run.stopCount(), time)
        : stop;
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
    String id = stop.stopId();
    int best = findNearest(run, first, end, time, planned -> planned.id().equals(id));
    // Another platform is the same call: it keeps its sequence, or at least its station.
    if (best >= 0 || (bySequence >= 0 && stops.get(bySequence).stationStopIds().contains(id))) {
      return best >= 0 ? best : bySequence;
    }
    best = findNearest(run, first, end, time, planned -> planned.stationStopIds().contains(id));
    return best >= 0 ? best : bySequence;
  }

  private static int findNearest(
      TripRun run, int first, int end, double time, Predicate<Stop> meant) {
    List<Stop> stops = run.pattern().stops();
    int best = -1;
    for (int i = first; i < end; i++) {
      if (meant.test(stops.get(i))
          && (best < 0
              || Math.abs(run.scheduledArrival(i) - time)
                  < Math.abs(run.scheduledArrival(best) - time))) {
        best = i;
      }
    }
    return best;
  }

  static String describe(StopReference stop, TripRun run) {
    return (stop.stopId() != null ? "stop " + stop.stopId() : "sequence " + stop.sequence())
        + " on trip "
        + run.trip();
  }
}
