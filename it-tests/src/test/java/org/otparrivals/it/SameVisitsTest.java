package org.otparrivals.it;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.transit.realtime.GtfsRealtime.FeedMessage;
import com.google.transit.realtime.GtfsRealtime.TripUpdate;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.otparrivals.history.HistoryStore;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.plugin.hook.EmbeddedPlanner;
import org.otparrivals.simulation.CityPlan;
import org.otparrivals.simulation.DrivenTrip;
import org.otparrivals.simulation.SimulatedCity;

/**
 * One simulated day reaches a planner four times: positions and trip updates, each polled by us
 * with our copy of the GTFS, and by OTP's updater with the graph's timetable.
 */
class SameVisitsTest {
  private static final SimulatedCity CITY = CityPlan.tiny().withReporting(30, 6).build();
  private static final LocalDate DAY = CITY.firstDate();
  private static final List<String> FEEDS = List.of("ownVp", "otpVp", "ownTu", "otpTu");

  /** Only the header has a time, which OTP's updaters throw away. */
  private static final int AGE_SECONDS = 20;

  @TempDir Path directory;
  private final DrivenClock clock = new DrivenClock(CITY.timetable().dayStart(DAY) + 5 * 3600);

  @Test
  void otpsUpdatersGiveTheVisitsOfOurOwnPollingAndNoSecondRequest() throws Exception {
    try (FeedServer agency = new FeedServer()) {
      configure(agency);
      EmbeddedPlanner otp = EmbeddedPlanner.startOnClock(directory, clock);
      clock.awaitSleeping(FEEDS.size());
      // OTP's own first poll, and the one that makes up for it.
      PlannerClient.await(
          () -> agency.listRequests("otpVp").size() + agency.listRequests("otpTu").size(), is(4));
      int steps = 0;
      long start = CITY.timetable().dayStart(DAY) + 6 * 3600 - 600;
      for (long now = start; now < start + 5 * 3600; now += 30, steps++) {
        clock.set(now);
        otp.pollUpdaters();
        clock.runCycle(FEEDS.size());
      }
      assertThat(agency.listRequests("otpVp").size(), is(2 + steps));
      assertThat(agency.listRequests("otpTu").size(), is(2 + steps));
    }
    assertSameVisits("ownVp", "otpVp");
    assertSameVisits("ownTu", "otpTu");
  }

  private void assertSameVisits(String own, String relayed) {
    Map<String, StopVisit> expected = readVisits(own);
    Map<String, StopVisit> found = readVisits(relayed);
    assertThat(expected.size(), greaterThan(500));
    assertThat(found.keySet(), is(expected.keySet()));
    expected.forEach(
        (key, visit) -> {
          assertWithinASecond(key, found.get(key).arrival(), visit.arrival());
          assertWithinASecond(key, found.get(key).departure(), visit.departure());
        });
  }

  private static void assertWithinASecond(String key, double found, double expected) {
    assertThat(key, found, Double.isNaN(expected) ? is(Double.NaN) : closeTo(expected, 1));
  }

  private Map<String, StopVisit> readVisits(String feedId) {
    Map<String, StopVisit> visits = new TreeMap<>();
    try (var history =
        HistoryStore.openReadOnly(directory.resolve("arrivals-data/" + feedId + "/history.db"))) {
      history.readVisits(
          0,
          Long.MAX_VALUE,
          visit ->
              visits.put(
                  visit.journey().tripId()
                      + " "
                      + visit.stopId()
                      + " "
                      + visit.journey().vehicleId(),
                  visit));
    }
    return visits;
  }

  private void configure(FeedServer agency) throws IOException {
    CITY.writeGtfs(directory.resolve("gtfs.zip"));
    List<String> sources = new ArrayList<>();
    for (String feed : FEEDS) {
      Files.copy(directory.resolve("gtfs.zip"), directory.resolve(feed + ".zip"));
      sources.add("{ type: \"gtfs\", feedId: \"%1$s\", source: \"%1$s.zip\" }".formatted(feed));
    }
    Files.writeString(
        directory.resolve("build-config.json"),
        "{ transitServiceStart: \"2025-01-01\", transitFeeds: " + sources + " }");
    Files.writeString(
        directory.resolve("router-config.json"),
        """
        { timetableUpdates: { purgeExpiredData: false }, updaters: [
            { type: "vehicle-positions", feedId: "otpVp", url: "%s", frequency: "PT1H" },
            { type: "stop-time-updater", feedId: "otpTu", url: "%s", frequency: "PT1H" } ] }
        """
            .formatted(
                agency.serve("otpVp", this::positions), agency.serve("otpTu", this::updates)));
    // The updaters' long period, which leaves the polling to this test, would lengthen the silence.
    Files.writeString(
        directory.resolve("arrivals-config.json"),
        """
        { retraining: { enabled: false }, forecast: { vehicleSilence: "PT2H" }, feeds: [
            { feedId: "ownVp", gtfs: "gtfs.zip", vehiclePositions: "%s" }, { feedId: "otpVp" },
            { feedId: "ownTu", gtfs: "gtfs.zip", tripUpdates: "%s" }, { feedId: "otpTu" } ] }
        """
            .formatted(
                agency.serve("ownVp", this::positions), agency.serve("ownTu", this::updates)));
  }

  private byte[] positions() {
    try {
      FeedMessage.Builder message =
          FeedMessage.parseFrom(CITY.vehiclePositions(clock.seconds() - AGE_SECONDS)).toBuilder();
      message.getEntityBuilderList().forEach(each -> each.getVehicleBuilder().clearTimestamp());
      return message.build().toByteArray();
    } catch (InvalidProtocolBufferException e) {
      throw new AssertionError(e);
    }
  }

  /** The stops ahead, and the last one behind. */
  private byte[] updates() {
    long time = clock.seconds() - AGE_SECONDS;
    FeedMessage.Builder message = FeedMessage.newBuilder();
    message.getHeaderBuilder().setGtfsRealtimeVersion("2.0").setTimestamp(time);
    for (DrivenTrip trip : CITY.listDrivenTrips(DAY)) {
      if (time < trip.signOn() || time > trip.signOff() + 60) {
        continue;
      }
      String tripId = trip.run().trip().id();
      TripUpdate.Builder update = message.addEntityBuilder().setId(tripId).getTripUpdateBuilder();
      update.getTripBuilder().setTripId(tripId).setStartDate(DAY.toString().replace("-", ""));
      update.getVehicleBuilder().setId(trip.vehicleId());
      for (int stop = 0; stop < trip.run().stopCount(); stop++) {
        if (stop + 1 == trip.run().stopCount() || trip.departures()[stop + 1] > time) {
          var call = update.addStopTimeUpdateBuilder();
          call.setStopSequence(trip.run().trip().times().sequences()[stop]);
          call.getArrivalBuilder().setTime((long) trip.arrivals()[stop]);
          call.getDepartureBuilder().setTime((long) trip.departures()[stop]);
        }
      }
    }
    return message.build().toByteArray();
  }
}
