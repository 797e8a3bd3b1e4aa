package org.otparrivals.kafka;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.matchesPattern;
import static org.hamcrest.Matchers.not;
import static org.otparrivals.kafka.TestCluster.CITY;
import static org.otparrivals.kafka.TestCluster.PASSWORD;
import static org.otparrivals.kafka.TestCluster.START;
import static org.otparrivals.kafka.TestCluster.await;
import static org.otparrivals.kafka.TestCluster.jaas;

import com.google.transit.realtime.GtfsRealtime.FeedMessage;
import com.google.transit.realtime.GtfsRealtime.TripDescriptor;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.otparrivals.engine.EngineSettings;
import org.otparrivals.history.HistoryStore;
import org.otparrivals.input.BadInputException;
import org.otparrivals.live.BackgroundSource;
import org.otparrivals.live.FeedSetup;
import org.otparrivals.localbroker.LocalBroker;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.realtime.FeedDecoder;
import org.otparrivals.retraining.BundleShelf;
import org.otparrivals.timetable.Link;
import org.otparrivals.timetable.Trip;
import org.otparrivals.tracking.Tracker;

/** Against a real broker that asks for TLS and a password. */
@Tag("slow")
@Tag("slow")
class KafkaSourcesTest {
  private static LocalBroker broker;
  private static Path keyStore;

  @TempDir Path directory;
  private TestCluster cluster;

  @BeforeAll
  static void startBroker(@TempDir Path home) throws Exception {
    keyStore = home.resolve("broker.p12");
    List<String> keytool = new ArrayList<>();
    keytool.add(Path.of(System.getProperty("java.home"), "bin", "keytool").toString());
    keytool.addAll(List.of("-genkeypair", "-keyalg", "EC", "-dname", "CN=broker"));
    keytool.addAll(List.of("-ext", "SAN=ip:127.0.0.1,dns:localhost"));
    keytool.addAll(List.of("-keystore", keyStore.toString(), "-storepass", PASSWORD));
    assertThat(new ProcessBuilder(keytool).start().waitFor(), is(0));
    broker =
        new LocalBroker(
            home,
            Map.of(
                "listener.security.protocol.map",
                "CLIENT:SASL_SSL,INTERNAL:PLAINTEXT,CONTROLLER:PLAINTEXT",
                "ssl.keystore.location",
                keyStore.toString(),
                "ssl.keystore.password",
                PASSWORD,
                "sasl.enabled.mechanisms",
                "PLAIN",
                "listener.name.client.plain.sasl.jaas.config",
                "org.apache.kafka.common.security.plain.PlainLoginModule required user_arrivals=\"%s\";"
                    .formatted(PASSWORD)));
  }

  @AfterAll
  static void stopBroker() {
    broker.close();
  }

  @BeforeEach
  void makeCluster() {
    cluster = new TestCluster(directory, broker.address(), keyStore);
  }

  @AfterEach
  void stopCluster() {
    cluster.close();
  }

  @Test
  void aCancellationSaidOnceOutlivesItsWorkerAndGoesWhenTheFeedTakesItBack() throws Exception {
    BackgroundSource planner = cluster.startPlanner(jaas(PASSWORD));
    BackgroundSource first = cluster.startWorker("first");
    await(first::listRouteIds, hasSize(4));
    Trip trip = CITY.timetable().listTripsOfRoute("r2").getLast();
    cluster.write("updates", cancel(List.of(trip)));
    cluster.write("junk", "<html>".getBytes(StandardCharsets.UTF_8));
    cluster.write("positions", CITY.vehiclePositions(START));
    await(() -> listCancelled(planner), contains(trip.id()));
    await(() -> planner.forecast().listTrips(), not(empty()));
    assertThat(first.status().toString(), containsString("not GTFS-Realtime"));
    // The cancellation's own record must be older than what the next owner replays.
    Thread.sleep(4000);

    first.close();
    cluster.setTime(START + 10);
    BackgroundSource second = cluster.startWorker("second");

    await(() -> planner.forecast().issuedAt(), is(START + 10));
    await(second::listRouteIds, hasSize(4));
    assertThat(listCancelled(second), contains(trip.id()));
    await(() -> listCancelled(planner), contains(trip.id()));
    cluster.write("updates", cancel(List.of()));
    await(() -> listCancelled(planner), is(empty()));
  }

  @Test
  void everyWorkerRecordsEveryVisitOnceWhileWorkersComeAndGo() throws Exception {
    BackgroundSource first = cluster.startWorker("first");
    await(first::listRouteIds, hasSize(4));
    List<StopVisit> expected = new ArrayList<>();
    var alone =
        new Tracker(
            CITY.timetable(), EngineSettings.DEFAULT.tracker(), new DropCounts(), expected::add);
    drive(0, 600, alone);
    await(() -> listVisits("first"), hasSize(expected.size()));

    BackgroundSource second = cluster.startWorker("second");
    drive(600, 1200, alone);
    await(() -> second.status().at("/kafka/partitions").size(), is(2));
    await(() -> first.status().at("/kafka/partitions").size(), is(2));
    assertThat(first.status().at("/kafka/leader"), not(second.status().at("/kafka/leader")));
    drive(1200, 1500, alone);
    await(() -> listVisits("first"), hasSize(expected.size()));
    await(() -> listVisits("second"), hasSize(expected.size()));

    assertThat(expected.size(), greaterThan(50));
    assertThat(readVisitsTopic(), hasSize(expected.size()));
    assertThat(Set.copyOf(listVisits("second")), is(Set.copyOf(listVisits("first"))));
    awaitEveryLinkLearned(first);
    awaitEveryLinkLearned(second);
  }

  @Test
  void allWorkersTakeUpAPromotedBundleAndARollbackMadeOnAnyOfThem() throws Exception {
    BundleShelf one = shelfOf("first");
    BundleShelf other = shelfOf("second");
    byte[] weights = new byte[2_500_000];
    new Random(1).nextBytes(weights);
    Path folder = Files.createDirectories(one.directory().resolve("2025-03-02/net"));
    Files.write(folder.resolve("weights"), weights);
    Files.writeString(
        one.directory().resolve("shelf.json"),
        """
        { "format": 1, "inUse": "2025-03-02", "bundles": ["2025-03-02"],
          "attempts": [ { "name": "2025-03-02", "result": "promoted", "reason": "better" } ] }
        """);

    cluster.startWorker("first");
    cluster.startWorker("second");

    await(other::read, is(one.read()));
    Path taken = other.findBundleInUse().orElseThrow().resolve("net/weights");
    assertThat(Arrays.equals(Files.readAllBytes(taken), weights), is(true));
    other.rollBack(null, _ -> {});
    await(() -> one.read().inUse(), is(BundleShelf.INITIAL));
  }

  @Test
  void aWrongOrMisquotedPasswordIsAProblemThatDoesNotShowIt() throws Exception {
    BackgroundSource refused = cluster.startPlanner(jaas("hunter2"));
    BackgroundSource misquoted = cluster.startPlanner(jaas("hunter2' swordfish '"));

    await(() -> refused.status().toString(), containsString("Authentication failed"));
    await(() -> misquoted.status().toString(), containsString("***"));
    for (Object shown :
        List.of(refused.status(), misquoted.status(), cluster.setup("any").config())) {
      assertThat(shown.toString(), not(matchesPattern("(?s).*(hunter2|swordfish|horse).*")));
    }
    assertThat(refused.hasStarted(), is(true));
  }

  /** The agency writes the positions of every half minute of a period. */
  private void drive(int fromSeconds, int untilSeconds, Tracker alone) {
    cluster.setTime(START + untilSeconds);
    var decoder = new FeedDecoder(new DropCounts());
    for (long time = START + fromSeconds; time < START + untilSeconds; time += 30) {
      byte[] message = CITY.vehiclePositions(time);
      decoder.decode(message, time).observations().forEach(alone::observe);
      cluster.write(null, message);
    }
  }

  private void awaitEveryLinkLearned(BackgroundSource worker) throws InterruptedException {
    cluster.setTime(START + 1600);
    await(() -> worker.forecast().issuedAt(), is(START + 1600));
    Set<Link> links = new HashSet<>();
    for (StopVisit visit : listVisits("first")) {
      if (!Double.isNaN(visit.runSeconds())) {
        links.add(new Link(visit.approach().stopId(), visit.stopId()));
      }
    }
    await(() -> worker.insight().links().keySet(), is(links));
  }

  private List<StopVisit> listVisits(String worker) {
    FeedSetup setup = cluster.setup(worker);
    List<StopVisit> visits = new ArrayList<>();
    try (HistoryStore history =
        HistoryStore.openReadOnly(setup.config().historyFile(setup.feed()))) {
      history.readVisits(0, Long.MAX_VALUE, visits::add);
    } catch (BadInputException notMadeYet) {
      return List.of();
    }
    return visits;
  }

  private List<StopVisit> readVisitsTopic() {
    List<StopVisit> visits = new ArrayList<>();
    try (var exchange =
        new VisitExchange(
            new Clients(cluster.setup("reader")),
            new KnownVisits(),
            (block, _) -> visits.addAll(block),
            new DropCounts())) {
      exchange.catchUp();
    }
    return visits;
  }

  private BundleShelf shelfOf(String worker) {
    FeedSetup setup = cluster.setup(worker);
    return BundleShelf.of(setup.config(), setup.feed());
  }

  private static List<String> listCancelled(BackgroundSource source) {
    return source.forecast().listCancelled().stream().map(run -> run.trip().id()).toList();
  }

  private byte[] cancel(List<Trip> trips) {
    FeedMessage.Builder message = FeedMessage.newBuilder();
    message.getHeaderBuilder().setGtfsRealtimeVersion("2.0").setTimestamp(cluster.seconds());
    for (Trip trip : trips) {
      message
          .addEntityBuilder()
          .setId(trip.id())
          .getTripUpdateBuilder()
          .getTripBuilder()
          .setTripId(trip.id())
          .setStartDate("20250303")
          .setScheduleRelationship(TripDescriptor.ScheduleRelationship.CANCELED);
    }
    return message.build().toByteArray();
  }
}
