package org.otparrivals.gtfs;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.otparrivals.gtfs.Calls.Call;
import org.otparrivals.timetable.Pattern;
import org.otparrivals.timetable.StopTimes;

/** Gives every call of a trip its times, in order. */
final class StopTimesMapper {
  private static final int DAY_SECONDS = 86_400;

  /** Most trips of a pattern have the same sequences and timepoints, and can share the arrays. */
  private final Map<Pattern, StopTimes> firstOfPattern = new HashMap<>();

  /** The first and the last call must be timed. */
  StopTimes map(List<Call> calls, Pattern pattern) {
    int count = calls.size();
    StopTimes times =
        new StopTimes(new int[count], new int[count], new int[count], new boolean[count]);
    int lastTimed = 0;
    for (int i = 0; i < count; i++) {
      Call call = calls.get(i);
      times.sequences()[i] = call.sequence();
      if (call.isTimed()) {
        times.arrivals()[i] = notBefore(times.departures()[lastTimed], call.arrival());
        times.departures()[i] = notBefore(times.arrivals()[i], call.departure());
        times.timepoints()[i] = call.timepoint();
        interpolate(times, lastTimed, i);
        lastTimed = i;
      }
    }
    StopTimes first = firstOfPattern.computeIfAbsent(pattern, _ -> times);
    return new StopTimes(
        Arrays.equals(first.sequences(), times.sequences()) ? first.sequences() : times.sequences(),
        times.arrivals(),
        Arrays.equals(times.arrivals(), times.departures()) ? times.arrivals() : times.departures(),
        Arrays.equals(first.timepoints(), times.timepoints())
            ? first.timepoints()
            : times.timepoints());
  }

  /** 00:02 after 23:58 means 24:02; any other step back is a slip. */
  private static int notBefore(int earlier, int seconds) {
    return Math.max(earlier, seconds < earlier - DAY_SECONDS / 2 ? seconds + DAY_SECONDS : seconds);
  }

  /**
   * Fills blank times in equal steps of whole seconds, as OTP does. Any other way would show in OTP
   * as a delay.
   */
  private static void interpolate(StopTimes times, int from, int to) {
    for (int i = from + 1; i < to; i++) {
      int step = (times.arrivals()[to] - times.departures()[from]) / (to - from);
      times.arrivals()[i] = times.departures()[i - 1] + step;
      times.departures()[i] = times.arrivals()[i];
    }
  }
}
