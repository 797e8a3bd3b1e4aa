package org.otparrivals.it;

import static com.github.tomakehurst.wiremock.client.WireMock.aResponse;
import static com.github.tomakehurst.wiremock.client.WireMock.anyUrl;
import static com.github.tomakehurst.wiremock.client.WireMock.get;
import static com.github.tomakehurst.wiremock.client.WireMock.ok;
import static com.github.tomakehurst.wiremock.client.WireMock.status;
import static com.github.tomakehurst.wiremock.core.WireMockConfiguration.options;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.both;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.everyItem;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;
import static org.hamcrest.Matchers.nullValue;
import static org.hamcrest.Matchers.startsWith;
import static org.otparrivals.it.PlannerClient.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.tomakehurst.wiremock.WireMockServer;
import com.github.tomakehurst.wiremock.client.ResponseDefinitionBuilder;
import com.github.tomakehurst.wiremock.http.Fault;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.otparrivals.cli.ArrivalsCommand;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.history.HistoryStore;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.Observation;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.pipeline.ModelRegistry;
import org.otparrivals.pipeline.Pipeline;
import org.otparrivals.pipeline.TrainingData;
import org.otparrivals.simulation.CityPlan;
import org.otparrivals.simulation.SimulatedCity;
import org.otparrivals.tracking.Tracker;
import org.otparrivals.tracking.TrackerSettings;

/** Two days of faults under stock {@code OTPMain}. The tests share the planner and run in order. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class UnattendedTest {
  private static final String SECRET = "s3cr3t";
  private static final String MODEL = "arrivalnet-cnn";
  private static final SimulatedCity CITY = CityPlan.tiny().withReporting(30, 6).build();
  private static final LocalDate FRIDAY = CITY.firstDate().plusDays(4);

  @TempDir static Path directory;
  private static WireMockServer feed;
  private static OtpProcess otp;
  private static String soundManifest;
  private static long now;

  @BeforeAll
  static void start() throws IOException {
    feed = new WireMockServer(options().dynamicPort().bindAddress("127.0.0.1"));
    feed.start();
    CityPlanner.write(CITY, directory);
    Files.writeString(
        directory.resolve("otp-config.json"), "{ \"otpFeatures\": { \"ActuatorAPI\": true } }");
    configure("");
    recordEarlierDays();
    trainOnSlowerDays();
    soundManifest = Files.readString(manifest());
    Files.writeString(manifest(), soundManifest.substring(0, 100));
    now = CITY.timetable().dayStart(FRIDAY) + 7 * 3600;
    pass(0, ok().withBody(CITY.vehiclePositions(now)));
    otp = OtpProcess.start(directory, SteppedClock.flags(directory.resolve("clock")));
  }

  @AfterAll
  static void stop() {
    otp.close();
    feed.stop();
  }

  @Test
  @Order(1)
  void corruptBundleLeavesPlanningOnTheSimplePredictors() throws IOException {
    for (int cycle = 0; cycle < 4; cycle++) {
      drive(60);
    }
    await(() -> problem("bundle"), containsString("going on with the simple predictors"));
    await(UnattendedTest::plansOnOurTimes, is(true));
  }

  @Test
  @Order(2)
  void failingModelLeavesPlanningUpAndAMendedOneIsSwappedIn() throws IOException {
    // The network then gets longer inputs than it was built for.
    Files.writeString(
        manifest(), soundManifest.replaceFirst("(\"stopsBehind\" *: *)\\d+", "$1 25"));
    await(() -> problem("model"), startsWith(MODEL));
    assertThat(plansOnOurTimes(), is(true));
    Files.writeString(manifest(), soundManifest);
    await(() -> feedStatus("/problems").size(), is(0));
    assertThat(feedStatus("/bundle/name").asText(), is("bundle"));
  }

  @Test
  @Order(3)
  void eachFaultOfTheFeedIsNamedAndWithdrawsOurTimesUntilItIsOver() throws IOException {
    Map<String, ResponseDefinitionBuilder> faults = new LinkedHashMap<>();
    faults.put("HTTP 401", status(401).withBody("unknown key " + SECRET));
    faults.put("HTTP 429", status(429).withHeader("Retry-After", "60"));
    faults.put("HTML came", ok("<html>" + SECRET + "</html>"));
    faults.put("empty body", ok());
    faults.put("cut off", ok().withBody(Arrays.copyOf(CITY.vehiclePositions(now), 50)));
    faults.put("broken answer", aResponse().withFault(Fault.CONNECTION_RESET_BY_PEER));
    faults.put("timeout", ok().withFixedDelay(60_000));
    for (var fault : faults.entrySet()) {
      pass(200, fault.getValue());
      await(() -> problem("vehiclePositions"), containsString(fault.getKey()));
      await(UnattendedTest::plansOnOurTimes, is(false));
      assertThat(feedStatus("").toString(), not(containsString(SECRET)));
    }
    drive(130);
    await(UnattendedTest::plansOnOurTimes, is(true));
    assertThat(otp.log(), both(containsString("HTTP 401")).and(not(containsString(SECRET))));
  }

  @Test
  @Order(4)
  void historyThatCannotBeWrittenLeavesPlanningUpAndCatchesUp() throws Exception {
    execute(
        "CREATE TRIGGER no_room BEFORE INSERT ON report_blocks BEGIN SELECT RAISE(FAIL, 'disk is full'); END");
    for (int cycle = 0; cycle < 4; cycle++) {
      drive(45);
    }
    await(() -> feedStatus("/history/waitingVisits").asInt(), greaterThan(0));
    assertThat(problem("history"), containsString("disk is full"));
    assertThat(plansOnOurTimes(), is(true));
    execute("DROP TRIGGER no_room");
    await(() -> feedStatus("/history/waitingVisits").asInt(), is(0));
  }

  @Test
  @Order(5)
  void otpsPrometheusRouteHasEveryDocumentedMeter() throws IOException {
    for (int cycle = 0; cycle < 12; cycle++) {
      drive(60);
    }
    List<String> documented =
        Pattern.compile("[|,] `(arrivals_\\w+)")
            .matcher(
                Files.readString(
                    Path.of(Files.exists(Path.of("docs")) ? "" : "..", "docs/operations.md")))
            .results()
            .map(found -> found.group(1))
            .toList();
    assertThat(documented.size(), greaterThan(10));
    pass(15, ok().withBody(CityPlan.tiny().withRoutes(3, 7).build().vehiclePositions(now + 15)));
    for (String meter : documented) {
      await(
          () -> new String(otp.get("/otp/actuators/prometheus").body(), StandardCharsets.UTF_8),
          containsString("\n" + meter + "{"));
    }
  }

  @Test
  @Order(6)
  void afterKillTheHistoryIsWholeAndTheNextStartKnowsTheTripsUnderWay() throws Exception {
    drive(45);
    long visits = feedStatus("/history/writtenVisits").asLong();
    int vehicles = feedStatus("/vehicles").asInt();
    otp.kill();
    try (HistoryStore history = HistoryStore.open(historyFile())) {
      assertThat(history.countVisits(CITY.timetable().dayStart(FRIDAY), now), is(visits));
    }
    configure(
        "mode: \"shadow\", forecast: { blend: \"%s\", modelBudget: \"PT0.001S\" }"
            .formatted(MODEL));
    pass(15, status(503));
    otp = OtpProcess.start(directory, SteppedClock.flags(directory.resolve("clock")));
    await(() -> feedStatus("/vehicles").asInt(), both(greaterThan(0)).and(is(vehicles)));
    await(() -> feedStatus("/accuracy/predictors/forecast/events").asInt(), greaterThan(0));
  }

  @Test
  @Order(7)
  void inShadowModeItForecastsPastASlowModelButChangesNoItinerary() throws IOException {
    drive(150);
    await(() -> problem("model"), startsWith(MODEL + ": left out"));
    assertThat(feedStatus("/state").asText(), is("forecasting"));
    JsonNode legs = CityPlanner.planTransfer(otp, CITY, now);
    assertThat(legs.toString(), legs.findValuesAsText("realTime"), everyItem(is("false")));
    assertThat(legs.findValue("alertHeaderText"), nullValue());
  }

  @Test
  @Order(8)
  void atNightABetterBundleIsTrainedAndSwappedInAndCanBeRolledBack() throws IOException {
    pass(CITY.timetable().dayStart(FRIDAY.plusDays(1)) + 4 * 3600 - now, status(503));
    await(() -> feedStatus("/retraining/last").isObject(), is(true));
    assertThat(
        feedStatus("/retraining/last").toString(),
        both(containsString("promoted")).and(containsString("from 2025-03-06 to 2025-03-07")));
    await(() -> feedStatus("/bundle/name").asText(), is("2025-03-08"));
    assertThat(models("list"), containsString("* 2025-03-08  trained on 2025-03-03 to 2025-03-07"));
    assertThat(models("show"), containsString(MODEL));
    assertThat(models("rollback"), containsString("initial"));
    await(() -> feedStatus("/bundle/name").asText(), is("bundle"));
  }

  private static void recordEarlierDays() {
    List<Observation> reports = new ArrayList<>();
    List<StopVisit> visits = new ArrayList<>();
    Tracker tracker =
        new Tracker(CITY.timetable(), TrackerSettings.DEFAULT, new DropCounts(), visits::add);
    CITY.positions(CITY.firstDate(), FRIDAY.minusDays(1)).read(reports::add, _ -> {});
    reports.forEach(tracker::observe);
    try (HistoryStore history = HistoryStore.open(historyFile())) {
      history.record(reports, visits);
    }
  }

  /** A bundle from when every link took far longer, which a new one should beat. */
  private static void trainOnSlowerDays() {
    SimulatedCity slow =
        CITY.plan().withLinkScale((_, date, _) -> 1 + 0.5 * (date.getDayOfMonth() - 2)).build();
    Pipeline.train(
        TrainingData.of(
            CITY.timetable(), slow.positions(CITY.firstDate(), CITY.firstDate().plusDays(1))),
        List.of(
            ModelRegistry.choose(List.of(MODEL))
                .getFirst()
                .with("steps", "40")
                .with("batch", "64")
                .with("blocks", "1")
                .with("kernels", "2")),
        directory.resolve("bundle"),
        (_, _, _) -> {});
  }

  private static void configure(String settings) throws IOException {
    Files.writeString(
        directory.resolve(ArrivalsConfig.FILE_NAME),
        """
        { feeds: [ { feedId: "city", gtfs: "gtfs.zip", bundle: "bundle", vehiclePositions:
            { url: "http://127.0.0.1:%d/%s?key=%2$s", headers: { key: "%2$s" }, timeout: "3s" } } ], %s }
        """
            .formatted(feed.port(), SECRET, settings));
  }

  /** Returns once the cycle on the new positions is over. */
  private static void drive(int seconds) throws IOException {
    pass(seconds, ok().withBody(CITY.vehiclePositions(now + seconds)));
    await(
        () -> feedStatus("/endpoints/vehiclePositions/lastSuccess").asText(),
        is(Instant.ofEpochSecond(now).toString()));
  }

  private static void pass(long seconds, ResponseDefinitionBuilder answer) throws IOException {
    feed.stubFor(get(anyUrl()).willReturn(answer));
    now += seconds;
    SteppedClock.set(directory.resolve("clock"), now);
  }

  private static boolean plansOnOurTimes() {
    return CityPlanner.planTransfer(otp, CITY, now).findValuesAsText("realTime").contains("true");
  }

  private static JsonNode feedStatus(String pointer) {
    return otp.getJson("/otp/arrivals/status").at("/feeds/0" + pointer);
  }

  private static String problem(String kind) {
    return RiderApp.stream(feedStatus("/problems"))
        .filter(problem -> problem.get("kind").asText().equals(kind))
        .map(problem -> problem.get("message").asText())
        .collect(Collectors.joining());
  }

  private static String models(String command) {
    StringWriter out = new StringWriter();
    int code =
        ArrivalsCommand.commandLine()
            .setOut(new PrintWriter(out))
            .execute("models", command, directory.toString());
    assertThat(code, is(0));
    return out.toString();
  }

  private static void execute(String sql) throws SQLException {
    try (Connection database = DriverManager.getConnection("jdbc:sqlite:" + historyFile());
        Statement statement = database.createStatement()) {
      statement.execute(sql);
    }
  }

  private static Path manifest() {
    return directory.resolve("bundle/manifest.json");
  }

  private static Path historyFile() {
    return directory.resolve("arrivals-data/city/history.db");
  }
}
