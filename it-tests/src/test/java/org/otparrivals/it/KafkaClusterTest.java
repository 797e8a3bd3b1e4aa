package org.otparrivals.it;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.hasToString;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThanOrEqualTo;
import static org.hamcrest.Matchers.not;
import static org.otparrivals.it.PlannerClient.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.math.Quantiles;
import com.google.transit.realtime.GtfsRealtime.FeedEntity;
import com.google.transit.realtime.GtfsRealtime.FeedMessage;
import com.google.transit.realtime.GtfsRealtime.TripUpdate.StopTimeUpdate;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.localbroker.LocalBroker;
import org.otparrivals.simulation.CityPlan;
import org.otparrivals.simulation.SimulatedCity;

/** A real broker, two workers and a real planner, beside one server that has the same feed. */
class KafkaClusterTest {
  private static final SimulatedCity CITY = CityPlan.tiny().withRoutes(4, 7).build();
  private static final long START = CITY.timetable().dayStart(CITY.firstDate()) + 7 * 3600;
  private static final long END = START + 900;
  private static final String FEED = "feedId: \"city\", gtfs: \"gtfs.zip\"";
  private static final String POLLED = FEED + ", vehiclePositions: \"file:../vp.pb\"";

  @TempDir Path directory;
  private final List<AutoCloseable> processes = new ArrayList<>();

  @AfterEach
  void stop() throws Exception {
    for (AutoCloseable process : processes.reversed()) {
      process.close();
    }
  }

  @Test
  void twoWorkersGiveOneServersTimesAndThePlannerOutlivesTheBroker() throws Exception {
    advanceTo(START);
    var broker = new LocalBroker(directory.resolve("broker"), Map.of());
    processes.add(broker);
    String kafka = "kafka: { bootstrapServers: \"%s\", partitions: 4 }".formatted(broker.address());
    List<ServeProcess> launched =
        List.of(
            serve("alone", "", "kafka"),
            serve("first", kafka, "none"),
            serve("second", kafka, "none"));
    OtpProcess planner = plan(kafka);
    List<PlannerClient> servers = launched.stream().map(ServeProcess::client).toList();
    for (PlannerClient worker : servers.subList(1, 3)) {
      await(() -> status(worker).at("/kafka/partitions").size(), is(2));
      assertThat(status(worker).at("/kafka/routes").asInt(), greaterThan(0));
    }

    for (long time = START + 30; time <= END; time += 30) {
      advanceTo(time);
      for (PlannerClient server : servers) {
        await(() -> status(server).path("ageSeconds").asInt(-1), is(0));
      }
    }

    await(
        () ->
            servers.stream()
                .skip(1)
                .filter(worker -> status(worker).at("/retraining/enabled").asBoolean())
                .map(worker -> status(worker).at("/kafka/leader").asBoolean())
                .toList(),
        is(List.of(true)));
    Map<String, Long> expected = readTimes(servers.getFirst());
    assertThat(expected.size(), greaterThan(50));
    await(() -> readTimes(planner).keySet(), is(expected.keySet()));
    await(() -> measureGap(readTimes(planner), expected, 50), lessThanOrEqualTo(2.0));
    await(() -> measureGap(readTimes(planner), expected, 90), lessThanOrEqualTo(10.0));
    JsonNode legs = await(() -> journey(planner), hasToString(containsString("\"realTime\":true")));
    assertThat(RiderApp.verdict(legs), containsString("LIVE"));

    broker.kill();
    advanceTo(END + 200);

    await(() -> journey(planner), hasToString(not(containsString("\"realTime\":true"))));
    assertThat(status(planner).path("state").asText(), is("withdrawn"));
  }

  private void advanceTo(long time) throws IOException {
    Files.write(directory.resolve("vp.pb"), CITY.vehiclePositions(time));
    SteppedClock.set(directory.resolve("clock"), time);
  }

  private ServeProcess serve(String name, String kafka, String withoutJars) throws IOException {
    Path home = directory.resolve(name);
    CityPlanner.write(CITY, home);
    Files.writeString(
        home.resolve(ArrivalsConfig.FILE_NAME),
        "{ feeds: [ { %s } ], %s }".formatted(POLLED, kafka));
    var server = new ServeProcess(home, flagsWithout(withoutJars));
    processes.add(server);
    return server;
  }

  private OtpProcess plan(String kafka) throws IOException {
    Path home = directory.resolve("planner");
    CityPlanner.write(CITY, home);
    Files.writeString(
        home.resolve(ArrivalsConfig.FILE_NAME), "{ feeds: [ { %s } ], %s }".formatted(FEED, kafka));
    OtpProcess planner = OtpProcess.start(home, flagsWithout("tensorflow|javacpp|sqlite"));
    processes.add(planner);
    return planner;
  }

  /** A child's JVM flags, with a class path that lacks the libraries of those names. */
  private String[] flagsWithout(String libraries) {
    String kept =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
            .filter(jar -> !jar.matches(".*(%s)([^/]*jar|/target/classes)".formatted(libraries)))
            .collect(Collectors.joining(File.pathSeparator));
    return Stream.concat(
            Stream.of(SteppedClock.flags(directory.resolve("clock"))), Stream.of("-cp", kept))
        .toArray(String[]::new);
  }

  private static JsonNode status(PlannerClient process) {
    return process.getJson("/otp/arrivals/status").at("/feeds/0");
  }

  private static JsonNode journey(PlannerClient planner) {
    return CityPlanner.planTransfer(planner, CITY, END + 300);
  }

  /** The arrivals still to come, by trip and stop. */
  private static Map<String, Long> readTimes(PlannerClient from) throws IOException {
    Map<String, Long> times = new HashMap<>();
    byte[] feed = from.get("/otp/arrivals/city/trip-updates.pb").body();
    for (FeedEntity entity : FeedMessage.parseFrom(feed).getEntityList()) {
      for (StopTimeUpdate stop : entity.getTripUpdate().getStopTimeUpdateList()) {
        if (stop.getArrival().getTime() > END) {
          times.put(entity.getId() + "@" + stop.getStopSequence(), stop.getArrival().getTime());
        }
      }
    }
    return times;
  }

  private static double measureGap(
      Map<String, Long> ours, Map<String, Long> theirs, int percentile) {
    return Quantiles.percentiles()
        .index(percentile)
        .compute(
            theirs.entrySet().stream()
                .map(each -> Math.abs(each.getValue() - ours.getOrDefault(each.getKey(), 0L)))
                .toList());
  }
}
