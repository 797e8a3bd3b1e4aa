package org.otparrivals.live;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.anEmptyMap;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.everyItem;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;
import static org.hamcrest.Matchers.startsWith;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.otparrivals.live.SourceRig.at;
import static org.otparrivals.live.SourceRig.timesOf;

import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.otparrivals.exchange.ForecastCodec;
import org.otparrivals.exchange.SharedForecast;
import org.otparrivals.forecast.Forecast;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.polling.FetchException;
import org.otparrivals.serve.ForecastServer;
import org.otparrivals.simulation.CityPlan;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.TripRun;

@Tag("slow")
class FollowingSourceTest {
  private static final long START = at(0, "07:00");

  @TempDir Path directory;
  private final List<SourceRig> rigs = new ArrayList<>();
  private final Map<SourceRig, ForecastServer> servers = new HashMap<>();

  @AfterEach
  void stop() {
    servers.values().forEach(ForecastServer::close);
    rigs.forEach(SourceRig::close);
  }

  @Test
  void followersAgreeWithTheirServerAndSurviveItsLoss() throws Exception {
    SourceRig first = serve("", "");
    SourceRig second = serve("", "forecast: { blend: \"carry\" },");
    List<SourceRig> followers = List.of(follow(first, second), follow(first, second));
    runAllFor(600);
    assertThat(timesOf(first.source.forecast()), not(timesOf(second.source.forecast())));
    for (SourceRig follower : followers) {
      assertThat(timesOf(follower.source.forecast()), is(timesOf(first.source.forecast())));
      assertThat(follower.problems(), anEmptyMap());
      assertThat(Files.exists(follower.directory.resolve("arrivals-data")), is(false));
    }
    servers.get(first).close();
    runAllFor(15);
    for (SourceRig follower : followers) {
      assertThat(timesOf(follower.source.forecast()), is(timesOf(second.source.forecast())));
      assertThat(follower.problems().keySet(), contains("follow[0]"));
      assertThat(follower.status("/withdrawals").asInt(), is(0));
    }
    servers.get(second).close();
    runAllFor(195);
    assertThat(followers.getFirst().heard.getLast().listTrips(), empty());
  }

  @Test
  void routesSplitBetweenServersAreJoinedAgain() throws Exception {
    SourceRig one = serve("routes: \"r1\"", "");
    SourceRig two = serve("routes: \"r2\"", "");
    SourceRig follower = follow(one, two);
    runAllFor(120);
    Map<String, String> both = new HashMap<>(timesOf(one.source.forecast()));
    assertThat(both.keySet(), everyItem(startsWith("r1")));
    assertThat(one.status("/matchRate").asDouble(), is(1.0));
    both.putAll(timesOf(two.source.forecast()));
    assertThat(timesOf(follower.source.forecast()), is(both));
    servers.get(two).close();
    runAllFor(195);
    assertThat(timesOf(follower.source.forecast()), is(timesOf(one.source.forecast())));
    assertThat(follower.problems().get("stale"), containsString("such as r2"));
  }

  @Test
  void followerGetsTheUsualDelaysOfItsServer() throws Exception {
    SourceRig server = serve("", "");
    server.runFor(3 * 3600);
    SourceRig follower = follow(server);
    TripRun run = SourceRig.CITY.timetable().listRuns(SourceRig.MONDAY.plusDays(1)).get(20);
    follower.runUntil(() -> follower.source.delays().find(run, 6).isPresent());
    assertThat(
        follower.source.delays().find(run, 6).orElseThrow().quantiles(),
        is(server.source.delays().find(run, 6).orElseThrow().quantiles()));
  }

  @Test
  void serverOnlyReadsAndKeepsItsForecastBehindTheToken() throws Exception {
    SourceRig server = serve("", "");
    assertThat(ask(server, "GET", "/otp/arrivals/status"), is(401));
    assertThat(ask(server, "GET", "/otp/arrivals/f/forecast.bin"), is(401));
    assertThat(ask(server, "GET", "/otp/arrivals/f/trip-updates.pb"), is(200));
    assertThat(ask(server, "POST", "/otp/arrivals/f/trip-updates.pb"), is(405));
    assertThat(ask(server, "GET", "/otp/actuators/health"), is(200));
  }

  @Test
  void otherTimetableNewerFormatAndCutOffBodyAreToldApart() throws Exception {
    Forecast forecast = serve("", "").source.forecast();
    byte[] body = ForecastCodec.encode(new SharedForecast(forecast, START, Set.of("r1", "r2")));
    Timetable longer = CityPlan.tiny().withRoutes(2, 9).build().timetable();
    DropCounts drops = new DropCounts();
    assertThat(ForecastCodec.decode(body, longer, drops).forecast().listTrips(), empty());
    assertThat(
        drops.byReason().values().iterator().next().count(),
        is((long) forecast.listTrips().size()));
    for (int length = 1; length < body.length; length += 97) {
      assertThat(failureOf(Arrays.copyOf(body, length)), containsString("cut off"));
    }
    body[7] = 9;
    assertThat(failureOf(body), containsString("format 9"));
  }

  private static String failureOf(byte[] body) {
    return assertThrows(
            FetchException.class,
            () -> ForecastCodec.decode(body, SourceRig.CITY.timetable(), new DropCounts()))
        .getMessage();
  }

  private int ask(SourceRig server, String method, String path) throws Exception {
    try (HttpClient client = HttpClient.newHttpClient()) {
      HttpRequest request =
          HttpRequest.newBuilder(URI.create(urlOf(server) + path))
              .method(method, HttpRequest.BodyPublishers.noBody())
              .build();
      return client.send(request, HttpResponse.BodyHandlers.discarding()).statusCode();
    }
  }

  /** Servers run first, so that followers see the cycle of the same moment. */
  private void runAllFor(int seconds) throws InterruptedException {
    for (int passed = 0; passed < seconds; passed += 15) {
      for (SourceRig rig : rigs) {
        rig.runFor(15);
      }
    }
  }

  private SourceRig serve(String feedSettings, String settings) throws Exception {
    SourceRig rig = start(feedSettings, settings + "operator: { token: \"t\" }");
    servers.put(
        rig,
        new ForecastServer(
            new InetSocketAddress("127.0.0.1", 0),
            rig.setup.config().operator(),
            List.of(rig.source),
            () -> ""));
    return rig;
  }

  private SourceRig follow(SourceRig... followed) throws Exception {
    return start(
        "",
        "follow: { urls: %s, frequency: \"15s\", headers: { Authorization: \"Bearer t\" } }"
            .formatted(Arrays.stream(followed).map(rig -> '"' + urlOf(rig) + '"').toList()));
  }

  private String urlOf(SourceRig server) {
    return "http://127.0.0.1:" + servers.get(server).port();
  }

  private SourceRig start(String feedSettings, String settings) throws Exception {
    SourceRig rig = new SourceRig(directory.resolve("rig" + rigs.size()));
    rigs.add(rig);
    rig.feedSettings = feedSettings;
    rig.settings = settings;
    return rig.start(START);
  }
}
