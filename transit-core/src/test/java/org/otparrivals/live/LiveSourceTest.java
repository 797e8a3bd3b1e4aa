package org.otparrivals.live;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.anEmptyMap;
import static org.hamcrest.Matchers.both;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.hasKey;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.hamcrest.Matchers.not;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.otparrivals.live.SourceRig.CITY;
import static org.otparrivals.live.SourceRig.at;
import static org.otparrivals.live.SourceRig.timesOf;

import com.google.transit.realtime.GtfsRealtime.FeedMessage;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.otparrivals.forecast.Forecast;
import org.otparrivals.forecast.TripForecast;
import org.otparrivals.history.HistoryStore;
import org.otparrivals.input.BadInputException;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.simulation.CityPlan;
import org.otparrivals.simulation.SimulatedCity;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.TripRun;

@Tag("slow")
class LiveSourceTest {
  @TempDir Path directory;
  private SourceRig rig;

  @BeforeEach
  void prepare() throws IOException {
    rig = new SourceRig(directory.resolve("server"));
  }

  @AfterEach
  void stop() {
    rig.close();
  }

  @Test
  void healthyFeedIsForecastRecordedScoredAndMeasured() throws Exception {
    rig.start(at(0, "06:00")).runFor(3600);
    assertThat(rig.problems(), anEmptyMap());
    assertThat(rig.heard, hasSize(241));
    assertThat(rig.status("/matchRate").asDouble(), is(1.0));
    assertThat(rig.status("/vehicles").asInt(), greaterThan(2));
    assertThat(rig.listRecordedVisits(), hasSize(rig.status("/history/writtenVisits").asInt()));
    assertThat(rig.listRecordedVisits().size(), greaterThan(100));
    double error = rig.status("/accuracy/predictors/forecast/maeSeconds").asDouble();
    assertThat(error, both(greaterThan(1.0)).and(lessThan(120.0)));
    Insight insight = rig.source.insight();
    assertThat(insight.links().size(), is(24));
    assertThat(insight.shares().values().stream().reduce(0.0, Double::sum), closeTo(1, 1e-9));
    assertThat(insight.shares(), not(hasKey("agency")));
    SourceRig.await(
        () ->
            rig.meters.find("arrivals.error.seconds").tag("predictor", "forecast").gauges().stream()
                .anyMatch(gauge -> gauge.value() == error));
  }

  @Test
  void feedThatBreaksIsWithdrawnAfterTheSetAgeAndComesBack() throws Exception {
    rig.start(at(0, "07:00")).runFor(300);
    rig.feed = _ -> "<html>bad key</html>".getBytes(StandardCharsets.UTF_8);
    rig.runFor(180);
    assertThat(rig.problems().get("vehiclePositions"), containsString("HTML came instead"));
    assertThat(rig.source.forecast().listTrips(), not(empty()));
    rig.runFor(15);
    assertThat(rig.heard.getLast().listTrips(), empty());
    assertThat(rig.status("/withdrawals").asInt(), is(1));
    rig.feed = CITY::vehiclePositions;
    rig.runFor(135);
    assertThat(rig.problems(), anEmptyMap());
    assertThat(rig.heard.getLast().listTrips(), not(empty()));
  }

  @Test
  void frozenReportsUnderAFreshHeaderAreStale() throws Exception {
    rig.start(at(0, "07:00"));
    FeedMessage.Builder frozen =
        FeedMessage.parseFrom(CITY.vehiclePositions(at(0, "07:00"))).toBuilder();
    rig.feed =
        now -> frozen.setHeader(frozen.getHeaderBuilder().setTimestamp(now)).build().toByteArray();
    rig.runFor(200);
    assertThat(rig.source.forecast().listTrips(), empty());
    assertThat(rig.problems().get("stale"), containsString("2025-03-03T06:00:00Z"));
  }

  @Test
  void frozenFeedWithoutTimestampsIsStale() throws Exception {
    FeedMessage.Builder frozen =
        FeedMessage.parseFrom(CITY.vehiclePositions(at(0, "07:00"))).toBuilder();
    frozen.getHeaderBuilder().clearTimestamp();
    frozen.getEntityBuilderList().forEach(entity -> entity.getVehicleBuilder().clearTimestamp());
    rig.feed = _ -> frozen.build().toByteArray();
    rig.start(at(0, "07:00"));
    assertThat(rig.source.forecast().listTrips(), not(empty()));
    rig.runFor(200);
    assertThat(rig.source.forecast().listTrips(), empty());
  }

  @Test
  void emptyFeedIsAFaultByDayButNotBeforeServiceBegins() throws Exception {
    rig.settings = "forecast: { publishUntracked: true }";
    rig.feed = now -> CityPlan.tiny().withHours(20, 21).build().vehiclePositions(now);
    rig.start(at(0, "05:30"));
    assertThat(rig.problems(), anEmptyMap());
    assertThat(rig.source.forecast().listTrips(), not(empty()));
    rig.start(at(0, "07:00"));
    assertThat(rig.problems(), hasKey("stale"));
    assertThat(rig.source.forecast().listTrips(), empty());
  }

  @Test
  void hangingCycleDoesNotKeepOldTimesAlive() throws Exception {
    rig.start(at(0, "07:00"));
    rig.clock.jump(181);
    SourceRig.await(() -> rig.heard.getLast().listTrips().isEmpty());
    assertThat(rig.status("/state").asText(), is("withdrawn"));
  }

  @Test
  void aListenerThatHangsDoesNotKeepOldTimesAlive() throws Exception {
    Semaphore lock = new Semaphore(0);
    rig.create(at(0, "07:00"));
    rig.source.start(_ -> lock.acquireUninterruptibly());
    try {
      SourceRig.await(() -> !rig.source.forecast().listTrips().isEmpty());
      rig.clock.jump(181);
      SourceRig.await(() -> rig.source.forecast().listTrips().isEmpty());
      assertThat(rig.status("/state").asText(), is("withdrawn"));
    } finally {
      lock.release(100);
    }
  }

  @Test
  void tripIdsThatMatchNothingAreALoudErrorWithAnExampleOfEach() throws Exception {
    FeedMessage.Builder other =
        FeedMessage.parseFrom(CITY.vehiclePositions(at(0, "07:00"))).toBuilder();
    other
        .getEntityBuilderList()
        .forEach(
            entity -> entity.getVehicleBuilder().getTripBuilder().setTripId("X42").clearRouteId());
    rig.feed = _ -> other.build().toByteArray();
    rig.start(at(0, "07:00"));
    assertThat(rig.status("/matchRate").asDouble(-1), is(0.0));
    assertThat(
        rig.problems().get("match"), both(containsString("X42")).and(containsString("\"r1-")));
    assertThat(rig.source.forecast().listTrips(), empty());
  }

  @Test
  void swappedCoordinatesAreAProblemWithItsLikelyCause() throws Exception {
    FeedMessage.Builder swapped =
        FeedMessage.parseFrom(CITY.vehiclePositions(at(0, "07:00"))).toBuilder();
    for (var entity : swapped.getEntityBuilderList()) {
      var position = entity.getVehicleBuilder().getPositionBuilder();
      float latitude = position.getLatitude();
      position.setLatitude(position.getLongitude()).setLongitude(latitude);
    }
    rig.feed = _ -> swapped.build().toByteArray();
    rig.start(at(0, "07:00"));
    assertThat(rig.status("/matchRate").asDouble(-1), is(0.0));
    assertThat(rig.problems().get("match"), containsString("the longitude as the latitude"));
  }

  @Test
  void restartFromTheFilesOfARunningServerGivesTheSameForecast() throws Exception {
    rig.start(at(0, "06:00")).runFor(110 * 60);
    try (SourceRig heir = new SourceRig(directory.resolve("heir"))) {
      Files.createDirectories(heir.historyFile().getParent());
      for (String suffix : List.of("", "-wal")) {
        Files.copy(Path.of(rig.historyFile() + suffix), Path.of(heir.historyFile() + suffix));
      }
      heir.start(at(0, "07:50:15")).runFor(600);
      rig.runFor(615);
      assertSame(heir.source.forecast(), rig.source.forecast());
      assertThat(heir.listRecordedVisits(), is(rig.listRecordedVisits()));
    }
  }

  @Test
  void visitsOfEarlierDaysAreLearnedAtStart() throws Exception {
    rig.settings = "forecast: { publishUntracked: true }";
    SimulatedCity slow = CityPlan.tiny().withLinkScale((_, _, _) -> 2).build();
    List<StopVisit> visits = new ArrayList<>();
    slow.visits(SourceRig.MONDAY, SourceRig.MONDAY.plusDays(2))
        .read(visit -> visits.add((StopVisit) visit), _ -> {});
    try (HistoryStore history = HistoryStore.open(rig.historyFile())) {
      history.record(List.of(), visits);
    }
    rig.start(at(3, "05:30"));
    TripForecast trip = rig.source.forecast().listTrips().getFirst();
    double took = trip.arrival(6).median() - trip.departure(0).median();
    assertThat(took / (trip.run().scheduledEnd() - trip.run().scheduledStart()), greaterThan(1.4));
    assertThat(rig.source.delays().find(trip.run(), 12).isPresent(), is(true));
  }

  @Test
  void historyThatCannotBeWrittenLosesNoVisitAndStopsNoForecast() throws Exception {
    try (SourceRig sound = new SourceRig(directory.resolve("sound"))) {
      sound.start(at(0, "07:00")).runFor(915);
      rig.start(at(0, "07:00")).runFor(300);
      execute(
          "CREATE TRIGGER no_room BEFORE INSERT ON report_blocks BEGIN SELECT RAISE(FAIL, 'disk is full'); END");
      rig.runFor(600);
      assertThat(rig.problems().get("history"), containsString("disk is full"));
      assertThat(rig.status("/history/waitingVisits").asInt(), greaterThan(0));
      assertThat(rig.status("/state").asText(), is("forecasting"));
      execute("DROP TRIGGER no_room");
      rig.runFor(15);
      assertThat(rig.problems(), anEmptyMap());
      assertThat(rig.listRecordedVisits(), is(sound.listRecordedVisits()));
    }
  }

  @Test
  void historyOfANewerFormatIsRefusedByNameAndLeftAlone() throws Exception {
    HistoryStore.open(rig.historyFile()).close();
    execute("PRAGMA user_version = 99");
    byte[] before = Files.readAllBytes(rig.historyFile());
    rig.start(at(0, "07:00")).runFor(120);
    assertThat(rig.problems().get("history"), containsString("format 99"));
    assertThat(rig.source.forecast().listTrips(), not(empty()));
    assertThat(Files.readAllBytes(rig.historyFile()), is(before));
  }

  @Test
  void changedGtfsIsPickedUpWithWhatWasLearnedAndABrokenOneIsNot() throws Exception {
    rig.start(at(0, "07:00")).runFor(900);
    Timetable first = rig.source.timetable();
    Path gtfs = rig.directory.resolve("gtfs.zip");
    Files.writeString(gtfs, "half a download");
    rig.runUntil(() -> rig.problems().containsKey("gtfs"));
    assertThat(rig.source.timetable(), is(first));
    CityPlan.tiny().withHours(6, 12).build().writeGtfs(directory.resolve("new.zip"));
    Files.move(directory.resolve("new.zip"), gtfs, StandardCopyOption.REPLACE_EXISTING);
    rig.runUntil(() -> !rig.source.timetable().equals(first));
    assertThat(rig.source.timetable().listTrips().size(), greaterThan(first.listTrips().size()));
    assertThat(rig.source.insight().links().size(), is(24));
    assertThat(rig.problems(), anEmptyMap());
  }

  @Test
  void expiredGtfsIsReported() throws Exception {
    assertThat(
        rig.start(at(40, "07:00")).problems().get("timetable"), containsString("2025-03-30"));
  }

  @Test
  void listenerThatThrowsStopsNothing() throws Exception {
    rig.create(at(0, "07:00"));
    rig.source.start(
        _ -> {
          throw new IllegalStateException("planner's fault");
        });
    rig.runFor(300);
    assertThat(rig.problems().keySet(), contains("planner"));
    assertThat(rig.listRecordedVisits(), not(empty()));
  }

  @Test
  void settingsThatCannotWorkStopTheStart() {
    rig.settings = "forecast: { blend: \"stack\" }";
    assertThat(complaint(), containsString("forecast.blend: stack is not one of stacking, ewma"));
    rig.settings = "forecast: { withdrawAfter: \"15s\" }";
    assertThat(complaint(), containsString("must be longer than the polling frequency PT15S"));
    rig.settings = "";
    rig.feedSettings = "routes: [\"r1\", \"r9\"]";
    assertThat(complaint(), containsString("feeds[0].routes: the GTFS has no route r9"));
  }

  @Test
  void replayGivesTheLiveForecastAndWritesNothing() throws Exception {
    rig.start(at(0, "06:00")).runFor(3600);
    Forecast atSeven = rig.source.forecast();
    rig.runFor(600);
    try (SourceRig replay = new SourceRig(directory.resolve("replay"))) {
      replay.replay = new ReplayRequest(List.of(rig.historyFile()), "2025-03-03 07:00", 10);
      replay.start(0);
      assertThat(replay.source.now(), is(at(0, "07:00")));
      assertSame(replay.source.forecast(), atSeven);
      replay.runFor(60);
      assertSame(replay.source.forecast(), rig.source.forecast());
      assertThat(Files.exists(replay.directory.resolve("arrivals-data")), is(false));
    }
  }

  @Test
  void replayOutsideItsRecordingSaysSo() throws Exception {
    rig.start(at(0, "07:00")).runFor(60);

    rig.replay = new ReplayRequest(List.of(rig.historyFile()), "2025-03-05T08:00+01:00", 1);
    assertThat(complaint(), containsString("the recording runs from 2025-03-03T07:00"));
  }

  /** A later trip's forecast stands for some cycles, so only those of one moment can be equal. */
  private static void assertSame(Forecast actual, Forecast expected) {
    Map<String, String> actualTimes = timesOf(actual);
    Map<String, String> expectedTimes = timesOf(expected);
    assertThat(actualTimes.keySet(), is(expectedTimes.keySet()));
    assertThat(expected.listTrips().stream().anyMatch(TripForecast::hasStarted), is(true));
    for (TripForecast trip : expected.listTrips()) {
      String id = trip.run().trip().id();
      if (trip.vehicle() != null || isOfOneMoment(trip.run(), actual, expected)) {
        assertThat(id, actualTimes.get(id), is(expectedTimes.get(id)));
      }
    }
  }

  /** A trip waits for its block's earlier trips, so their forecasts are part of its own. */
  private static boolean isOfOneMoment(TripRun run, Forecast one, Forecast other) {
    String id = run.trip().id();
    Timetable timetable = CITY.timetable();
    return one.find(id, run.serviceDate())
            .map(TripForecast::issuedAt)
            .equals(other.find(id, run.serviceDate()).map(TripForecast::issuedAt))
        && timetable
            .findPreviousInBlock(
                timetable.run(timetable.findTrip(id).orElseThrow(), run.serviceDate()))
            .map(before -> isOfOneMoment(before, one, other))
            .orElse(true);
  }

  private String complaint() {
    return assertThrows(BadInputException.class, () -> rig.create(at(0, "07:00"))).getMessage();
  }

  private void execute(String sql) throws SQLException {
    try (Connection database = DriverManager.getConnection("jdbc:sqlite:" + rig.historyFile());
        Statement statement = database.createStatement()) {
      statement.execute(sql);
    }
  }
}
