package org.otparrivals.it;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.both;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThanOrEqualTo;
import static org.hamcrest.Matchers.not;
import static org.otparrivals.it.RiderApp.data;
import static org.otparrivals.it.RiderApp.stream;
import static org.otparrivals.testing.TestNetwork.at;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.otparrivals.forecast.TripForecast;

/**
 * Asks with the fields that otp-ui and Digitransit read, of a safe and a risky way onto one bus.
 */
class RiderClientsTest {
  /** Relay adds {@code id} to every selection of a type that has one. */
  private static final String DIGITRANSIT =
      """
      { planConnection(
          origin: { location: { stopLocation: { stopLocationId: "city:UA" } } }
          destination: { location: { stopLocation: { stopLocationId: "city:UZ" } } }
          dateTime: { earliestDeparture: "2026-03-03T07:55:00+01:00" } searchWindow: "PT1H" locale: "fi"
        ) { edges { node { legs {
          legId: id route { alerts { ...alert } }
          from { stop { id gtfsId alerts { ...alert } } } to { stop { id alerts { ...alert } } }
      } } } } }
      fragment alert on Alert {
        alertSeverityLevel effectiveStartDate effectiveEndDate alertHeaderText alertDescriptionText
        entities { __typename ... on Stop { gtfsId } }
      }
      """;

  private static final String OTP_UI =
      """
      { plan(fromPlace: "city:UA", toPlace: "city:UZ", date: "2026-03-03", time: "07:55", locale: "en",
             searchWindow: 3600) {
        itineraries { legs { alerts { alertDescriptionText alertHeaderText alertUrl effectiveStartDate id } } }
      } }
      """;

  @TempDir static Path directory;
  private ScriptedPlanner planner;

  @BeforeEach
  void showALateFeeder() throws IOException, InterruptedException {
    planner = ScriptedPlanner.shared(directory);
    showLastFeeder(50);
  }

  @Test
  void digitransitFindsTheWarningAtTheBoardingStopOfThatItineraryOnly() {
    JsonNode faultsBefore = planner.status().get("faults");
    JsonNode edges = ask(DIGITRANSIT).at("/planConnection/edges");
    JsonNode safe = edges.at("/0/node");
    JsonNode risky = edges.at("/1/node");
    JsonNode alert = risky.at("/legs/1/from/stop/alerts/0");

    assertThat(safe.findValues("alertHeaderText").size(), is(0));
    assertThat(
        risky.findValuesAsText("alertHeaderText"), contains("Tiukka vaihto pysäkillä Stop UX"));
    assertThat(alert.get("alertSeverityLevel").asText(), is("WARNING"));
    assertThat(alert.get("effectiveStartDate").asLong(), lessThanOrEqualTo(at("08:13")));
    assertThat(alert.get("effectiveEndDate").asLong(), greaterThan(at("08:13")));
    assertThat(
        stream(alert.get("entities")).map(JsonNode::toString).toList(),
        hasItem("{\"__typename\":\"Stop\",\"gtfsId\":\"city:UX\"}"));
    assertThat(ask("{ stop(id: \"city:UX\") { alerts { id } } }").at("/stop/alerts").size(), is(0));
    assertThat(planner.status().get("faults"), is(faultsBefore));
  }

  @Test
  void aCacheThatMergesObjectsByIdKeepsTheWarnedStopApart() {
    JsonNode edges = ask(DIGITRANSIT).at("/planConnection/edges");
    JsonNode stock = ask("{ stop(id: \"city:UX\") { id } }").at("/stop/id");
    JsonNode warned = edges.at("/1/node/legs/1/from/stop/id");

    assertThat(edges.at("/0/node/legs/1/from/stop/id"), is(stock));
    assertThat(edges.at("/1/node/legs/0/to/stop/id"), is(stock));
    assertThat(warned, not(stock));
    assertThat(ask("{ node(id: " + warned + ") { id } }").at("/node/id"), is(stock));
  }

  @Test
  void aWarnedLegRefreshedByItsIdIsJudgedAgain() {
    JsonNode edges = ask(DIGITRANSIT).at("/planConnection/edges");
    JsonNode id = edges.at("/1/node/legs/1/legId");

    assertThat(listSeverities(edges.at("/0/node/legs/1/legId")), is(List.of()));
    assertThat(listSeverities(id), contains("WARNING"));
    showLastFeeder(600);
    assertThat(listSeverities(id), contains("SEVERE"));
    planner.show(planner.late("last-in", -120), planner.late("only-out", 0));
    assertThat(listSeverities(id), is(List.of()));
  }

  @Test
  void otpUiFindsTheWarningOnTheLegDatedThisHour() {
    JsonNode itineraries = ask(OTP_UI).at("/plan/itineraries");
    JsonNode alert = itineraries.at("/1/legs/1/alerts/0");

    assertThat(itineraries.at("/0/legs/1/alerts").size(), is(0));
    assertThat(alert.get("alertHeaderText").asText(), is("Tight transfer at Stop UX"));
    assertThat(alert.get("effectiveStartDate").asLong(), is(at("07:00")));
  }

  @Test
  void aLanguageThatWeLackGetsEnglishWithItsOwnClock() {
    String byRequest = OTP_UI.replace("locale: \"en\"", "locale: \"cs\"");
    String byArgument =
        OTP_UI.replace("alertDescriptionText", "alertDescriptionText(language: \"cs\")");

    for (JsonNode answer : List.of(ask(byRequest), ask(byArgument))) {
      assertThat(
          answer.findValue("alertDescriptionText").asText(),
          both(containsString("You have")).and(containsString("at 8:13 (Wednesday).")));
    }
  }

  @Test
  void aRiskyTransferGetsAnAlertOnlyWhileAMissIsCostly() {
    TripForecast feeder = planner.late("cheap-in", 170);
    JsonNode planned = planner.app.legs("CA", "CZ");
    planner.show(feeder, planner.late("cheap-out", 0));
    JsonNode cheap = planner.app.recheck(planned).get("legs");
    planner.show(feeder, planner.late("cheap-out", 0), planner.late("cheap-later", 600));
    JsonNode costly = planner.app.recheck(planned).get("legs");

    assertThat(RiderApp.verdict(cheap), is("RISKY LIVE"));
    assertThat(cheap.at("/1/alerts").size(), is(0));
    assertThat(costly.at("/1/alerts").size(), is(1));
  }

  private void showLastFeeder(int lateSeconds) {
    planner.show(
        planner.late("early-in", 0),
        planner.lateAndErratic("last-in", lateSeconds),
        planner.late("only-out", 0));
  }

  /** The client matches the answer to its leg by the id. */
  private List<String> listSeverities(JsonNode legId) {
    JsonNode leg =
        ask("{ leg(id: " + legId + ") { legId: id alerts { alertSeverityLevel } } }").get("leg");
    assertThat(leg.get("legId"), is(legId));
    return leg.findValuesAsText("alertSeverityLevel");
  }

  private JsonNode ask(String query) {
    return data(planner.client.graphql(query));
  }
}
