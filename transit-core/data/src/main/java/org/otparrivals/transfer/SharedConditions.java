package org.otparrivals.transfer;

import org.otparrivals.forecast.TripForecast;
import org.otparrivals.timetable.Pattern;
import org.otparrivals.timetable.Stop;

/** How far two vehicles' forecast errors go together. {@code bin/bench transfers} measures it. */
public final class SharedConditions {
  /** For any two vehicles of a city: the same weather, the same rush hour. */
  public static final double SAME_CITY = 0.05;

  /** For two that drive the very same links to the transfer. */
  private static final double SAME_STREET = 0.2;

  /** For any two trains at one station, which compete for its platforms and junctions. */
  private static final double SAME_STATION = 0.2;

  /**
   * For two trains on one track, where neither can pass. It is above the correlation of all their
   * errors, since the long delays that decide a transfer are the ones that they share.
   */
  private static final double SAME_TRACK = 0.8;

  private SharedConditions() {}

  public static double correlation(
      TripForecast feeder, int alightStop, TripForecast connection, int boardStop) {
    // Once either time is known there is no error left to share.
    if (feeder.nextStop() > alightStop || connection.nextStop() > boardStop) {
      return 0;
    }
    Pattern ours = feeder.run().pattern();
    Pattern theirs = connection.run().pattern();
    if (ours.route().isTrain() && theirs.route().isTrain()) {
      boolean sameTrack =
          isSameLink(ours, alightStop, theirs, boardStop)
              || isSameLink(ours, alightStop + 1, theirs, boardStop + 1);
      if (sameTrack || isSamePlace(ours, alightStop, theirs, boardStop)) {
        return sameTrack ? SAME_TRACK : SAME_STATION;
      }
    }
    return SAME_CITY
        + (SAME_STREET - SAME_CITY) * sharedWay(feeder, alightStop, connection, boardStop);
  }

  /** The links that both have yet to drive, over the geometric mean of what each has left. */
  public static double sharedWay(
      TripForecast feeder, int alightStop, TripForecast connection, int boardStop) {
    int feederFirst = Math.max(1, feeder.nextStop());
    int connectionFirst = Math.max(1, connection.nextStop());
    int shared = 0;
    for (int i = feederFirst; i <= alightStop; i++) {
      for (int j = connectionFirst; j <= boardStop; j++) {
        if (isSameLink(feeder.run().pattern(), i, connection.run().pattern(), j)) {
          shared++;
          break;
        }
      }
    }
    double left = (alightStop - feederFirst + 1.0) * (boardStop - connectionFirst + 1.0);
    return shared == 0 ? 0 : Math.min(1, shared / Math.sqrt(left));
  }

  /** Compares the links that lead to two stops. */
  private static boolean isSameLink(Pattern ours, int ourStop, Pattern theirs, int theirStop) {
    return Math.min(ourStop, theirStop) > 0
        && ourStop < ours.stopCount()
        && theirStop < theirs.stopCount()
        && isSamePlace(ours, ourStop, theirs, theirStop)
        && isSamePlace(ours, ourStop - 1, theirs, theirStop - 1);
  }

  /** Any platform of a station will do for a train. The latitude tells two feeds' ids apart. */
  private static boolean isSamePlace(Pattern ours, int ourStop, Pattern theirs, int theirStop) {
    Stop one = ours.stops().get(ourStop);
    Stop other = theirs.stops().get(theirStop);
    return one.id().equals(other.id())
        ? one.latitude() == other.latitude()
        : ours.route().isTrain() && one.stationStopIds().contains(other.id());
  }
}
