package org.otparrivals.it;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.everyItem;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.hasItems;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThanOrEqualTo;
import static org.hamcrest.Matchers.startsWith;
import static org.otparrivals.it.RiderApp.rides;
import static org.otparrivals.it.RiderApp.risk;
import static org.otparrivals.it.RiderApp.tripOf;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.otparrivals.forecast.TripForecast;

/** What a request asks of OTP still holds with our ranking and our fields. */
class PlannerContractTest {
  private static final String PAGE =
      """
      { planConnection(
          origin: { location: { stopLocation: { stopLocationId: "city:PA" } } }
          destination: { location: { stopLocation: { stopLocationId: "city:PZ" } } }
          dateTime: { %s } searchWindow: "PT1H" %s
        ) { pageInfo { startCursor endCursor } edges { node { legs {
          trip { gtfsId } start { scheduledTime } end { scheduledTime }
      } } } } }
      """;

  @TempDir static Path directory;
  private ScriptedPlanner planner;
  private RiderApp app;

  @BeforeEach
  void reset() throws IOException, InterruptedException {
    planner = ScriptedPlanner.shared(directory);
    app = planner.app;
  }

  @Test
  void pagingShowsEachOfOtpsItinerariesOnceWhateverThePageSizeAndDirection() {
    planner.show(
        Stream.of("1", "2", "3")
            .flatMap(
                n ->
                    Stream.of(
                        planner.late("safe-in" + n, 0),
                        planner.lateAndErratic("tight-in" + n, 50),
                        planner.late("paged-out" + n, 0)))
            .toArray(TripForecast[]::new));
    for (boolean forward : List.of(true, false)) {
      for (int size = 1; size <= 4; size++) {
        planner.otp.answerAsStockOtp(true);
        List<String> stock;
        try {
          stock = listAllPages(size, forward);
        } finally {
          planner.otp.answerAsStockOtp(false);
        }
        List<String> ours = listAllPages(size, forward);
        String what = "pages of " + size + (forward ? " forward" : " back");

        assertThat(what, stock, hasSize(6));
        assertThat(what, ours, hasItems(stock.toArray(String[]::new)));
        assertThat(what, ours, hasSize(Set.copyOf(ours).size()));
        if (forward) {
          assertThat(what + " has safer ones", ours, hasSize(greaterThan(stock.size())));
        }
      }
    }
  }

  @Test
  void theWaitAtAViaStopIsNoTimeToSpare() {
    planner.show(
        Stream.of("feeder", "second", "walk-in", "walk-out")
            .map(id -> planner.late(id, 0))
            .toArray(TripForecast[]::new));
    JsonNode legs = legsVia("A", "Z", "X", "PT17M");

    assertThat(rides(legs), is("feeder 08:00-08:10, second 08:30-08:40"));
    assertThat(risk(legs).get("slackSeconds").asInt(), is(180));
    for (String stop : List.of("WX", "WX'")) {
      assertThat(
          "five minutes, less the wait and a walk of 100 s, via " + stop,
          risk(legsVia("WA", "WZ", stop, "PT1M")).get("slackSeconds").asDouble(),
          closeTo(140, 2));
    }
  }

  @Test
  void theNextDepartureIsOfAModeThatTheRequestAllows() {
    planner.show(planner.late("modes-in", 0), planner.late("modes-out", 0));
    JsonNode byBus =
        app.plan("NA", "NZ", "modes: { transit: { transit: [ { mode: BUS } ] } }")
            .at("/edges/0/node/legs");

    assertThat(tripOf(risk(app.legs("NA", "NZ")).get("nextDeparture")), is("train"));
    assertThat(tripOf(risk(byBus).get("nextDeparture")), is("modes-later"));
  }

  @Test
  void theSaferSearchTriesOtherRoutesAtTheStopsButOnlyOfAllowedModes() {
    planner.show(
        planner.late("early-train", 0),
        planner.lateAndErratic("modes-in", 50),
        planner.late("modes-out", 0));
    String byBus = "modes: { transit: { transit: [ { mode: BUS } ] } }";

    assertThat(
        RiderApp.itineraries(app.plan("NA", "NZ", "")).getFirst(),
        is("early-train 07:56-08:06, modes-out 08:13-08:18"));
    assertThat(
        RiderApp.itineraries(app.plan("NA", "NZ", byBus)), everyItem(startsWith("modes-in")));
    assertThat(RiderApp.itineraries(app.plan("NA", "NZ", byBus)), hasSize(greaterThan(0)));
  }

  @Test
  void aForbiddenTransferSaysSoAndOffersNoOtherForbiddenOne() {
    String ids =
        "[%s, %s]".formatted(app.legs("FA", "FX").at("/0/id"), app.legs("FX", "FZ").at("/0/id"));
    JsonNode legs = RiderApp.data(app.tryRecheck(ids)).at("/recheckJourney/legs");

    assertThat(
        legs.at("/1/alerts/0/alertDescriptionText").asText(), containsString("does not allow"));
    assertThat(risk(legs).get("nextDeparture").isNull(), is(true));
  }

  private JsonNode legsVia(String from, String to, String stop, String wait) {
    String via = "via: [ { visit: { stopLocationIds: [\"city:%s\"], minimumWaitTime: \"%s\" } } ]";
    return app.plan(from, to, via.formatted(stop, wait)).at("/edges/0/node/legs");
  }

  /** Until two pages in a row have nothing of the day. */
  private List<String> listAllPages(int size, boolean forward) {
    String time =
        forward
            ? "earliestDeparture: \"2026-03-03T07:55:00+01:00\""
            : "latestArrival: \"2026-03-03T09:20:00+01:00\"";
    List<String> all = new ArrayList<>();
    String paging = "first: " + size;
    for (int pages = 0, empty = 0; empty < 2; pages++) {
      assertThat("paging gets on", pages, lessThanOrEqualTo(15));
      JsonNode page =
          RiderApp.data(planner.client.graphql(PAGE.formatted(time, paging))).get("planConnection");
      List<String> shown = RiderApp.itineraries(page);
      assertThat(shown, hasSize(lessThanOrEqualTo(size)));
      all.addAll(shown);
      empty = shown.isEmpty() ? empty + 1 : 0;
      paging =
          forward
              ? "first: " + size + " after: " + page.at("/pageInfo/endCursor")
              : "last: " + size + " before: " + page.at("/pageInfo/startCursor");
    }
    return all;
  }
}
