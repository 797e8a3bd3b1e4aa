package org.otparrivals.it;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.otparrivals.it.RiderApp.itineraries;
import static org.otparrivals.it.RiderApp.rides;
import static org.otparrivals.it.RiderApp.risk;
import static org.otparrivals.it.RiderApp.verdict;
import static org.otparrivals.testing.TestNetwork.at;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.otparrivals.day.DayTypes;
import org.otparrivals.forecast.Forecast;
import org.otparrivals.forecast.TripForecast;
import org.otparrivals.simulation.DrivenTrip;
import org.otparrivals.testing.TestNetwork;
import org.otparrivals.transfer.DelayHistory;

/** Each kind of transfer through real OTP, on forecasts with known distributions. */
class TransferRiskTest {
  @TempDir static Path directory;
  private ScriptedPlanner planner;
  private RiderApp app;

  @BeforeEach
  void reset() throws IOException, InterruptedException {
    planner = ScriptedPlanner.shared(directory);
    app = planner.app;
  }

  @Test
  void aTightTransferGetsItsChanceTheNextDepartureAndTheTimeLost() {
    planner.show(planner.late("feeder", 170), planner.late("first", 0), planner.late("onward", 0));
    JsonNode itinerary = app.plan("A", "Q", "").at("/edges/0/node");
    JsonNode onto = itinerary.at("/legs/1/transferRisk");

    assertThat(
        rides(itinerary.get("legs")),
        is("feeder 08:02-08:12, first 08:15-08:25, onward 08:30-08:35"));
    // A slack of 130 s is 1.55 standard deviations of the difference of two such times.
    assertThat(onto.get("probability").asDouble(), closeTo(0.94, 0.015));
    assertThat(onto.get("slackSeconds").asInt(), is(130));
    assertThat(RiderApp.tripOf(onto.get("nextDeparture")), is("second"));
    assertThat("the miss also costs the 08:30", onto.get("secondsLostIfMissed").asInt(), is(1800));
    assertThat(
        itinerary.get("transferProbability").asDouble(),
        closeTo(
            onto.get("probability").asDouble()
                * itinerary.at("/legs/2/transferRisk/probability").asDouble(),
            0.001));
    assertThat(
        itinerary.at("/legs/0/arrivalInterval/earliest").asText(), is("2026-03-03T08:11:11+01:00"));
    assertThat(
        itinerary.at("/legs/0/arrivalInterval/latest").asText(), is("2026-03-03T08:14:29+01:00"));
  }

  @Test
  void aRiskyTransferIsAnAlertInTheRequestsLanguageWithAStableId() {
    JsonNode planned = app.legs("A", "Z");
    planner.show(planner.late("feeder", 290), planner.late("first", 0));
    JsonNode alert = app.recheck(planned).at("/legs/1/alerts/0");
    planner.show(planner.late("feeder", 250), planner.late("first", 0));

    assertThat(
        alert.get("alertDescriptionText").asText().replace('\u202f', ' '),
        is(
            "You have about an even chance of catching the 2 at Stop X, leaving at 8:15 AM. The next departure is the 2 at 8:30 AM."));
    assertThat(app.recheck(planned).at("/legs/1/alerts/0/id"), is(alert.get("id")));
    assertThat(headerIn("de-CH", planned), is("Knapper Umstieg: Stop X"));
    assertThat(headerIn("fr", planned), is("Correspondance serrée à l’arrêt Stop X"));
    assertThat(
        headerIn("da", planned),
        org.hamcrest.Matchers.matchesPattern("Stramt skift ved Stop X \\(7\\d %\\)"));
    assertThat(headerIn("ja", planned), is("Tight transfer at Stop X"));
    assertThat(planner.client.graphql("{ alerts { id } }").at("/data/alerts").size(), is(0));
  }

  @Test
  void transmodelHasTheSameFieldsAndTheAlertAsASituation() {
    planner.show(planner.late("minimum-in", 30), planner.late("minimum-out", 0));
    JsonNode pattern =
        RiderApp.data(
                planner.client.transmodel(
                    """
                    { trip(from: { place: "city:MA" }, to: { place: "city:MZ" }, dateTime: "2026-03-03T07:55:00+01:00",
                           transferSlack: 0) {
                        tripPatterns { transferProbability legs {
                          id arrivalInterval { median } transferRisk { level slackSeconds } situations { summary { value language } }
                    } } } }
                    """))
            .at("/trip/tripPatterns/0");
    String recheck =
        "{ recheckJourney(legIds: [%s, %s]) { transferProbability } }"
            .formatted(pattern.at("/legs/0/id"), pattern.at("/legs/1/id"));

    assertThat(
        pattern.at("/legs/1/transferRisk").toString(),
        is("{\"level\":\"RISKY\",\"slackSeconds\":30}"));
    assertThat(
        pattern.at("/legs/0/arrivalInterval/median").asText(), is("2026-03-03T08:10:30+01:00"));
    assertThat(
        pattern.at("/legs/1/situations/0/summary").toString(), containsString("Knapper Umstieg"));
    assertThat(
        planner.client.transmodel(recheck).at("/data/recheckJourney/transferProbability"),
        is(pattern.get("transferProbability")));
  }

  @Test
  void aGuaranteedTransferIsSafeUntilTheConnectionIsSeenToLeave() {
    JsonNode planned = app.legs("GA", "GZ");
    planner.show(planner.late("promised-in", 600), planner.late("promised-out", 0));
    assertThat(verdict(app.recheck(planned).get("legs")), is("SAFE GUARANTEED"));

    planner.show(
        planner.forecast("promised-in", 600, at("08:14")),
        planner.forecast("promised-out", 0, at("08:14")));
    assertThat(verdict(app.recheck(planned).get("legs")), is("UNREACHABLE LIVE"));
  }

  @Test
  void aTimedTransferWaitsForTheLongestHoldAndNoLonger() {
    JsonNode planned = app.legs("TA", "TZ");
    planner.show(planner.late("timed-in", 200), planner.late("timed-out", 0));
    assertThat(verdict(app.recheck(planned).get("legs")), is("SAFE LIVE"));

    planner.show(planner.late("timed-in", 600), planner.late("timed-out", 0));
    assertThat(verdict(app.recheck(planned).get("legs")), is("UNREACHABLE LIVE"));
  }

  @Test
  void stayingSeatedIsCertainHoweverLateTheVehicleIs() {
    JsonNode planned = app.legs("SA", "SZ");
    planner.show(planner.late("seated-in", 900));
    JsonNode legs = app.recheck(planned).get("legs");

    assertThat(verdict(planned), is("SAFE STAY_SEATED"));
    assertThat(verdict(legs), is("SAFE STAY_SEATED"));
    assertThat(legs.at("/1/interlineWithPreviousLeg").asBoolean(), is(true));
  }

  @Test
  void aCancelledConnectionIsZeroWithAnAlternativeAndComesBackWhenTheCancellationGoes() {
    JsonNode planned = app.legs("A", "Z");
    planner.show(
        new Forecast(
            ScriptedPlanner.NOW, List.of(planner.late("feeder", 0)), Set.of(planner.run("first"))));
    JsonNode check = app.recheck(planned);

    assertThat(verdict(check.get("legs")), is("UNREACHABLE CANCELLED"));
    assertThat(check.get("transferProbability").asDouble(), is(0.0));
    assertThat(rides(check.at("/alternative/legs")), is("second 08:30-08:40"));
    assertThat(rides(app.legs("A", "Z")), is("feeder 08:00-08:10, second 08:30-08:40"));

    planner.show(planner.late("feeder", 0));
    assertThat(rides(app.legs("A", "Z")), is("feeder 08:00-08:10, first 08:15-08:25"));
  }

  @Test
  void theWalkFollowsTheRidersSpeedAndWheelchairAndMeasuredTimes() {
    planner.show(
        Stream.of("walk-in", "walk-out", "measured-in", "measured-out")
            .map(id -> planner.late(id, 0))
            .toArray(TripForecast[]::new));
    JsonNode planned = app.legs("WA", "WZ");
    JsonNode hurried =
        app.plan("WA", "WZ", "preferences: { street: { walk: { speed: 2.0 } } }")
            .at("/edges/0/node/legs");

    // 133 m at 1.33 m/s, out of five minutes.
    assertThat(slack(planned), closeTo(200, 2));
    assertThat(slack(app.recheck(planned).get("legs")), is(slack(planned)));
    assertThat(slack(hurried), closeTo(233, 2));
    assertThat(slack(app.recheck(planned, "walkSpeed: 0.5").get("legs")), closeTo(34, 2));
    assertThat(
        slack(app.recheck(planned, "wheelchair: true").get("legs")), is(slack(planned) - 30));
    assertThat(slack(app.legs("KA", "KZ")), is(100.0));
  }

  @Test
  void tomorrowIsJudgedByHistoryAndWithoutAnyBasisNotAtAll() {
    LocalDate tomorrow = TestNetwork.DAY.plusDays(1);
    JsonNode unknown = app.planOn(tomorrow, "A", "Z", "").at("/edges/0/node");
    useAHistoryOfLateFeeders();
    JsonNode legs = app.planOn(tomorrow, "A", "Z", "").at("/edges/0/node/legs");

    assertThat(verdict(unknown.get("legs")), is("none"));
    assertThat(unknown.get("transferProbability").isNull(), is(true));
    assertThat(unknown.at("/legs/0/arrivalInterval").isNull(), is(true));
    assertThat(verdict(legs), is("RISKY FEEDER_ONLY"));
    assertThat(
        "late by over 5 minutes on half the days",
        risk(legs).get("probability").asDouble(),
        closeTo(0.52, 0.03));
    assertThat(legs.at("/0/arrivalInterval/basis").asText(), is("HISTORY"));
  }

  @Test
  void aTransferThatIsLongOverIsNotJudgedByHistory() {
    JsonNode planned = app.legs("A", "Z");
    useAHistoryOfLateFeeders();
    planner.show(planner.forecast("third", 0, at("08:50")));

    JsonNode check = app.recheck(planned);

    assertThat(verdict(check.get("legs")), is("none"));
    assertThat(check.at("/legs/0/arrivalInterval").isNull(), is(true));
    assertThat(check.get("alternative").isNull(), is(true));
  }

  @Test
  void aBadLegIdGetsAnErrorThatSaysWhatIsWrong() {
    String id = app.legs("A", "Z").at("/0/id").toString();
    String lastWeek =
        app.planOn(TestNetwork.DAY.minusDays(7), "A", "Z", "")
            .at("/edges/0/node/legs/0/id")
            .toString();
    String bytes =
        new String(
            java.util.Base64.getUrlDecoder().decode(id.replace("\"", "")),
            StandardCharsets.ISO_8859_1);
    String renamed =
        java.util.Base64.getUrlEncoder()
            .encodeToString(
                bytes.replace("feeder", "former").getBytes(StandardCharsets.ISO_8859_1));

    assertThat(
        errorOf("[" + id + ", \"100% wrong\"]"),
        is("legIds[1] is malformed: it is not the id of a leg."));
    assertThat(errorOf("[" + id.substring(0, 41) + "\"]"), containsString("malformed"));
    assertThat(
        errorOf("[\"" + renamed + "\"]"),
        is("legIds[0] is stale: the timetable no longer has that leg."));
    assertThat(
        errorOf("[" + lastWeek + "]"), containsString("stale: that leg ended more than a day ago"));
    assertThat(errorOf("[null]"), containsString("at least one"));
    assertThat(errorOf(Collections.nCopies(33, id).toString()), containsString("at most 32"));
    assertThat(errorOf("[" + id + "] walkSpeed: 0"), containsString("walkSpeed"));
    String many =
        IntStream.range(0, 21)
            .mapToObj(i -> "j" + i + ": recheckJourney(legIds: [" + id + "]) { broken }")
            .collect(Collectors.joining(" ", "{", "}"));
    assertThat(
        planner.client.graphql(many).at("/errors/0/message").asText(),
        containsString("at most 20 journeys"));
  }

  @Test
  void aConnectionThatRunsOnAHeadwayGetsAnExpectedWait() {
    planner.show(planner.late("shuttle-in", 60), planner.late("shuttle", 0));
    JsonNode legs = app.legs("HA", "HZ");

    assertThat(rides(legs), containsString("shuttle-in 08:01-08:11, shuttle"));
    assertThat(verdict(legs), is("SAFE HEADWAY"));
    assertThat(risk(legs).get("expectedWaitSeconds").asInt(), is(300));
    assertThat(errorOf("[" + legs.at("/1/id") + "]"), containsString("is on a headway trip"));
  }

  @Test
  void theTimeLostCountsOnALaterRunOfALineWithAHeadway() {
    planner.show(planner.late("shuttle-feeder", 30), planner.late("shuttle-in", 0));

    JsonNode legs = app.legs("HB", "HZ");

    assertThat(rides(legs), containsString("shuttle-in 08:00-08:10, shuttle"));
    assertThat(
        "20 minutes later at the shuttle, less the router's two of slack",
        legs.at("/1/transferRisk/secondsLostIfMissed").asDouble(),
        closeTo(1080, 5));
  }

  @Test
  void rankingPutsTheDirectBusBeforeAQuickerGambleAndPagingGoesOn() {
    planner.show(planner.late("quick-in", -120), planner.late("quick-out", 0));
    assertThat(itineraries(app.plan("RA", "RZ", "")).getFirst(), containsString("quick-in"));

    planner.show(planner.lateAndErratic("quick-in", 50), planner.late("quick-out", 0));
    JsonNode page = app.plan("RA", "RZ", "");

    assertThat(
        itineraries(page),
        contains("direct 08:00-08:24", "quick-in 08:00-08:10, quick-out 08:13-08:18"));
    assertThat(
        itineraries(app.plan("RA", "RZ", "after: " + page.at("/pageInfo/endCursor"))),
        contains("direct-later 09:30-09:54"));
  }

  @Test
  void rankingFindsTheEarlierFeederThatOtpLeavesOut() {
    planner.show(
        planner.late("early-in", 0),
        planner.lateAndErratic("last-in", 50),
        planner.late("only-out", 0));

    assertThat(
        itineraries(app.plan("UA", "UZ", "")),
        contains(
            "early-in 07:56-08:06, only-out 08:13-08:18",
            "last-in 08:00-08:10, only-out 08:13-08:18"));
    assertThat(
        itineraries(app.plan("UA", "UZ", "first: 1")),
        contains("early-in 07:56-08:06, only-out 08:13-08:18"));
  }

  @Test
  void holdingAdviceCoversTimedAndConfiguredConnections() {
    planner.show(
        planner.late("timed-in", 200),
        planner.late("timed-out", 0),
        planner.late("timed-later", 0),
        planner.late("feeder", 900),
        planner.late("first", 0),
        planner.late("promised-in", 0),
        planner.late("promised-out", -10));
    JsonNode connections =
        planner.client.getJson("/otp/arrivals/city/connections").get("connections");

    assertThat(
        RiderApp.stream(connections)
            .map(
                each ->
                    each.at("/connection/tripId").asText()
                        + " "
                        + each.get("advice").asText()
                        + " "
                        + each.get("lost"))
            .toList(),
        contains("promised-out GO false", "timed-out HOLD false", "first GO true"));
    // 20 s behind, and 1.28 standard deviations of the difference to reach 90%.
    assertThat(connections.at("/1/holdSeconds").asDouble(), closeTo(127, 8));
  }

  /** From on time to almost ten minutes late. */
  private void useAHistoryOfLateFeeders() {
    DelayHistory history = new DelayHistory(planner.source.timetable(), DayTypes.WEEKDAYS);
    for (int minutes = 0; minutes < 20; minutes++) {
      double[] times =
          IntStream.range(0, 4).mapToDouble(planner.run("feeder")::scheduledArrival).toArray();
      double delay = 30.0 * minutes;
      double[] late = Arrays.stream(times).map(time -> time + delay).toArray();
      new DrivenTrip(planner.run("feeder"), "bus", 0, late, late)
          .listVisits()
          .forEach(history::learn);
    }
    planner.source.use(history.table());
  }

  private static double slack(JsonNode legs) {
    return risk(legs).get("slackSeconds").asDouble();
  }

  private String errorOf(String arguments) {
    return app.tryRecheck(arguments).at("/errors/0/message").asText();
  }

  private String headerIn(String language, JsonNode legs) {
    String query =
        "{ recheckJourney(legIds: [%s, %s]) { legs { alerts { alertHeaderText } } } }"
            .formatted(legs.at("/0/id"), legs.at("/1/id"));
    return planner
        .client
        .graphql(query, "Accept-Language", language)
        .at("/data/recheckJourney/legs/1/alerts/0/alertHeaderText")
        .asText();
  }
}
