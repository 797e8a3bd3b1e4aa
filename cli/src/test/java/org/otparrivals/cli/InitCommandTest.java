package org.otparrivals.cli;

import static com.github.tomakehurst.wiremock.client.WireMock.aResponse;
import static com.github.tomakehurst.wiremock.client.WireMock.get;
import static com.github.tomakehurst.wiremock.core.WireMockConfiguration.options;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.both;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;
import static org.hamcrest.Matchers.stringContainsInOrder;

import com.github.tomakehurst.wiremock.WireMockServer;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.config.FeedConfig;
import org.otparrivals.gtfs.GtfsLoader;
import org.otparrivals.simulation.CityPlan;

class InitCommandTest {
  private static final String POSITIONS = "--positions=https://example.org/vp.pb";

  @TempDir private Path folder;
  private final StringWriter err = new StringWriter();

  @Test
  void updatersBecomeFeedsWithTheirOwnGtfs() throws IOException {
    write(
        "updaters.json",
        """
        [ // OTP allows comments and bare keys.
          { type: "vehicle-positions", feedId: "bus", url: "https://example.org/vp", frequency: "20s",
            headers: { "X-Key": "abc" }, fuzzyTripMatching: true },
          { type: "stop-time-updater", feedId: "tram", url: "https://example.org/tu" },
          { type: "real-time-alerts", feedId: "ferry", url: "https://example.org/alerts" } ]
        """);
    write("router-config.json", "{ \"updaters\": \"${includeFile:updaters.json}\" }");
    write(
        "build-config.json",
        """
        { transitFeeds: [ { type: "gtfs", feedId: "tram", source: "t.zip" },
                          { type: "gtfs", feedId: "bus", source: "%s" } ] }
        """
            .formatted(folder.resolve("b.zip").toUri()));

    assertThat(err.toString(), init(), is(0));

    List<FeedConfig> feeds = ArrivalsConfig.load(folder).feeds();
    assertThat(
        feeds.stream().map(feed -> feed.feedId() + " " + folder.relativize(feed.gtfs())).toList(),
        contains("bus b.zip", "tram t.zip"));
    assertThat(feeds.getFirst().vehiclePositions().frequency(), is(Duration.ofSeconds(20)));
    assertThat(feeds.getFirst().vehiclePositions().headers(), is(Map.of("X-Key", "abc")));
    assertThat(feeds.getLast().tripUpdates().url().getPath(), is("/tu"));
  }

  @Test
  void keysStayAsPrivateAsTheyWere() throws IOException {
    CityPlan.tiny().build().writeGtfs(folder.resolve("city-gtfs.zip"));
    write(
        "router-config.json",
        "{ updaters: [ { type: \"vehicle-positions\", feedId: \"1\", url: \"https://example.org/?k=${PATH}\" } ] }");
    Files.setPosixFilePermissions(
        folder.resolve("router-config.json"), PosixFilePermissions.fromString("rw-------"));

    assertThat(init(), is(0));

    Path config = folder.resolve(ArrivalsConfig.FILE_NAME);
    assertThat(Files.readString(config), containsString("?k=${PATH}"));
    assertThat(
        PosixFilePermissions.toString(Files.getPosixFilePermissions(config)), is("rw-------"));
  }

  @Test
  void withoutRouterConfigTheFeedIdComesFromFeedInfo() throws IOException {
    Files.createDirectory(folder.resolve("gtfs"));
    write("gtfs/feed_info.txt", "\uFEFFfeed_id,feed_lang\nde:mvg,de\n");

    assertThat(init(POSITIONS), is(0));
    assertThat(ArrivalsConfig.load(folder).feeds().getFirst().feedId(), is("demvg"));
  }

  @Test
  void gtfsUrlIsDownloadedOutOfTheGraphBuildsSight(@TempDir Path elsewhere) throws IOException {
    CityPlan.tiny().build().writeGtfs(elsewhere.resolve("a.zip"));
    WireMockServer server = new WireMockServer(options().dynamicPort().bindAddress("127.0.0.1"));
    server.start();
    try {
      server.stubFor(
          get("/gtfs")
              .willReturn(aResponse().withBody(Files.readAllBytes(elsewhere.resolve("a.zip")))));
      String base = "--gtfs=http://127.0.0.1:" + server.port();
      assertThat(init(POSITIONS, base + "/gone?key=secret"), is(2));
      assertThat(
          err.toString(), both(containsString("HTTP 404")).and(not(containsString("secret"))));
      assertThat(init(POSITIONS, base + "/gtfs"), is(0));
    } finally {
      server.stop();
    }

    FeedConfig feed = ArrivalsConfig.load(folder).feeds().getFirst();
    assertThat(feed.feedId(), is("1"));
    assertThat(feed.gtfs().getParent(), not(folder));
    assertThat(GtfsLoader.load(feed.gtfs()).listPatterns(), hasSize(4));
  }

  @Test
  void whatIsMissingIsAskedForAndNothingIsWritten() throws IOException {
    assertThat(init(), is(2));
    assertThat(err.toString(), containsString("give --positions"));
    assertThat(init(POSITIONS), is(2));
    assertThat(err.toString(), containsString("give --gtfs"));
    Files.createDirectory(folder.resolve("a-gtfs"));
    Files.createDirectory(folder.resolve("b-gtfs"));
    assertThat(init(POSITIONS), is(2));
    assertThat(err.toString(), containsString("--feed-id"));
    assertThat(Files.exists(folder.resolve(ArrivalsConfig.FILE_NAME)), is(false));
  }

  @Test
  void otpsPollingPeriodIsKeptAndOurTimesOutlastIt() throws IOException {
    Files.createDirectory(folder.resolve("gtfs"));
    write(
        "router-config.json",
        """
        { updaters: [ { type: "vehicle-positions", feedId: "1", url: "https://example.org/vp" },
                      { type: "stop-time-updater", feedId: "1", url: "https://example.org/tu", frequency: "4m" } ] }
        """);

    assertThat(init(), is(0));

    ArrivalsConfig config = ArrivalsConfig.load(folder);
    assertThat(config.feeds().getFirst().vehiclePositions().frequency(), is(Duration.ofMinutes(1)));
    assertThat(config.feeds().getFirst().tripUpdates().frequency(), is(Duration.ofMinutes(4)));
    assertThat(config.forecast().withdrawAfter(), is(Duration.ofMinutes(12)));
    assertThat(config.forecast().vehicleSilence(), is(Duration.ofMinutes(12)));
  }

  @Test
  void otpsBuiltInVariablesHaveTheirValues() throws IOException {
    Files.createDirectory(folder.resolve("v2.9.0"));
    write("v2.9.0/feed_info.txt", "feed_id\nbus\n");
    write(
        "build-config.json",
        "{ transitFeeds: [ { type: \"gtfs\", source: \"file://%s/v${maven.version.short}\" } ] }"
            .formatted(folder));
    write(
        "router-config.json",
        """
        { updaters: [ { type: "vehicle-positions", feedId: "bus", url: "https://example.org/${otp.serialization.version.id}",
                        headers: { "User-Agent": "OTP/${maven.version} ${maven.version.minor} ${graph.file.header}" } } ] }
        """);

    assertThat(init(), is(0));

    FeedConfig feed = ArrivalsConfig.load(folder).feeds().getFirst();
    assertThat(feed.gtfs(), is(folder.resolve("v2.9.0")));
    assertThat(feed.vehiclePositions().url().getPath(), is("/249"));
    assertThat(
        feed.vehiclePositions().headers(),
        is(Map.of("User-Agent", "OTP/2.9.0 9 OpenTripPlannerGraph;0000249;")));
  }

  @Test
  void variablesThatAreSetOnlyWhereThePlannerRunsAreKept() throws IOException {
    Files.createDirectory(folder.resolve("gtfs"));
    write(
        "router-config.json",
        """
        { updaters: [ { type: "vehicle-positions", feedId: "1", url: "${UNSET_URL}", frequency: "${UNSET_PERIOD}",
                        headers: { "X-Key": "${UNSET_KEY}" } } ] }
        """);

    assertThat(init(), is(0));
    assertThat(
        Files.readString(folder.resolve(ArrivalsConfig.FILE_NAME)),
        stringContainsInOrder("${UNSET_URL}", "${UNSET_PERIOD}", "${UNSET_KEY}"));
  }

  @Test
  void zipsThatOtpWouldNotReadAndFeedsWithoutRealtimeAreNamed() throws IOException {
    write("bus.zip", "");
    write("rail.zip", "");
    assertThat(init(POSITIONS), is(2));
    assertThat(err.toString(), containsString("Passed over bus.zip, rail.zip"));

    write(
        "build-config.json",
        """
        { transitFeeds: [ { type: "gtfs", feedId: "bus", source: "bus.zip" },
                          { type: "gtfs", feedId: "rail", source: "rail.zip" },
                          { type: "gtfs", feedId: "boat", source: "https://me:secret@example.org/secret.zip" } ] }
        """);
    assertThat(init(POSITIONS), is(2));
    assertThat(err.toString(), containsString("Found bus.zip (feed bus), rail.zip (feed rail)"));

    assertThat(init(POSITIONS, "--feed-id=bus"), is(0));
    assertThat(
        err.toString(),
        stringContainsInOrder(
            "Feed bus takes its timetable from bus.zip",
            "Left out rail.zip (feed rail)",
            "Left out https://example.org (feed boat)"));
    assertThat(err.toString(), not(containsString("secret")));
  }

  @Test
  void existingConfigIsKept() throws IOException {
    write(ArrivalsConfig.FILE_NAME, "mine");

    assertThat(init(POSITIONS), is(2));
    assertThat(Files.readString(folder.resolve(ArrivalsConfig.FILE_NAME)), is("mine"));
  }

  private void write(String name, String text) throws IOException {
    Files.writeString(folder.resolve(name), text);
  }

  private int init(String... options) {
    return ArrivalsCommand.commandLine()
        .setOut(new PrintWriter(new StringWriter()))
        .setErr(new PrintWriter(err))
        .execute(
            Stream.concat(Stream.of("init", folder.toString()), Stream.of(options))
                .toArray(String[]::new));
  }
}
