package org.otparrivals.transfer;

import java.util.List;
import org.otparrivals.forecast.TripForecast;
import org.otparrivals.timetable.Stop;

/** How far two vehicles' forecast errors go together. {@code bin/bench transfers} measures it. */
public final class SharedConditions {
  /** For any two vehicles of a city: the same weather, the same rush hour. */
  public static final double SAME_CITY = 0.05;

  /** For two that drive the very same links to the transfer. */
  private static final double SAME_STREET = 0.2;

  private SharedConditions() {}

  public static double correlation(
      TripForecast feeder, int alightStop, TripForecast connection, int boardStop) {
    // Once either time is known there is no error left to share.
    if (feeder.nextStop() > alightStop || connection.nextStop() > boardStop) {
      return 0;
    }
    return SAME_CITY
        + (SAME_STREET - SAME_CITY) * sharedWay(feeder, alightStop, connection, boardStop);
  }

  /** The links that both have yet to drive, over the geometric mean of what each has left. */
  public static double sharedWay(
      TripForecast feeder, int alightStop, TripForecast connection, int boardStop) {
    int feederFirst = Math.max(1, feeder.nextStop());
    int connectionFirst = Math.max(1, connection.nextStop());
    List<Stop> ours = feeder.run().pattern().stops();
    List<Stop> theirs = connection.run().pattern().stops();
    int shared = 0;
    for (int i = feederFirst; i <= alightStop; i++) {
      for (int j = connectionFirst; j <= boardStop; j++) {
        if (same(ours.get(i), theirs.get(j)) && same(ours.get(i - 1), theirs.get(j - 1))) {
          shared++;
          break;
        }
      }
    }
    double left = (alightStop - feederFirst + 1.0) * (boardStop - connectionFirst + 1.0);
    return shared == 0 ? 0 : Math.min(1, shared / Math.sqrt(left));
  }

  private static boolean same(Stop one, Stop other) {
    return one.latitude() == other.latitude() && one.id().equals(other.id());
  }
}
