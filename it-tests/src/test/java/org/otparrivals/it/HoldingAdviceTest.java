package org.otparrivals.it;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.stringContainsInOrder;
import static org.otparrivals.it.RiderApp.stream;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One departure with a late, a later and a hopeless feeder, on the route and on the page. */
class HoldingAdviceTest {
  @TempDir static Path directory;
  private ScriptedPlanner planner;

  @BeforeEach
  void showThreeFeeders() throws IOException, InterruptedException {
    planner = ScriptedPlanner.shared(directory);
    planner.show(
        planner.late("timed-in", 150),
        planner.late("timed-too", 200),
        planner.late("timed-hopeless", 900),
        planner.late("timed-out", 0));
  }

  @Test
  void theDepartureGetsOneAdviceWhichEachOfItsConnectionsRepeats() {
    JsonNode answer = planner.client.getJson("/otp/arrivals/city/connections");
    JsonNode departure = answer.at("/departures/0");
    int hold = departure.get("holdSeconds").asInt();

    assertThat(answer.get("departures").size(), is(1));
    assertThat(
        stream(departure.get("feeders"))
            .map(each -> each.at("/feeder/tripId").asText() + " " + each.get("lost"))
            .toList(),
        contains("timed-in false", "timed-too false", "timed-hopeless true"));
    assertThat(hold, is(departure.at("/feeders/1/neededSeconds").asInt()));
    assertThat(hold, greaterThan(departure.at("/feeders/0/neededSeconds").asInt()));
    assertThat(
        stream(answer.get("connections"))
            .map(each -> each.get("advice").asText() + " " + each.get("holdSeconds"))
            .toList(),
        contains("HOLD " + hold, "HOLD " + hold, "HOLD " + hold));
  }

  @Test
  void thePageHasOneRowForItThatListsTheFeeders() throws IOException {
    try (Browser browser = new Browser()) {
      for (int width : new int[] {1280, 390}) {
        browser.open(planner.otp.url("/otp/arrivals/"), width, 700);
        browser.awaitText("#connection-list", "Hold bus-timed-out up to 2 min");

        assertThat(browser.count("#connection-list tbody tr"), is(1L));
        assertThat(
            browser.text("#connection-list tbody tr"),
            stringContainsInOrder("T2", "08:13", "Stop TX", "Hold", "T1", "T3", "T4", "too late"));
        browser.run("document.getElementById('connections').scrollIntoView()");
        browser.saveScreenshot("holding-" + width + ".png");
      }
      assertThat(browser.listErrors(), empty());
    }
  }
}
