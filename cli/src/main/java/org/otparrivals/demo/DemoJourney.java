package org.otparrivals.demo;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.otparrivals.transfer.RiskLevel;

/** Asks the planner for journeys across the city, and prints one whose transfer is in doubt. */
public final class DemoJourney {
  private static final String QUERY =
      """
      query ($from: String!, $to: String!) {
        planConnection(
          origin: { location: { stopLocation: { stopLocationId: $from } } }
          destination: { location: { stopLocation: { stopLocationId: $to } } }
          first: 5
        ) {
          edges { node { legs {
            transitLeg
            route { shortName }
            from { name }
            to { name }
            start { scheduledTime estimated { time } }
            end { scheduledTime estimated { time } }
            transferRisk { probability level slackSeconds }
            alerts { alertHeaderText alertDescriptionText }
          } } }
        }
      }
      """;

  /** OTP publishes written times within a second or so, and the forecast moves with each poll. */
  private static final int ROUNDS = 10;

  private static final Duration PAUSE = Duration.ofSeconds(2);
  private static final DateTimeFormatter CLOCK =
      DateTimeFormatter.ofPattern("HH:mm:ss", Locale.ROOT);

  private DemoJourney() {}

  public static void print(DemoCity city, DemoPlanner planner, PrintWriter out)
      throws IOException, InterruptedException {
    for (int round = 0; round < ROUNDS; round++) {
      for (DemoCity.Crossing crossing : city.listCrossings()) {
        Optional<List<JsonNode>> found =
            plan(crossing, planner).filter(DemoJourney::isPredictedAndWarned).findFirst();
        if (found.isPresent()) {
          print(found.get(), out);
          return;
        }
      }
      Thread.sleep(PAUSE);
    }
    out.println(
        "Just now no journey has a risky transfer. Try the planner on the page in a while.");
  }

  /** The transit legs of each itinerary from one end of a route to the end of a crossing one. */
  private static Stream<List<JsonNode>> plan(DemoCity.Crossing crossing, DemoPlanner planner)
      throws IOException, InterruptedException {
    Map<String, String> stops =
        Map.of(
            "from", DemoCity.FEED_ID + ":" + crossing.from().stops().getFirst().id(),
            "to", DemoCity.FEED_ID + ":" + crossing.to().stops().getLast().id());
    return planner
        .graphql(QUERY, stops)
        .at("/planConnection/edges")
        .valueStream()
        .map(
            edge ->
                edge.at("/node/legs")
                    .valueStream()
                    .filter(leg -> leg.path("transitLeg").asBoolean())
                    .toList());
  }

  private static boolean isPredictedAndWarned(List<JsonNode> legs) {
    return legs.stream()
            .allMatch(
                leg -> leg.at("/start/estimated").isObject() && leg.at("/end/estimated").isObject())
        && legs.stream().anyMatch(DemoJourney::hasWarning);
  }

  /** A risky transfer that is cheap to miss has no alert. */
  private static boolean hasWarning(JsonNode leg) {
    return leg.at("/transferRisk/level").asText().equals(RiskLevel.RISKY.name())
        && !leg.path("alerts").isEmpty();
  }

  private static void print(List<JsonNode> legs, PrintWriter out) {
    out.printf("A journey in the simulated city, as OpenTripPlanner plans it now:%n%n");
    out.printf("  %-9s  %-9s%n", "predicted", "timetable");
    for (JsonNode leg : legs) {
      JsonNode risk = leg.path("transferRisk");
      if (risk.isObject()) {
        out.printf(
            Locale.ROOT,
            "%n  Transfer: %s, %.0f%% chance, %d s to spare%n",
            risk.path("level").asText(),
            100 * risk.path("probability").asDouble(),
            risk.path("slackSeconds").asInt());
        leg.path("alerts")
            .forEach(
                alert ->
                    out.printf("  Warning: %s%n", alert.path("alertDescriptionText").asText()));
        out.println();
      }
      printCall(
          leg.path("start"),
          "board bus "
              + leg.at("/route/shortName").asText()
              + " at "
              + leg.at("/from/name").asText(),
          out);
      printCall(leg.path("end"), "get off at " + leg.at("/to/name").asText(), out);
    }
  }

  private static void printCall(JsonNode time, String action, PrintWriter out) {
    out.printf(
        "  %-9s  %-9s  %s%n",
        clock(time.at("/estimated/time")), clock(time.path("scheduledTime")), action);
  }

  private static String clock(JsonNode time) {
    return CLOCK.format(OffsetDateTime.parse(time.asText()));
  }
}
