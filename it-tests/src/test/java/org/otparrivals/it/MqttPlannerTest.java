package org.otparrivals.it;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.everyItem;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;
import static org.otparrivals.it.PlannerClient.await;
import static org.otparrivals.testing.TestNetwork.at;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.transit.realtime.GtfsRealtime.FeedEntity;
import com.google.transit.realtime.GtfsRealtime.FeedHeader.Incrementality;
import com.google.transit.realtime.GtfsRealtime.FeedMessage;
import com.google.transit.realtime.GtfsRealtime.TripDescriptor;
import com.google.transit.realtime.GtfsRealtime.TripUpdate;
import com.hivemq.client.mqtt.mqtt5.Mqtt5BlockingClient;
import com.hivemq.client.mqtt.mqtt5.Mqtt5Client;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.otparrivals.gtfs.GtfsLoader;
import org.otparrivals.testing.TestNetwork;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.TripRun;

/**
 * Stock {@code OTPMain} with both of its MQTT updaters on a real Mosquitto. Our config names only a
 * SIRI-VM feed, in which the feeder is five minutes late.
 */
class MqttPlannerTest {
  private static final long NOW = at("08:06");
  private static final int AGENCYS_DELAY = 77;

  @TempDir static Path directory;
  private static Process broker;
  private static Mqtt5BlockingClient publisher;
  private static FeedServer agency;
  private static OtpProcess otp;
  private static Timetable timetable;

  @BeforeAll
  static void start() throws IOException {
    int port = startBroker();
    publisher = Mqtt5Client.builder().serverHost("127.0.0.1").serverPort(port).buildBlocking();
    publisher.connect();
    TripUpdate.Builder cancellation = update("third");
    cancellation
        .getTripBuilder()
        .setScheduleRelationship(TripDescriptor.ScheduleRelationship.CANCELED);
    publisher.publishWith().topic("gtfs/third").payload(message(cancellation)).retain(true).send();
    agency = new FeedServer();
    Junctions.write(directory);
    timetable = GtfsLoader.load(directory.resolve("gtfs"));
    Files.writeString(
        directory.resolve("router-config.json"),
        """
        { timetableUpdates: { purgeExpiredData: false }, updaters: [
            { type: "mqtt-gtfs-rt-updater", feedId: "city", url: "tcp://127.0.0.1:%1$d", topic: "gtfs/#" },
            { type: "siri-et-mqtt", feedId: "city", host: "127.0.0.1", port: %1$d, topic: "siri", qos: 0,
              fuzzyTripMatching: false, maxPrimingIdleTime: "PT1S" } ] }
        """
            .formatted(port));
    Files.writeString(
        directory.resolve("arrivals-config.json"),
        "{ feeds: [ { feedId: \"city\", vehiclePositions: { url: \"%s\", requestorRef: \"planner\" } } ] }"
            .formatted(agency.serve("vm", MqttPlannerTest::vehicles)));
    SteppedClock.set(directory.resolve("clock"), NOW);
    otp = OtpProcess.start(directory, SteppedClock.flags(directory.resolve("clock")));
    await(
        () -> otp.getJson("/otp/arrivals/status").at("/feeds/0/planner/startup").asText(),
        not(containsString("waiting for")));
    JsonNode status = otp.getJson("/otp/arrivals/status");
    assertThat(status.toString(), status.at("/feeds/0/planner/startup").asText(), is("ready"));
  }

  @AfterAll
  static void stop() {
    broker.destroy();
    if (otp != null) {
      otp.close();
      agency.close();
    }
  }

  @Test
  void theLogSaysWhatWasTakenAndWhereThePageIs() {
    assertThat(otp.log(), containsString("Feed city takes its timetable from OTP's graph"));
    assertThat(otp.log(), containsString("OTP's mqtt-gtfs-rt-updater and OTP's siri-et-mqtt"));
    assertThat(otp.log(), containsString(otp.url("/").getPort() + "/otp/arrivals/"));
    assertThat(agency.listRequests("vm").getFirst(), containsString("<RequestorRef>planner<"));
  }

  @Test
  void aMessageFromBeforeOurStartIsNotMissed() throws Exception {
    await(() -> published("third").getTrip().getScheduleRelationship().name(), is("CANCELED"));
  }

  @Test
  void aMessageKeepsItsHeadersTime() {
    TripUpdate.Builder update = update("second");
    update.addStopTimeUpdateBuilder().setStopSequence(1).getDepartureBuilder().setDelay(600);
    publisher.publishWith().topic("gtfs/second").payload(message(update)).send();
    await(() -> published("second").getTimestamp(), is(NOW - 7));
  }

  @Test
  void ourTimesDoNotFlickerBesideEitherStream() throws InterruptedException {
    TripUpdate.Builder update = update("feeder");
    update
        .addStopTimeUpdateBuilder()
        .setStopSequence(4)
        .getArrivalBuilder()
        .setDelay(AGENCYS_DELAY);
    TripRun run = timetable.run(timetable.findTrip("feeder").orElseThrow(), TestNetwork.DAY);
    byte[] siri =
        SiriWriter.delivery(
            NOW,
            SiriWriter.journey(
                SiriWriter.late(run, "bus-1", AGENCYS_DELAY), at("08:02"), id -> id, id -> id));
    List<Integer> delays = new ArrayList<>();
    // OTP publishes its buffer once a second, and each stream has a turn of its own.
    for (String topic : List.of("gtfs/feeder", "siri")) {
      long end = System.nanoTime() + Duration.ofSeconds(3).toNanos();
      while (System.nanoTime() < end) {
        publisher
            .publishWith()
            .topic(topic)
            .payload(topic.equals("siri") ? siri : message(update))
            .send();
        delays.add(feedersCalls().at("/3/arrivalDelay").asInt());
        Thread.sleep(20);
      }
    }
    assertThat(delays, everyItem(greaterThan(AGENCYS_DELAY + 60)));
    await(() -> feedersCalls().at("/0/departureDelay").asInt(), is(AGENCYS_DELAY));
    assertThat(feedersCalls().at("/3/arrivalDelay").asInt(), greaterThan(AGENCYS_DELAY + 60));
  }

  private static JsonNode feedersCalls() {
    return RiderApp.data(
            otp.graphql(
                "{ trip(id: \"city:feeder\") { stoptimesForDate(serviceDate: \"%s\") { arrivalDelay departureDelay } } }"
                    .formatted(TestNetwork.DAY.format(DateTimeFormatter.BASIC_ISO_DATE))))
        .at("/trip/stoptimesForDate");
  }

  private static TripUpdate published(String tripId) throws IOException {
    return FeedMessage.parseFrom(otp.get("/otp/arrivals/city/trip-updates.pb").body())
        .getEntityList()
        .stream()
        .map(FeedEntity::getTripUpdate)
        .filter(update -> update.getTrip().getTripId().equals(tripId))
        .findFirst()
        .orElse(TripUpdate.getDefaultInstance());
  }

  private static TripUpdate.Builder update(String tripId) {
    TripUpdate.Builder update = TripUpdate.newBuilder();
    update
        .getTripBuilder()
        .setTripId(tripId)
        .setStartDate(TestNetwork.DAY.format(DateTimeFormatter.BASIC_ISO_DATE));
    return update;
  }

  private static byte[] message(TripUpdate.Builder update) {
    FeedMessage.Builder message = FeedMessage.newBuilder();
    message
        .getHeaderBuilder()
        .setGtfsRealtimeVersion("2.0")
        .setTimestamp(NOW - 7)
        .setIncrementality(Incrementality.DIFFERENTIAL);
    message.addEntityBuilder().setId(update.getTrip().getTripId()).setTripUpdate(update);
    return message.build().toByteArray();
  }

  private static byte[] vehicles() {
    return """
        <Siri xmlns="http://www.siri.org.uk/siri" version="2.0"><ServiceDelivery><VehicleMonitoringDelivery>
          <VehicleActivity><RecordedAtTime>%s</RecordedAtTime><MonitoredVehicleJourney>
            <FramedVehicleJourneyRef><DataFrameRef>%s</DataFrameRef>
              <DatedVehicleJourneyRef>feeder</DatedVehicleJourneyRef></FramedVehicleJourneyRef>
            <VehicleLocation><Longitude>%s</Longitude><Latitude>%s</Latitude></VehicleLocation>
            <VehicleRef>bus-1</VehicleRef>
          </MonitoredVehicleJourney></VehicleActivity>
        </VehicleMonitoringDelivery></ServiceDelivery></Siri>
        """
        .formatted(
            Instant.ofEpochSecond(NOW),
            TestNetwork.DAY,
            TestNetwork.longitude(Junctions.STOP_METERS / 5.0),
            TestNetwork.latitude(0))
        .getBytes(StandardCharsets.UTF_8);
  }

  /** Debian puts it in a folder that is not on every user's path. */
  private static int startBroker() throws IOException {
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    Path config =
        Files.writeString(
            directory.resolve("mosquitto.conf"),
            "listener " + port + " 127.0.0.1\nallow_anonymous true\n");
    String program =
        Files.exists(Path.of("/usr/sbin/mosquitto")) ? "/usr/sbin/mosquitto" : "mosquitto";
    broker =
        new ProcessBuilder(program, "-c", config.toString())
            .redirectErrorStream(true)
            .redirectOutput(directory.resolve("mosquitto.log").toFile())
            .start();
    Runtime.getRuntime().addShutdownHook(new Thread(broker::destroy));
    await(() -> isListening(port), is(true));
    return port;
  }

  private static boolean isListening(int port) {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      return socket.isConnected();
    } catch (IOException e) {
      return false;
    }
  }
}
