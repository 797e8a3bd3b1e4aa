package org.otparrivals.it;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.startsWith;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.demo.DemoFeed;
import org.otparrivals.simulation.CityPlan;
import org.otparrivals.simulation.SimulatedCity;

/** The page on a first day: behind a token, with no history, and with names that look like HTML. */
class GuardedPageTest {
  private static final String TOKEN = "open-sesame";
  private static final String MARKUP = "<img src=x>&amp;";
  private static final String FEED = "city bus";

  @TempDir private static Path folder;
  private static DemoFeed feed;
  private static OtpProcess otp;

  @BeforeAll
  static void startPlanner() throws IOException {
    LocalDate today = LocalDate.now(ZoneId.of("UTC"));
    SimulatedCity city =
        CityPlan.tiny()
            .withZone(ZoneId.of("UTC"))
            .withHours(0, 24)
            .withDates(today.minusDays(1), today.plusDays(1))
            .build();
    city.writeGtfs(folder.resolve("gtfs.zip"));
    try (FileSystem zip = FileSystems.newFileSystem(folder.resolve("gtfs.zip"))) {
      replace(zip.getPath("stops.txt"), "Street", MARKUP);
      replace(zip.getPath("routes.txt"), ",simulated,", ",simulated," + MARKUP);
    }
    Files.copy(folder.resolve("gtfs.zip"), folder.resolve("second.zip"));
    feed = new DemoFeed(city);
    Files.writeString(
        folder.resolve("build-config.json"),
        """
        { transitFeeds: [ { type: "gtfs", feedId: "%s", source: "gtfs.zip" },
                          { type: "gtfs", feedId: "silent", source: "second.zip" } ] }
        """
            .formatted(FEED));
    Files.writeString(
        folder.resolve(ArrivalsConfig.FILE_NAME),
        """
        { operator: { token: "%s" }, retraining: { enabled: false },
          feeds: [ { feedId: "%s", gtfs: "gtfs.zip", vehiclePositions: { url: "%s", frequency: "PT1S" } },
                   { feedId: "silent", gtfs: "second.zip", vehiclePositions: { url: "file:missing.pb" } } ] }
        """
            .formatted(TOKEN, FEED, feed.url()));
    otp = OtpProcess.start(folder);
  }

  @AfterAll
  static void stopPlanner() {
    feed.close();
    otp.close();
  }

  @Test
  void dataNeedsTheTokenAndThePagesOwnFilesDoNot() {
    for (String view : List.of("network", "traffic", "trip", "insight", "trends")) {
      String path = "/otp/arrivals/silent/view/" + view;
      assertThat(otp.get(path).statusCode(), is(401));
      assertThat(otp.get(path, "Authorization", "Bearer " + TOKEN).statusCode(), is(200));
    }
    assertThat(
        otp.get("/otp/arrivals/").headers().firstValue("Content-Security-Policy").orElseThrow(),
        startsWith("default-src 'self'"));
    assertThat(otp.get("/otp/arrivals/page/leaflet.js").statusCode(), is(200));
    assertThat(otp.get("/otp/arrivals/page/missing.js").statusCode(), is(404));
  }

  @Test
  void pageAsksForTheTokenKeepsNamesAsTextAndOwnsUpToWhatIsMissing() throws IOException {
    try (Browser browser = new Browser()) {
      browser.open(otp.url("/otp/arrivals/"), 1280, 1900);
      browser.awaitText("#sign-in", "Operator token");
      browser.get("#token").sendKeys("wrong", Keys.ENTER);
      browser.awaitText("#problem", "did not accept");
      browser.get("#token").clear();
      browser.get("#token").sendKeys(TOKEN, Keys.ENTER);

      browser.awaitText("#trip td", MARKUP);
      assertThat(browser.text(".vehicle span"), containsString(MARKUP));
      browser.get("#origin").sendKeys(MARKUP);
      assertThat(browser.text("#origin-stops"), containsString(MARKUP));
      browser.get("#destination").sendKeys(MARKUP + " nowhere", Keys.ENTER);
      browser.awaitText("#itineraries", "no stop is named “" + MARKUP);
      assertThat(browser.count("img"), is(0L));
      browser.awaitText(
          "#problems", "Feed silent: A realtime feed cannot be read (vehicle positions)");
      assertThat(browser.text("#problems"), containsString("What to do: Check the feed"));

      browser.get("#feed").sendKeys("silent");
      browser.awaitText("#health", "No forecast");
      assertThat(browser.text("#map-note"), containsString("No vehicle"));
      assertThat(browser.text("#accuracy"), containsString("Nothing is scored yet"));
      assertThat(browser.text("#connections"), containsString("No watched connection"));
      assertThat(browser.text("#details"), containsString("no such file"));
      browser.saveScreenshot("page-empty.png");
    }
  }

  private static void replace(Path file, String old, String changed) throws IOException {
    Files.writeString(file, Files.readString(file).replace(old, changed));
  }
}
