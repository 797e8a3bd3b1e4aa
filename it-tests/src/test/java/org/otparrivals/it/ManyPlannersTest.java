package org.otparrivals.it;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.hasToString;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.otparrivals.it.PlannerClient.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.transit.realtime.GtfsRealtime.FeedMessage;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.simulation.CityPlan;
import org.otparrivals.simulation.SimulatedCity;

/** Two {@code arrivals serve} processes, and two real planners that follow them. */
class ManyPlannersTest {
  private static final SimulatedCity CITY = CityPlan.tiny().build();
  private static final long NOW = CITY.timetable().dayStart(CITY.firstDate()) + 7 * 3600 + 240;

  @TempDir Path directory;
  private final List<ServeProcess> servers = new ArrayList<>();
  private final List<OtpProcess> planners = new ArrayList<>();

  @AfterEach
  void stop() {
    servers.forEach(ServeProcess::close);
    planners.forEach(OtpProcess::close);
  }

  @Test
  void followersWithoutTensorFlowAgreeAndSurviveTheLossOfAServer() throws IOException {
    advanceTo(NOW);
    SteppedClock.set(directory.resolve("planners-clock"), NOW);
    PlannerClient first = serve("ewma");
    PlannerClient second = serve("carry");
    OtpProcess one = follow(first, second);
    OtpProcess other = follow(first, second);

    await(() -> tripUpdates(one), is(tripUpdates(first)));
    JsonNode legs = await(() -> plan(one), hasToString(containsString("\"realTime\":true")));
    assertThat(RiderApp.verdict(legs), containsString("LIVE"));
    await(() -> plan(other), is(legs));
    assertThat(
        new String(first.get("/otp/actuators/prometheus").body(), StandardCharsets.UTF_8),
        containsString("arrivals_vehicles{"));

    servers.getFirst().close();
    advanceTo(NOW + 200);
    await(() -> second.getJson("/otp/arrivals/status").at("/feeds/0/ageSeconds").asInt(), is(0));
    SteppedClock.set(directory.resolve("planners-clock"), NOW + 200);
    for (OtpProcess planner : planners) {
      await(() -> tripUpdates(planner), is(tripUpdates(second)));
    }
    await(() -> RiderApp.verdict(plan(one)), containsString("LIVE"));
    await(() -> plan(other).equals(plan(one)), is(true));
  }

  private void advanceTo(long time) throws IOException {
    Files.write(directory.resolve("vp.pb"), CITY.vehiclePositions(time));
    SteppedClock.set(directory.resolve("clock"), time);
  }

  private PlannerClient serve(String blend) throws IOException {
    Path home = directory.resolve(blend);
    CityPlanner.write(CITY, home);
    Files.writeString(
        home.resolve(ArrivalsConfig.FILE_NAME),
        """
        { feeds: [ { feedId: "city", gtfs: "gtfs.zip", vehiclePositions: "file:../vp.pb" } ], forecast: { blend: "%s" } }
        """
            .formatted(blend));
    servers.add(new ServeProcess(home, SteppedClock.flags(directory.resolve("clock"))));
    PlannerClient server = servers.getLast().client();
    await(() -> server.get("/otp/actuators/health").statusCode(), is(200));
    return server;
  }

  private OtpProcess follow(PlannerClient first, PlannerClient second) throws IOException {
    Path home = directory.resolve("planner" + planners.size());
    CityPlanner.write(CITY, home);
    Files.writeString(
        home.resolve(ArrivalsConfig.FILE_NAME),
        "{ feeds: [ { feedId: \"city\", gtfs: \"gtfs.zip\" } ], follow: [\"%s\", \"%s\"] }"
            .formatted(first.url("/"), second.url("/")));
    List<String> jars = List.of(System.getProperty("java.class.path").split(File.pathSeparator));
    List<String> kept =
        jars.stream().filter(jar -> !jar.matches(".*(tensorflow|javacpp|sqlite)[^/]*jar")).toList();
    assertThat(kept.size(), lessThan(jars.size()));
    List<String> flags =
        new ArrayList<>(List.of(SteppedClock.flags(directory.resolve("planners-clock"))));
    flags.addAll(List.of("-cp", String.join(File.pathSeparator, kept)));
    planners.add(OtpProcess.start(home, flags.toArray(String[]::new)));
    return planners.getLast();
  }

  private static JsonNode plan(PlannerClient planner) {
    return CityPlanner.planTransfer(planner, CITY, NOW + 300);
  }

  private static Set<String> tripUpdates(PlannerClient from) throws IOException {
    return FeedMessage.parseFrom(from.get("/otp/arrivals/city/trip-updates.pb").body())
        .getEntityList()
        .stream()
        .map(Object::toString)
        .collect(Collectors.toSet());
  }
}
