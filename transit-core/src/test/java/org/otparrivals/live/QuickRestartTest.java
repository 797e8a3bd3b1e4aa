package org.otparrivals.live;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.anEmptyMap;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;
import static org.otparrivals.live.SourceRig.at;
import static org.otparrivals.live.SourceRig.timesOf;

import com.google.transit.realtime.GtfsRealtime.FeedMessage;
import com.google.transit.realtime.GtfsRealtime.TripDescriptor;
import com.google.transit.realtime.GtfsRealtime.TripUpdate;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.otparrivals.forecast.Forecast;
import org.otparrivals.forecast.TripForecast;
import org.otparrivals.history.HistoryStore;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.simulation.CityPlan;
import org.otparrivals.timetable.Trip;
import org.otparrivals.timetable.TripRun;

@Tag("slow")
class QuickRestartTest {
  @TempDir Path directory;
  private SourceRig rig;
  private SourceRig unbroken;

  @BeforeEach
  void makeRigs() throws IOException {
    rig = new SourceRig(directory.resolve("restarted"));
    unbroken = new SourceRig(directory.resolve("unbroken"));
  }

  @AfterEach
  void closeRigs() {
    rig.close();
    unbroken.close();
  }

  @Test
  void theSavedStateAloneGivesTheSameForecastAndTheSameVisits() throws Exception {
    runBothUntil(at(0, "07:51"));
    emptyHistory();

    rig.start(at(0, "07:51:15")).runFor(180);
    unbroken.runFor(195);

    assertThat(rig.source.forecast().listTrips(), not(empty()));
    assertThat(timesOf(rig.source.forecast()), is(timesOf(unbroken.source.forecast())));
    assertThat(rig.source.insight().links(), is(unbroken.source.insight().links()));
    assertThat(rig.listRecordedVisits(), is(listVisitsSince(unbroken, rig)));
    assertThat(rig.problems(), is(anEmptyMap()));
  }

  @Test
  void anAgencysUpdatesAndFactsAreSavedToo() throws Exception {
    rig.feed = unbroken.feed = QuickRestartTest::updatesAndPositions;
    runBothUntil(at(0, "06:21"));
    emptyHistory();

    rig.start(at(0, "06:21:15"));
    unbroken.runFor(15);

    assertThat(rig.source.forecast().facts().size(), is(2));
    assertThat(timesOf(rig.source.forecast()), is(timesOf(unbroken.source.forecast())));
  }

  @Test
  void afterAKillTheReportsSinceTheLastSavingAreReplayed() throws Exception {
    runBothUntil(at(0, "07:51"));
    byte[] older = Files.readAllBytes(stateFile());
    rig.start(at(0, "07:51:15")).runFor(150);
    rig.close();
    Files.write(stateFile(), older);

    rig.start(at(0, "07:54"));
    unbroken.runFor(180);

    // Trips that start later are renewed now and then, at moments that a replay does not repeat.
    assertThat(listUnderWay(rig), not(anEmptyMap()));
    assertThat(listUnderWay(rig), is(listUnderWay(unbroken)));
    assertThat(rig.listRecordedVisits(), is(unbroken.listRecordedVisits()));
  }

  @Test
  void aDamagedStateGivesWayToTheHistory() throws Exception {
    rig.start(at(0, "06:00")).runFor(1800);
    rig.close();
    byte[] sound = Files.readAllBytes(stateFile());
    byte[] flipped = sound.clone();
    flipped[flipped.length / 2] ^= 1;
    byte[] history = Files.readAllBytes(rig.historyFile());
    Files.delete(stateFile());
    Map<String, String> fromHistory = timesOf(rig.start(at(0, "06:30:15")).source.forecast());

    for (byte[] damaged : List.of(flipped, Arrays.copyOf(sound, sound.length - 100), new byte[0])) {
      rig.close();
      Files.write(rig.historyFile(), history);
      Files.write(stateFile(), damaged);

      assertThat(timesOf(rig.start(at(0, "06:30:15")).source.forecast()), is(fromHistory));
      assertThat(rig.problems(), is(anEmptyMap()));
    }
  }

  @Test
  void aStateIsNotUsedUnderOtherSettingsOrAnotherTimetableOrBeforeItsTime() throws Exception {
    rig.start(at(0, "06:00")).runFor(1800);
    rig.close();
    byte[] state = Files.readAllBytes(stateFile());

    assertThat(startsKnowingLinks(state, "06:30:15"), is(true));
    assertThat(startsKnowingLinks(state, "06:29:00"), is(false));
    rig.settings = "forecast: { blend: \"mean\" }";
    assertThat(startsKnowingLinks(state, "06:30:15"), is(false));
    rig.settings = "";
    CityPlan.tiny()
        .withHours(6, 11)
        .withHeadway(420)
        .build()
        .writeGtfs(rig.directory.resolve("gtfs.zip"));
    assertThat(startsKnowingLinks(state, "06:30:15"), is(false));
  }

  private boolean startsKnowingLinks(byte[] state, String time) throws Exception {
    rig.close();
    emptyHistory();
    Files.write(stateFile(), state);
    return !rig.start(at(0, time)).source.insight().links().isEmpty();
  }

  private void runBothUntil(long time) throws InterruptedException {
    rig.start(at(0, "06:00")).runFor(time - at(0, "06:00"));
    unbroken.start(at(0, "06:00")).runFor(time - at(0, "06:00"));
    rig.close();
  }

  /** So that whatever the next start knows must come from the saved state. */
  private void emptyHistory() throws IOException {
    Files.delete(rig.historyFile());
    HistoryStore.open(rig.historyFile()).close();
  }

  private static Map<String, String> listUnderWay(SourceRig from) {
    Forecast all = from.source.forecast();
    List<TripForecast> started = all.listTrips().stream().filter(TripForecast::hasStarted).toList();
    return timesOf(new Forecast(all.issuedAt(), started, Set.of()));
  }

  private Path stateFile() {
    return rig.historyFile().resolveSibling("state.bin");
  }

  private static List<StopVisit> listVisitsSince(SourceRig all, SourceRig later) {
    long from = later.listRecordedVisits().getFirst().time();
    return all.listRecordedVisits().stream().filter(visit -> visit.time() >= from).toList();
  }

  /** One trip is cancelled, and another is late and skips a stop. */
  private static byte[] updatesAndPositions(long time) {
    List<Trip> trips =
        SourceRig.CITY.timetable().listRuns(SourceRig.MONDAY).stream()
            .filter(run -> run.scheduledStart() > at(0, "06:30"))
            .map(TripRun::trip)
            .toList();
    FeedMessage.Builder message = FeedMessage.newBuilder();
    try {
      message.mergeFrom(SourceRig.CITY.vehiclePositions(time));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    message
        .addEntityBuilder()
        .setId("cancelled")
        .getTripUpdateBuilder()
        .getTripBuilder()
        .setTripId(trips.get(0).id())
        .setScheduleRelationship(TripDescriptor.ScheduleRelationship.CANCELED);
    TripUpdate.Builder late = message.addEntityBuilder().setId("late").getTripUpdateBuilder();
    int[] sequences = trips.get(1).times().sequences();
    late.getTripBuilder().setTripId(trips.get(1).id());
    late.addStopTimeUpdateBuilder()
        .setStopSequence(sequences[0])
        .getDepartureBuilder()
        .setDelay(400);
    late.addStopTimeUpdateBuilder()
        .setStopSequence(sequences[2])
        .setScheduleRelationship(TripUpdate.StopTimeUpdate.ScheduleRelationship.SKIPPED);
    return message.build().toByteArray();
  }
}
