package org.otparrivals.it;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.is;
import static org.otparrivals.it.RiderApp.itineraries;
import static org.otparrivals.it.RiderApp.rides;
import static org.otparrivals.it.RiderApp.verdict;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Settings that change what the planner shows. */
class PlannerSettingsTest {
  @TempDir Path directory;

  @Test
  void shadowModeChangesNoItineraryButAnswersOurOwnFields()
      throws IOException, InterruptedException {
    var planner =
        new ScriptedPlanner(
            directory, "\"mode\": \"shadow\", \"transfers\": { \"ranking\": \"drop-risky\" }");
    planner.show(planner.late("quick-in", 600), planner.late("quick-out", 0));
    JsonNode plan = planner.app.plan("RA", "RZ", "");
    JsonNode legs = plan.at("/edges/0/node/legs");

    assertThat(
        itineraries(plan),
        contains("quick-in 08:00-08:10, quick-out 08:13-08:18", "direct 08:00-08:24"));
    assertThat(legs.at("/0/realTime").asBoolean(), is(false));
    assertThat(legs.at("/1/alerts").size(), is(0));
    assertThat(verdict(legs), is("UNREACHABLE LIVE"));
    assertThat(planner.status().get("mode").asText(), is("shadow"));
  }

  @Test
  void droppingRiskyItinerariesNeverLeavesNothingAndTheOperatorsRoutesCanBeOff()
      throws IOException, InterruptedException {
    var planner =
        new ScriptedPlanner(
            directory,
            """
            "transfers": { "ranking": "drop-risky", "minProbability": 0.99, "safeFrom": 0.99, "alerts": false },
            "operator": { "enabled": false }
            """);
    planner.show(
        planner.late("quick-in", 50),
        planner.late("quick-out", 0),
        planner.late("feeder", 170),
        planner.late("first", 0),
        planner.late("walk-in", 50),
        planner.late("walk-out", 0));
    JsonNode only = planner.app.legs("WA", "WZ");

    assertThat(itineraries(planner.app.plan("RA", "RZ", "")), contains("direct 08:00-08:24"));
    assertThat(
        itineraries(planner.app.plan("A", "Z", "")),
        contains("feeder 08:02-08:12, second 08:30-08:40"));
    assertThat(
        "though nothing is known of the second transfer",
        itineraries(planner.app.plan("A", "Q", "")),
        contains("feeder 08:02-08:12, second 08:30-08:40, late-onward 09:00-09:05"));
    assertThat(rides(only), is("walk-in 08:00-08:10, walk-out 08:15-08:20"));
    assertThat(verdict(only), is("RISKY LIVE"));
    assertThat(only.at("/2/alerts").toString(), is("[]"));
    assertThat(planner.client.get("/otp/arrivals/status").statusCode(), is(404));
    assertThat(planner.client.get("/otp/arrivals/city/connections").statusCode(), is(404));
    assertThat(planner.client.get("/otp/arrivals/city/trip-updates.pb").statusCode(), is(200));
  }
}
