package org.otparrivals.tracking;

import static org.otparrivals.testing.TestNetwork.at;

import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.otparrivals.observation.Observation;
import org.otparrivals.observation.PositionReport;
import org.otparrivals.observation.TripReference;
import org.otparrivals.testing.TestDrive;
import org.otparrivals.testing.TestNetwork;

/** Long trips and their reports in few words. */
final class Journeys {
  static final TripReference RAW = new TripReference(null, null, null, TripReference.NO_START);
  static final int POLL_SECONDS = 30;

  private Journeys() {}

  /** From A at 0 m to K at 5000 m, two minutes a stop. */
  static String east(String start) {
    return calls("ABCDEFGHIJK", start);
  }

  static String west(String start) {
    return calls("KJIHGFEDCBA", start);
  }

  static String calls(String stops, String start) {
    return IntStream.range(0, stops.length())
        .mapToObj(i -> stops.charAt(i) + " " + LocalTime.parse(start).plusMinutes(2L * i))
        .collect(Collectors.joining(", "));
  }

  static List<PositionReport> way(String tripId, String vehicleId, String corners) {
    return way(TripReference.of(tripId, null), vehicleId, corners);
  }

  /**
   * A position every 30 s on straight lines between corners such as {@code "08:00 0, 08:04 900
   * 40"}.
   */
  static List<PositionReport> way(TripReference trip, String vehicleId, String corners) {
    List<double[]> points = new ArrayList<>();
    for (String corner : corners.split(", ", -1)) {
      String[] words = (corner + " 0").split(" ", -1);
      points.add(
          new double[] {at(words[0]), Double.parseDouble(words[1]), Double.parseDouble(words[2])});
    }
    List<PositionReport> reports = new ArrayList<>();
    int leg = 0;
    for (long time = (long) points.getFirst()[0];
        time <= points.getLast()[0];
        time += POLL_SECONDS) {
      while (time > points.get(leg + 1)[0]) {
        leg++;
      }
      double[] from = points.get(leg);
      double[] to = points.get(leg + 1);
      double share = (time - from[0]) / (to[0] - from[0]);
      reports.add(
          new PositionReport(
              time,
              trip,
              vehicleId,
              TestNetwork.latitude(from[2] + share * (to[2] - from[2])),
              TestNetwork.longitude(from[1] + share * (to[1] - from[1])),
              Double.NaN));
    }
    return reports;
  }

  @SafeVarargs
  static TestDrive play(TestDrive drive, List<? extends Observation>... streams) {
    List<Observation> all = new ArrayList<>();
    for (List<? extends Observation> stream : streams) {
      all.addAll(stream);
    }
    all.sort(Comparator.comparingLong(Observation::time));
    all.forEach(drive.engine()::observe);
    return drive;
  }

  /** The stops visited on each trip, such as {@code "t ABC, u KJ"}. */
  static String visited(TestDrive drive) {
    return drive.listVisits().stream()
        .map(visit -> visit.journey().tripId())
        .distinct()
        .map(
            trip ->
                trip
                    + " "
                    + drive.listVisits().stream()
                        .filter(visit -> visit.journey().tripId().equals(trip))
                        .map(visit -> visit.stopId())
                        .collect(Collectors.joining()))
        .collect(Collectors.joining(", "));
  }

  /** The forecast delay at the last stop. */
  static double delayAtEnd(TestDrive drive, String tripId, String clock) {
    var run = drive.run(tripId);
    return drive.forecast(tripId, clock).arrival(run.stopCount() - 1).median() - run.scheduledEnd();
  }
}
