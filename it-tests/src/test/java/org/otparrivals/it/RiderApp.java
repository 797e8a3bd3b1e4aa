package org.otparrivals.it;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.otparrivals.testing.TestNetwork;

/** The queries of a rider's app on {@link Junctions}, and their answers in short strings. */
record RiderApp(PlannerClient planner) {
  static final String LEG =
      """
      id realTime realtimeState interlineWithPreviousLeg trip { gtfsId }
      start { scheduledTime estimated { time } } end { scheduledTime estimated { time } }
      arrivalInterval { earliest median latest basis } departureInterval { median }
      transferRisk { probability level slackSeconds expectedWaitSeconds basis secondsLostIfMissed nextDeparture { trip { gtfsId } } }
      alerts { id alertHeaderText alertDescriptionText alertSeverityLevel }
      """;

  /** The {@code planConnection} from one stop to another just before eight. */
  JsonNode plan(String from, String to, String moreArguments, String... headers) {
    return planOn(TestNetwork.DAY, from, to, moreArguments, headers);
  }

  JsonNode planOn(LocalDate date, String from, String to, String moreArguments, String... headers) {
    String query =
        """
        { planConnection(
            origin: { location: { stopLocation: { stopLocationId: "city:%s" } } }
            destination: { location: { stopLocation: { stopLocationId: "city:%s" } } }
            dateTime: { earliestDeparture: "%sT07:55:00+01:00" } searchWindow: "PT1H" %s
          ) { pageInfo { endCursor } edges { node { transferProbability legs { %s } } } } }
        """
            .formatted(from, to, date, moreArguments, LEG);
    return data(planner.graphql(query, headers)).path("planConnection");
  }

  /** The legs of the first itinerary. */
  JsonNode legs(String from, String to) {
    return plan(from, to, "").at("/edges/0/node/legs");
  }

  JsonNode recheck(JsonNode legs) {
    return recheck(legs, "");
  }

  JsonNode recheck(JsonNode legs, String moreArguments) {
    String ids = stream(legs).map(leg -> leg.get("id").toString()).toList().toString();
    return data(tryRecheck(ids + " " + moreArguments)).path("recheckJourney");
  }

  JsonNode tryRecheck(String arguments) {
    return planner.graphql(
        "{ recheckJourney(legIds: %s) { broken transferProbability legs { %s } alternative { legs { %2$s } } } }"
            .formatted(arguments, LEG));
  }

  /** Such as {@code "feeder 08:00-08:12, first 08:15-08:25"}. */
  static String rides(JsonNode legs) {
    return stream(legs)
        .filter(leg -> leg.hasNonNull("trip"))
        .map(leg -> tripOf(leg) + " " + clock(leg.get("start")) + "-" + clock(leg.get("end")))
        .collect(Collectors.joining(", "));
  }

  static List<String> itineraries(JsonNode plan) {
    return stream(plan.path("edges")).map(edge -> rides(edge.at("/node/legs"))).toList();
  }

  /** The last leg's level and basis, or "none". */
  static String verdict(JsonNode legs) {
    JsonNode risk = risk(legs);
    return risk.isObject() ? risk.get("level").asText() + " " + risk.get("basis").asText() : "none";
  }

  static JsonNode risk(JsonNode legs) {
    return legs.path(legs.size() - 1).path("transferRisk");
  }

  static String tripOf(JsonNode leg) {
    return leg.at("/trip/gtfsId").asText().replace("city:", "");
  }

  static JsonNode data(JsonNode answer) {
    assertThat(answer.toString(), answer.has("errors"), is(false));
    return answer.get("data");
  }

  static Stream<JsonNode> stream(JsonNode array) {
    return StreamSupport.stream(array.spliterator(), false);
  }

  private static String clock(JsonNode time) {
    return time.at("/estimated/time").asText(time.get("scheduledTime").asText()).substring(11, 16);
  }
}
