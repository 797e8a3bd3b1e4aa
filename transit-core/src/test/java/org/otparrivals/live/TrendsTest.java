package org.otparrivals.live;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.anEmptyMap;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.hamcrest.Matchers.startsWith;
import static org.otparrivals.live.SourceRig.at;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.otparrivals.trend.Measure;
import org.otparrivals.trend.Trends;

@Tag("slow")
class TrendsTest {
  @TempDir Path directory;
  private SourceRig rig;

  @BeforeEach
  void prepare() throws IOException {
    rig = new SourceRig(directory);
    rig.feedSettings = "connections: [ { fromStop: \"s3-3\", toStop: \"s3-3\" } ]";
  }

  @AfterEach
  void stop() {
    rig.close();
  }

  @Test
  void morningInShadowModeEndsInAVerdictThatARestartNeitherLosesNorCountsTwice() throws Exception {
    rig.settings = "mode: \"shadow\"";
    rig.start(at(0, "06:30")).runFor(1800);
    assertThat(rig.status("/verdicts/0/result").asText(), is("too-early"));
    rig.runFor(9000);
    assertThat(rig.status("/verdicts/0/text").asText(), startsWith("Better than carrying"));
    assertThat(rig.status("/verdicts").size(), is(1));
    assertThat(sum(Measure.COVERAGE).mean(), greaterThan(0.98));
    assertThat(sum(Measure.FEED_AGE).mean(), lessThan(15.0));
    assertThat(sum(Measure.TRANSFERS_KEPT).count(), greaterThan(50L));
    Trends.Sum errors = sum(Measure.CARRY_ERROR);
    Trends.Sum transfers = sum(Measure.TRANSFERS_KEPT);

    rig.start(at(0, "09:30"));
    assertThat(sum(Measure.CARRY_ERROR).count(), is(errors.count()));
    assertThat(sum(Measure.CARRY_ERROR).mean(), closeTo(errors.mean(), 1e-6));
    assertThat(sum(Measure.TRANSFERS_KEPT), is(transfers));
    rig.runFor(900);
    assertThat(sum(Measure.CARRY_ERROR).count(), greaterThan(errors.count()));
  }

  @Test
  void outageShowsInCoverageAndAge() throws Exception {
    rig.start(at(0, "07:00")).runFor(300);
    assertThat(rig.status("/coverage/low").asBoolean(true), is(false));
    rig.feed = _ -> SourceRig.CITY.vehiclePositions(at(0, "07:05"));
    rig.runFor(1800);
    // At 07:35 only route 2 has trips in mid-run.
    assertThat(rig.status("/coverage/silentRoutes").asInt(), is(1));
    Trends trends = rig.source.findTrends().orElseThrow();
    assertThat(trends.sum(Measure.COVERAGE, at(0, "07:15"), at(0, "07:30")).mean(), is(0.0));
    assertThat(sum(Measure.FEED_AGE).mean(), greaterThan(600.0));
    int due = rig.status("/coverage/due").asInt();
    SourceRig.await(
        () ->
            rig.meters.find("arrivals.trips.missing").gauges().stream()
                .anyMatch(gauge -> gauge.value() == due));
    SourceRig.await(
        () ->
            rig.meters.find("arrivals.route.trips.tracked").tag("route", "r2").gauges().stream()
                .anyMatch(gauge -> gauge.value() == 0));
  }

  @Test
  void damagedFileIsLeftAloneAndNothingIsLostOnceItIsMovedAway() throws Exception {
    Path file = rig.historyFile().resolveSibling("trends.db");
    Files.createDirectories(file.getParent());
    Files.writeString(file, "not a database");
    rig.start(at(0, "07:00")).runFor(600);
    assertThat(rig.problems().keySet(), contains("trends"));
    assertThat(Files.readString(file), is("not a database"));
    Files.delete(file);
    rig.runFor(300);
    assertThat(rig.problems(), anEmptyMap());
    long samples = sum(Measure.FEED_AGE).count();
    rig.start(at(0, "07:15"));
    assertThat(sum(Measure.FEED_AGE).count(), is(samples + 1));
  }

  @Test
  void clockThatIsAYearAheadDeletesNothing() throws Exception {
    rig.start(at(0, "07:00")).runFor(600);
    Trends.Sum before = sum(Measure.COVERAGE);
    rig.feed = _ -> SourceRig.CITY.vehiclePositions(at(0, "07:05"));
    rig.start(at(365, "07:00")).runFor(600);
    rig.start(at(1, "03:00"));
    assertThat(sum(Measure.COVERAGE), is(before));
  }

  @Test
  void withoutAHistoryNothingIsWritten() throws Exception {
    rig.settings = "history: { enabled: false }";
    rig.start(at(0, "07:00")).runFor(600);
    assertThat(sum(Measure.COVERAGE).count(), greaterThan(0L));
    rig.close();
    assertThat(Files.exists(rig.historyFile().resolveSibling("trends.db")), is(false));
  }

  private Trends.Sum sum(Measure measure) {
    return rig.source.findTrends().orElseThrow().sum(measure, 0, Long.MAX_VALUE);
  }
}
