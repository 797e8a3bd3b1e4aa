package org.otparrivals.it;

import static com.github.tomakehurst.wiremock.client.WireMock.get;
import static com.github.tomakehurst.wiremock.client.WireMock.ok;
import static com.github.tomakehurst.wiremock.core.WireMockConfiguration.options;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.both;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;
import static org.otparrivals.it.PlannerClient.await;
import static org.otparrivals.it.RiderApp.rides;
import static org.otparrivals.it.RiderApp.verdict;
import static org.otparrivals.testing.TestNetwork.at;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.tomakehurst.wiremock.WireMockServer;
import com.google.common.collect.ObjectArrays;
import com.google.transit.realtime.GtfsRealtime.FeedEntity;
import com.google.transit.realtime.GtfsRealtime.FeedMessage;
import com.google.transit.realtime.GtfsRealtime.TripDescriptor;
import com.google.transit.realtime.GtfsRealtime.TripUpdate;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.otparrivals.testing.TestNetwork;

/**
 * One morning through stock {@code OTPMain}, over the agency's own {@code stop-time-updater}. The
 * tests share the planner and its clock, so they run in order.
 */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class LivePlanningTest {
  private static final String[] TOKEN = {"Authorization", "Bearer control-room"};
  private static final double METERS_PER_SECOND = Junctions.STOP_METERS / 300.0;

  @TempDir static Path directory;
  private static WireMockServer feeds;
  private static OtpProcess otp;
  private static RiderApp app;
  private static JsonNode planned;

  @BeforeAll
  static void start() throws IOException {
    feeds = new WireMockServer(options().dynamicPort().bindAddress("127.0.0.1"));
    feeds.start();
    String host = "http://127.0.0.1:" + feeds.port();
    Junctions.write(directory);
    Files.writeString(
        directory.resolve("arrivals-config.json"),
        """
        { "feeds": [ { "feedId": "city", "gtfs": "gtfs", "vehiclePositions": { "url": "%s/positions" } } ],
          "operator": { "token": "control-room" }, "retraining": { "enabled": false } }
        """
            .formatted(host));
    Files.writeString(
        directory.resolve("router-config.json"),
        """
        { "updaters": [ { "type": "stop-time-updater", "feedId": "city", "frequency": "1s", "url": "%s/agency" } ] }
        """
            .formatted(host));
    Files.writeString(
        directory.resolve("otp-config.json"), "{ \"otpFeatures\": { \"ActuatorAPI\": true } }");
    agencySays(delayed("feeder", 60));
    feederIsAt("08:00:00", 0);
    String logClasses =
        "-Xlog:class+load:file=" + directory.resolve("classes.log") + "::filecount=0";
    otp =
        OtpProcess.start(
            directory,
            ObjectArrays.concat(logClasses, SteppedClock.flags(directory.resolve("clock"))));
    app = new RiderApp(otp);
  }

  @AfterAll
  static void stop() {
    otp.close();
    feeds.stop();
  }

  @Test
  @Order(1)
  void withNoModelAndNoHistoryItPlansOnOurTimesAndCallsAPunctualTransferSafe() throws IOException {
    drive("08:00:30", 30);
    drive("08:01:00", 60);
    await(
        () -> rides(app.legs("B", "Z")),
        org.hamcrest.Matchers.matchesPattern("feeder 08:0[45]-08:(09|10), first 08:15-08:25"));
    planned = app.legs("B", "Z");

    assertThat(verdict(planned), is("SAFE FEEDER_ONLY"));
    assertThat(planned.at("/0/transferRisk").isNull(), is(true));
    assertThat(planned.at("/1/alerts").size(), is(0));
    assertThat(otp.get("/otp/actuators/health").statusCode(), is(200));
  }

  @Test
  @Order(2)
  void asTheFeederIsHeldUpTheRecheckGoesFromRiskyToUnreachableWithAnAlternative()
      throws IOException {
    drive("08:03:00", 70);
    drive("08:05:30", 80);
    await(() -> verdict(app.recheck(planned).get("legs")), is("RISKY FEEDER_ONLY"));
    assertThat(app.recheck(planned).get("broken").asBoolean(), is(false));

    drive("08:08:00", 90);
    drive("08:10:30", 100);
    await(() -> verdict(app.recheck(planned).get("legs")), is("UNREACHABLE FEEDER_ONLY"));
    await(() -> rides(app.legs("B", "Z")), containsString("second 08:30-08:40"));
    JsonNode check = app.recheck(planned);

    assertThat(check.get("broken").asBoolean(), is(true));
    assertThat(rides(check.at("/alternative/legs")), is("second 08:30-08:40"));
    assertThat(
        check.at("/legs/1/alerts/0/alertHeaderText").asText(),
        is("Transfer at Stop X will probably fail"));
  }

  @Test
  @Order(3)
  void ourTimesHoldThroughEveryPollOfTheAgencysUpdater() {
    int polls = countAgencyPolls();
    while (countAgencyPolls() < polls + 3) {
      assertThat(rides(app.recheck(planned).get("legs")), not(containsString("-08:11")));
    }
  }

  @Test
  @Order(4)
  void theAgencysCancellationsSkippedStopsAndAddedTripsStand() {
    TripUpdate.Builder skipping = delayed("feeder", 60);
    skipping
        .addStopTimeUpdateBuilder()
        .setStopSequence(4)
        .setScheduleRelationship(TripUpdate.StopTimeUpdate.ScheduleRelationship.SKIPPED);
    TripUpdate.Builder extra = update("extra", TripDescriptor.ScheduleRelationship.NEW);
    extra.getTripBuilder().setRouteId("2");
    for (String call : List.of("X 08:35", "Z 08:44")) {
      var event = TripUpdate.StopTimeEvent.newBuilder().setTime(at(call.substring(2)));
      int sequence = extra.getStopTimeUpdateCount() + 1;
      extra
          .addStopTimeUpdateBuilder()
          .setStopSequence(sequence)
          .setStopId(call.substring(0, 1))
          .setArrival(event)
          .setDeparture(event);
    }
    agencySays(skipping, extra, update("second", TripDescriptor.ScheduleRelationship.CANCELED));

    await(() -> rides(app.recheck(planned).at("/alternative/legs")), is("extra 08:35-08:44"));
    assertThat(rides(app.legs("B", "E")), not(containsString("feeder")));
    assertThat(
        rides(app.legs("B", "X")),
        both(containsString("feeder")).and(not(containsString("-08:11"))));
  }

  @Test
  @Order(5)
  void theForecastIsPublicButTheOperatorsRoutesNeedTheTokenAndOnlyRead() throws IOException {
    FeedMessage published =
        FeedMessage.parseFrom(otp.get("/otp/arrivals/city/trip-updates.pb").body());
    JsonNode status = otp.getJson("/otp/arrivals/status", TOKEN);

    assertThat(
        published.getEntityList().stream()
            .map(entity -> entity.getTripUpdate().getTrip().getTripId())
            .toList(),
        hasItem("feeder"));
    assertThat(status.at("/feeds/0/planner/tripsWithOurTimes").asInt(), greaterThan(0));
    assertThat(status.at("/feeds/0/planner/graph/agrees").asBoolean(), is(true));
    assertThat(status.get("faults").toString(), is("{}"));
    assertThat(otp.get("/otp/arrivals/status").statusCode(), is(401));
    assertThat(
        otp.get("/otp/arrivals/city/connections", "Authorization", "Bearer guess").statusCode(),
        is(401));
    assertThat(otp.get("/otp/arrivals/town/trip-updates.pb").statusCode(), is(404));
    assertThat(otp.send("POST", "/otp/arrivals/status", "{}", TOKEN).statusCode(), is(405));
    assertThat(otp.log() + status, not(containsString("control-room")));
  }

  @Test
  @Order(6)
  void whenOurFeedGoesStaleTheAgencysTimesShowAgainAndThenTheTimetable() throws IOException {
    agencySays(delayed("feeder", 60));
    SteppedClock.set(directory.resolve("clock"), at("08:14"));
    await(() -> rides(app.legs("B", "Z")), is("feeder 08:06-08:11, first 08:15-08:25"));

    agencySays(delayed("direct", 60));
    await(() -> rides(app.legs("B", "Z")), is("feeder 08:05-08:10, first 08:15-08:25"));
  }

  @Test
  @Order(7)
  void withoutABundleTensorFlowsRuntimeIsNeverLoaded() throws IOException {
    String loaded = Files.readString(directory.resolve("classes.log"));

    assertThat(loaded.contains("org.otparrivals.engine.Engine"), is(true));
    assertThat(
        loaded
            .lines()
            .filter(
                line -> line.matches(".* org\\.(bytedeco|tensorflow\\.(TensorFlow|internal)).*"))
            .toList(),
        is(empty()));
  }

  /** Moves the feeder to where the timetable has it so many seconds into its trip. */
  private static void drive(String clock, int scheduledSeconds) throws IOException {
    feederIsAt(clock, scheduledSeconds * METERS_PER_SECOND);
    await(
        () ->
            FeedMessage.parseFrom(otp.get("/otp/arrivals/city/trip-updates.pb").body())
                .getEntityList()
                .stream()
                .filter(entity -> entity.getTripUpdate().hasVehicle())
                .map(entity -> entity.getTripUpdate().getTimestamp())
                .toList(),
        hasItem(at(clock)));
  }

  private static void feederIsAt(String clock, double eastMeters) throws IOException {
    FeedEntity.Builder entity = FeedEntity.newBuilder().setId("bus");
    var vehicle = entity.getVehicleBuilder().setTimestamp(at(clock));
    vehicle.getTripBuilder().setTripId("feeder");
    vehicle.getVehicleBuilder().setId("bus");
    vehicle
        .getPositionBuilder()
        .setLatitude((float) TestNetwork.latitude(0))
        .setLongitude((float) TestNetwork.longitude(eastMeters));
    SteppedClock.set(directory.resolve("clock"), at(clock));
    serve("/positions", at(clock), Stream.of(entity));
  }

  private static void agencySays(TripUpdate.Builder... updates) {
    serve(
        "/agency",
        at("08:00"),
        Stream.of(updates)
            .map(
                update ->
                    FeedEntity.newBuilder()
                        .setId(update.getTrip().getTripId())
                        .setTripUpdate(update)));
  }

  private static void serve(String path, long timestamp, Stream<FeedEntity.Builder> entities) {
    FeedMessage.Builder message = FeedMessage.newBuilder();
    message.getHeaderBuilder().setGtfsRealtimeVersion("2.0").setTimestamp(timestamp);
    entities.forEach(message::addEntity);
    feeds.stubFor(get(path).willReturn(ok().withBody(message.build().toByteArray())));
  }

  private static TripUpdate.Builder delayed(String tripId, int seconds) {
    TripUpdate.Builder update = update(tripId, TripDescriptor.ScheduleRelationship.SCHEDULED);
    var delay = TripUpdate.StopTimeEvent.newBuilder().setDelay(seconds);
    update.addStopTimeUpdateBuilder().setStopSequence(1).setArrival(delay).setDeparture(delay);
    return update;
  }

  private static TripUpdate.Builder update(
      String tripId, TripDescriptor.ScheduleRelationship relationship) {
    TripUpdate.Builder update = TripUpdate.newBuilder();
    update
        .getTripBuilder()
        .setTripId(tripId)
        .setStartDate("20260303")
        .setScheduleRelationship(relationship);
    return update;
  }

  private static int countAgencyPolls() {
    return (int)
        feeds.getAllServeEvents().stream()
            .filter(event -> event.getRequest().getUrl().equals("/agency"))
            .count();
  }
}
