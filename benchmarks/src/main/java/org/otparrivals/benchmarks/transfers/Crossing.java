package org.otparrivals.benchmarks.transfers;

import java.util.ArrayList;
import java.util.List;
import org.otparrivals.timetable.Pattern;
import org.otparrivals.timetable.Stop;
import org.otparrivals.timetable.Timetable;

/** A place where a rider can change from one route's pattern to another's. */
record Crossing(Pattern feeder, int alight, Pattern connection, int board) {
  private static final double FURTHEST_METERS = 150;

  /** Every pair of patterns that come near each other, with all the places where they do. */
  static List<List<Crossing>> listByPatterns(Timetable timetable) {
    List<List<Crossing>> all = new ArrayList<>();
    for (Pattern feeder : timetable.listPatterns()) {
      for (Pattern connection : timetable.listPatterns()) {
        List<Crossing> places =
            feeder.route().equals(connection.route()) ? List.of() : between(feeder, connection);
        if (!places.isEmpty()) {
          all.add(places);
        }
      }
    }
    return all;
  }

  private static List<Crossing> between(Pattern feeder, Pattern connection) {
    List<Crossing> places = new ArrayList<>();
    for (int alight = 1; alight < feeder.stopCount(); alight++) {
      Stop from = feeder.stops().get(alight);
      for (int board = 0; board < connection.stopCount() - 1; board++) {
        Stop to = connection.stops().get(board);
        if (Math.abs(from.latitude() - to.latitude()) < 0.002
            && from.metersTo(to) <= FURTHEST_METERS) {
          places.add(new Crossing(feeder, alight, connection, board));
        }
      }
    }
    return places;
  }
}
