package org.otparrivals.benchmarks.speed;

import java.time.Instant;
import java.util.List;
import java.util.SplittableRandom;
import org.otparrivals.timetable.Pattern;
import org.otparrivals.timetable.Timetable;

/** A trip plan to ask for, between two stops of the simulated network. */
record Journey(String fromStop, String toStop, long time) {
  private static final String QUERY =
      """
      { planConnection(
          origin: { location: { stopLocation: { stopLocationId: "fleet:%s" } } }
          destination: { location: { stopLocation: { stopLocationId: "fleet:%s" } } }
          dateTime: { earliestDeparture: "%s" } searchWindow: "PT30M" first: 5
        ) { edges { node { legs {
          route { shortName } start { scheduledTime estimated { time } } end { estimated { time } }
          alerts { alertHeaderText alertDescriptionText } %s
      } } } } }
      """;

  static Journey anywhere(Timetable timetable, long time, SplittableRandom random) {
    return new Journey(
        pick(pick(timetable.listPatterns(), random).stops(), random).id(),
        pick(pick(timetable.listPatterns(), random).stops(), random).id(),
        time);
  }

  /** One that always has an itinerary. */
  static Journey alongOneRoute(Timetable timetable, long time, SplittableRandom random) {
    Pattern pattern = pick(timetable.listPatterns(), random);
    return new Journey(pattern.stops().getFirst().id(), pattern.stops().getLast().id(), time);
  }

  /** Stock OTP has no field for the risk. */
  String toQuery(boolean withRisk) {
    return QUERY.formatted(
        fromStop,
        toStop,
        Instant.ofEpochSecond(time),
        withRisk ? "transferRisk { probability level slackSeconds }" : "");
  }

  private static <T> T pick(List<T> choices, SplittableRandom random) {
    return choices.get(random.nextInt(choices.size()));
  }
}
