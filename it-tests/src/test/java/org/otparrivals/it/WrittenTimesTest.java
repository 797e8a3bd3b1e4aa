package org.otparrivals.it;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.otparrivals.it.RiderApp.itineraries;
import static org.otparrivals.it.RiderApp.rides;
import static org.otparrivals.it.RiderApp.verdict;
import static org.otparrivals.testing.TestNetwork.at;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.otparrivals.gtfs.GtfsLoader;
import org.otparrivals.timetable.Timetable;

/** What of a forecast reaches real OTP's timetable, and what happens when something is wrong. */
class WrittenTimesTest {
  @TempDir static Path directory;
  private ScriptedPlanner planner;
  private RiderApp app;

  @BeforeEach
  void reset() throws IOException, InterruptedException {
    planner = ScriptedPlanner.shared(directory);
    app = planner.app;
  }

  @Test
  void aSkippedStopIsZeroAndClosedToTheRouterUntilItIsServedAgain() {
    JsonNode planned = app.legs("A", "Y");
    planner.show(planner.late("feeder", 0), planner.late("first", 60, 0));
    assertThat(verdict(app.recheck(planned).get("legs")), is("UNREACHABLE CANCELLED"));
    assertThat(rides(app.legs("X", "Z")), is("second 08:30-08:40"));
    assertThat(rides(app.legs("Y", "Z")), is("first 08:21-08:26"));

    planner.show(planner.late("first", 120, 1));
    assertThat(rides(app.legs("X", "Z")), is("first 08:17-08:27"));
    assertThat(rides(app.legs("Y", "Z")), is("second 08:35-08:40"));

    planner.show();
    assertThat(
        itineraries(app.plan("Y", "Z", "")),
        contains("first 08:20-08:25", "second 08:35-08:40", "third 08:50-08:55"));
  }

  @Test
  void aRiderOnBoardWhoseStopIsSkippedIsSentOnFromTheNextStopAndNotFromTheFirst() {
    JsonNode planned = app.legs("X", "Z");
    planner.show(planner.forecast("first", 0, at("08:17"), 2));

    JsonNode check = app.recheck(planned);

    assertThat(check.get("broken").asBoolean(), is(true));
    assertThat(rides(check.at("/alternative/legs")), is("second 08:35-08:40"));
  }

  @Test
  void aFeederThatHasFinishedLateStillCountsAsLate() {
    JsonNode planned = app.legs("RA", "RZ");
    planner.show(
        planner.forecast("quick-in", 400, at("08:16")),
        planner.forecast("quick-out", 0, at("08:16")));
    planner.show(planner.forecast("direct", 0, at("08:20")));

    assertThat(
        rides(app.recheck(planned).get("legs")), is("quick-in 08:06-08:16, quick-out 08:13-08:18"));
    assertThat(verdict(app.recheck(planned).get("legs")), is("UNREACHABLE LIVE"));
  }

  @Test
  void onlyTripsWhoseTimesChangedAreWritten() {
    planner.show(planner.late("feeder", 60), planner.late("first", 0), planner.late("second", 0));
    planner.show(planner.late("feeder", 60), planner.late("first", 5), planner.late("second", 0));
    JsonNode status = planner.status().at("/feeds/0/planner");

    assertThat(status.get("tripsWithOurTimes").asInt(), is(3));
    assertThat(status.get("tripsChanged").asInt(), is(1));
  }

  @Test
  void anExceptionInOurCodeLeavesThePlanWholeAndShowsInTheStatus() {
    planner.show(planner.late("feeder", 170), planner.late("first", 0));
    planner.failing = true;
    JsonNode legs = app.legs("A", "Z");

    assertThat(rides(legs), is("feeder 08:02-08:12, first 08:15-08:25"));
    assertThat(verdict(legs), is("none"));
    assertThat(planner.status().at("/faults/ranking/count").asInt(), greaterThan(0));
    assertThat(
        planner.status().at("/faults/Leg.transferRisk/last").asText(),
        is("java.lang.IllegalStateException"));
  }

  @Test
  void aGtfsThatDisagreesWithTheGraphIsReportedAndItsTripsKeepTheirTimes(@TempDir Path other)
      throws IOException {
    Junctions.writeGtfs(other);
    Path calls = other.resolve("stop_times.txt");
    Files.writeString(
        calls,
        Files.readString(calls)
            .replace("feeder,4,E,08:15:00,08:15:00", "feeder,4,E,08:19:00,08:19:00")
            .replace("third,2,Y", "third,2,E"));
    Timetable built = planner.source.timetable();
    planner.source.use(GtfsLoader.load(other));
    try {
      planner.show(planner.late("feeder", 120), planner.late("first", 120));

      assertThat(rides(app.legs("A", "Z")), is("feeder 08:00-08:10, first 08:17-08:27"));
      assertThat(
          RiderApp.stream(planner.status().at("/feeds/0/planner/graph/problems"))
              .map(JsonNode::asText)
              .toList(),
          contains(
              "1 trips: other stops in the graph, e.g. trip third",
              "1 trips: other times in the graph, e.g. trip feeder"));
    } finally {
      planner.source.use(built);
    }
  }
}
