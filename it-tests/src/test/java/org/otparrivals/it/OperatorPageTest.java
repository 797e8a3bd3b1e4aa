package org.otparrivals.it;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.both;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.everyItem;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.matchesPattern;
import static org.hamcrest.Matchers.not;
import static org.hamcrest.Matchers.startsWith;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.transit.realtime.GtfsRealtime.FeedMessage;
import com.google.transit.realtime.GtfsRealtime.TripDescriptor;
import java.io.File;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.hamcrest.Matchers;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.input.Durations;
import org.otparrivals.simulation.CityPlan;
import org.otparrivals.simulation.SimulatedCity;
import org.otparrivals.testing.TestNetwork;

/**
 * The page in shadow mode, on a replayed morning that stands still at 09:35. Route 1 runs east and
 * west and reports; route 2 has no vehicle, and one of its trips is cancelled.
 */
class OperatorPageTest {
  private static final LocalDate DAY = TestNetwork.DAY;
  private static final SimulatedCity CITY =
      CityPlan.tiny()
          .withRoutes(2, 12)
          .withHours(0, 10)
          .withHeadway(240)
          .withZone(ZoneId.of("UTC"))
          .withDates(DAY, DAY.plusDays(2))
          .build();
  private static final long NOW = CITY.timetable().dayStart(DAY) + 9 * 3600 + 35 * 60;

  @TempDir private static Path folder;
  private static OtpProcess otp;
  private static Browser browser;
  private static String cancelledTrip;

  @BeforeAll
  static void startPlanner() throws IOException {
    CITY.writeGtfs(folder.resolve("gtfs.zip"));
    try (FileSystem zip = FileSystems.newFileSystem(folder.resolve("gtfs.zip"))) {
      Path stops = zip.getPath("stops.txt");
      Files.writeString(stops, Files.readString(stops).replace("Avenue", "Praça São Bjørn"));
    }
    Path positions = folder.resolve("positions.csv");
    CITY.writeVehicleLocations(positions, DAY, DAY);
    Files.write(
        positions,
        Files.readAllLines(positions).stream().filter(line -> !line.contains("r2-")).toList());
    Path cancellation = Files.write(folder.resolve("cancellation.pb"), cancelATripOfRoute2());
    OtpProcess.writeBuildConfig(folder, "city", "gtfs.zip");
    Files.writeString(
        folder.resolve(ArrivalsConfig.FILE_NAME),
        "{ mode: \"shadow\", feeds: [ { feedId: \"city\", gtfs: \"gtfs.zip\" } ] }");
    browser = new Browser();
    otp =
        OtpProcess.start(
            folder,
            "-Darrivals.replay=" + positions + File.pathSeparator + cancellation,
            "-Darrivals.at=" + DAY + "T09:35",
            "-Darrivals.speed=0");
    PlannerClient.await(
        () -> otp.getJson("/otp/arrivals/status").at("/feeds/0/coverage/due").asInt(),
        greaterThan(0));
  }

  @AfterAll
  static void stopPlanner() {
    if (browser != null) {
      browser.close();
    }
    if (otp != null) {
      otp.close();
    }
  }

  @BeforeEach
  void open() {
    browser.open(otp.url("/otp/arrivals/"), 1280, 3200);
    browser.awaitText("#trip", "Seen or forecast");
  }

  @AfterEach
  void noScriptFailed() {
    assertThat(browser.listErrors(), is(empty()));
  }

  @Test
  void silentRouteAndCancelledTripStandOut() throws IOException {
    browser.saveScreenshot("page-shadow.png");
    assertThat(
        browser.text(".tile:first-child"),
        containsString("no vehicle on 1 of 2 routes; 1 trip cancelled"));
    assertThat(browser.count(".tile:first-child .good"), is(0L));
    assertThat(
        browser.text("[aria-label='Coverage by route'] tbody tr:first-child"),
        matchesPattern("(?s)2\\s.*0 of \\d+.*"));
    assertThat(browser.text("[aria-label='Cancelled trips']"), containsString(cancelledTrip));
    assertThat(
        browser.text("[aria-label='Missing trips']"),
        both(containsString("r2-")).and(not(containsString(cancelledTrip))));

    browser.click("[data-key='route r2']");
    browser.awaitText("#map-note", "No vehicle");
    assertThat(browser.text("#coverage"), containsString("Missing trips on the chosen route"));
  }

  @Test
  void onlyLinksThatAVehicleHasPassedHaveAFigure() {
    for (String against : List.of("timetable", "usual")) {
      String view = "/otp/arrivals/city/view/traffic?against=" + against + "&route=";
      assertThat(otp.getJson(view + "r1").get("lostSeconds").size(), is(22));
      assertThat(otp.getJson(view + "r2").get("lostSeconds").size(), is(0));
    }
  }

  @Test
  void arrowsPointTheWayOfTravelAndShowLateness() {
    for (JsonNode vehicle : listVehicles()) {
      double heading = vehicle.get("run").asText().contains("-out-") ? 90 : 270;
      assertThat(vehicle.get("bearing").asDouble(), closeTo(heading, 45));
    }
    JsonNode latest = listVehicles().get(0);
    assertThat(
        browser.run("return document.querySelector('.vehicle .chosen .arrow').style.rotate"),
        is(latest.get("bearing") + "deg"));
    for (String grade : List.of("early", "on-time", "late", "very-late")) {
      assertThat(browser.count(".vehicle ." + grade), is(browser.count("#vehicle-list ." + grade)));
    }
  }

  @Test
  void vehiclesAreListedLatestFirstAndCanBeSortedSearchedAndChosen() {
    List<String> latestFirst =
        listVehicles()
            .valueStream()
            .sorted(Comparator.comparingInt(vehicle -> -vehicle.get("delaySeconds").asInt()))
            .map(vehicle -> vehicle.get("vehicle").asText())
            .toList();
    assertThat(latestFirst.size(), greaterThan(3));
    assertThat(listShownVehicles(), is(latestFirst));

    browser.press("[data-key='sort Start']", Keys.ENTER);
    List<String> starts = browser.text("#vehicle-list td:nth-child(3)").lines().toList();
    assertThat(starts, is(starts.stream().sorted().toList()));
    assertThat(browser.run("return document.activeElement.dataset.key"), is("sort Start"));

    browser.get("#vehicle-search").sendKeys(latestFirst.getLast().toUpperCase(Locale.ROOT));
    assertThat(listShownVehicles(), contains(latestFirst.getLast()));
    browser.press("#vehicle-list td button", Keys.ENTER);
    browser.awaitText("#trip", "vehicle " + latestFirst.getLast());
  }

  @Test
  void largeFleetShowsItsLatestVehiclesAndSaysSo() {
    browser.run(
        """
        const realFetch = fetch;
        window.fetch = async (url, options) => {
          const response = await realFetch(url, options);
          if (!url.includes('view/traffic')) return response;
          const traffic = await response.json();
          traffic.vehicleCount = 5000;
          traffic.vehicles = Array.from({ length: 5000 },
            (_, i) => ({ ...traffic.vehicles[0], run: `run ${i}`, vehicle: `v${i}.`, delaySeconds: 5000 - i }));
          return Response.json(traffic);
        };
        document.dispatchEvent(new Event('visibilitychange'));
        """);
    browser.awaitText("#map-note", "the 500 latest of the 5,000 vehicles");
    assertThat(browser.count(".vehicle .very-late"), is(500L));
    assertThat(listShownVehicles(), hasSize(200));
    browser.get("#vehicle-search").sendKeys("v4999");
    assertThat(listShownVehicles(), contains("v4999."));
  }

  @Test
  void plannerFindsStopsWithoutCaseOrAccents() {
    browser.get("#origin").sendKeys("SAO bjorn praca");
    assertThat(
        browser.text("#origin-stops li").lines().toList(),
        both(Matchers.<String>iterableWithSize(8))
            .and(everyItem(containsString("Praça São Bjørn"))));
    String second = browser.text("#origin-stops li:nth-child(2)");
    browser.get("#origin").sendKeys(Keys.ARROW_DOWN, Keys.ARROW_DOWN, Keys.ENTER);
    assertThat(browser.get("#origin").getDomProperty("value"), is(second));
    browser.get("#destination").sendKeys("bjorn 12", Keys.ENTER);
    browser.awaitText("#itineraries", "Praça São Bjørn 12");
  }

  @Test
  void plannerTakesTwoClicksOnTheMap() {
    browser.clickAt("#map", -200, 150);
    browser.click("[data-key=origin]");
    PlannerClient.await(() -> browser.count(".leaflet-popup"), is(0L));
    browser.clickAt("#map", 250, -150);
    browser.click("[data-key=destination]");
    browser.awaitText("#itineraries", "the nearest stops are used");
    assertThat(browser.count("#itineraries article"), greaterThan(0L));
    assertThat(browser.get("#origin").getDomProperty("value"), startsWith("Near "));
    assertThat(browser.text(".pin"), is("A\nB"));
  }

  @Test
  void shadowModeGivesAVerdictAndTrendsCoverADayOrAMonth() {
    assertThat(
        browser.text("#shadow"),
        matchesPattern(
            "(?s).*Better than carrying the delay.*\\(\\d+% less\\), on [\\d,]+ predicted.*"));
    assertThat(browser.text("#trends"), containsString("no predictions from the agency"));
    assertThat(browser.text("#trends text"), containsString("06:00"));
    browser.get("#period").sendKeys("Last month");
    PlannerClient.await(() -> browser.text("#trends text"), not(containsString("06:00")));
    assertThat(
        (String) browser.run("return document.querySelector('#trends svg').textContent"),
        containsString(
            "our forecast, " + DateTimeFormatter.ofPattern("d MMM", Locale.ENGLISH).format(DAY)));
  }

  @Test
  void noJargonStandsUnexplainedAndDurationsReadAsOnTheServer() {
    assertThat(
        browser.text("main"),
        not(matchesPattern("(?is).*(ewma|bundle|blend|undefined|\\bNaN\\b|null).*")));
    for (int seconds : List.of(0, 59, 60, 165, 599, 629, 3580, 3900)) {
      assertThat(
          browser.run(
              "return import('./page/format.js').then((format) => format.duration(arguments[0]))",
              seconds),
          is(Durations.format(seconds)));
    }
  }

  private static JsonNode listVehicles() {
    return otp.getJson("/otp/arrivals/city/view/traffic").get("vehicles");
  }

  private static List<String> listShownVehicles() {
    return browser.text("#vehicle-list td:nth-child(4)").lines().toList();
  }

  private static byte[] cancelATripOfRoute2() {
    cancelledTrip =
        CITY.timetable().listRuns(DAY).stream()
            .filter(run -> run.trip().id().startsWith("r2-") && run.scheduledStart() >= NOW - 420)
            .findFirst()
            .orElseThrow()
            .trip()
            .id();
    FeedMessage.Builder message = FeedMessage.newBuilder();
    message.getHeaderBuilder().setGtfsRealtimeVersion("2.0").setTimestamp(NOW - 10);
    message
        .addEntityBuilder()
        .setId("1")
        .getTripUpdateBuilder()
        .getTripBuilder()
        .setTripId(cancelledTrip)
        .setScheduleRelationship(TripDescriptor.ScheduleRelationship.CANCELED);
    return message.build().toByteArray();
  }
}
