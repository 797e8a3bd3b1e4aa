package org.otparrivals.live;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.hasItems;
import static org.hamcrest.Matchers.is;
import static org.otparrivals.live.SourceRig.at;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.otparrivals.status.Problem;
import org.otparrivals.status.ProblemKind;

/** Dashboards and alerts are written against these keys and names. */
class StatusTest {
  @TempDir Path directory;

  @Test
  void releasedKeysAndMetersAreAllThere() throws Exception {
    try (SourceRig rig = new SourceRig(directory).start(at(0, "07:00"))) {
      rig.runFor(1200);
      assertKeys(
          rig,
          "",
          "feedId source state now problems ageSeconds vehicles trips withdrawals bundle matchRate dropped blend models accuracy endpoints cycles history retraining");
      assertKeys(rig, "/models/0", "name share lastSeconds failures shed problem");
      assertKeys(rig, "/accuracy", "since predictors");
      assertKeys(
          rig,
          "/accuracy/predictors/carry",
          "events maeSeconds biasSeconds answeredPercent coverage90Percent");
      assertKeys(
          rig,
          "/endpoints/vehiclePositions",
          "server polls failures failuresByReason lastSuccess problem");
      assertKeys(rig, "/cycles", "count overruns lastSeconds");
      assertKeys(rig, "/history", "writtenVisits waitingVisits lostVisits");
      assertKeys(rig, "/retraining", "enabled running next");
      assertThat(rig.status("/state").asText(), is("forecasting"));
      assertThat(rig.status("/now").asText(), is("2025-03-03T06:20:00Z"));
      assertThat(rig.status("/bundle").isNull(), is(true));
      for (String name :
          words(
              "problems feed.age.seconds match.rate vehicles trips cycle.seconds cycles cycle.overruns error.seconds coverage.percent fallbacks withdrawn withdrawals poll.failures history.lost.visits")) {
        SourceRig.await(() -> rig.meters.find("arrivals." + name).tag("feed", "f").meter() != null);
      }
    }
  }

  @Test
  void problemHasAKindForProgramsAndARemedyForPeople() throws Exception {
    try (SourceRig rig = new SourceRig(directory)) {
      rig.feed = _ -> "<html>".getBytes(StandardCharsets.UTF_8);
      rig.start(at(0, "02:00"));
      assertThat(
          rig.source.readStatus().problems().stream().map(Problem::type).toList(),
          contains(ProblemKind.ENDPOINT));
      assertKeys(rig, "/problems/0", "kind message since title remedy");
      assertThat(rig.status("/problems/0/kind").asText(), is("vehiclePositions"));
      assertThat(rig.status("/ageSeconds").isNull(), is(true));
    }
  }

  private static void assertKeys(SourceRig rig, String pointer, String keys) {
    assertThat(
        rig.status(pointer).propertyStream().map(Map.Entry::getKey).toList(),
        hasItems(words(keys)));
  }

  private static String[] words(String text) {
    return text.split(" ", -1);
  }
}
