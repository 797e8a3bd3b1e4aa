package org.otparrivals.it;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.both;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.matchesPattern;
import static org.hamcrest.Matchers.not;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;
import org.otparrivals.cli.ArrivalsCommand;

/** Runs {@code arrivals demo} once, and drives the operator's page against it. */
class DemoTest {
  private static final Duration START_PATIENCE = Duration.ofMinutes(8);

  @TempDir private static Path folder;
  private static Process demo;
  private static String printed;
  private static PlannerClient planner;

  @BeforeAll
  static void startDemo() throws Exception {
    List<String> command = new ArrayList<>(launcher());
    command.addAll(List.of("demo", "--port", "0"));
    Path out = folder.resolve("out");
    Path err = folder.resolve("err");
    demo =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
    Instant deadline = Instant.now().plus(START_PATIENCE);
    while (!Files.readString(out).contains("Serving until")) {
      if (demo.waitFor(Duration.ofMillis(200)) || Instant.now().isAfter(deadline)) {
        throw new AssertionError("The demo did not start:\n" + Files.readString(err));
      }
    }
    printed = Files.readString(out);
    planner = new PlannerClient(URI.create(getPrinted("Operator's page: +(\\S+)")));
  }

  @AfterAll
  static void stopDemo() throws InterruptedException {
    demo.destroy();
    boolean stopped = demo.waitFor(Duration.ofMinutes(1));
    demo.destroyForcibly();
    assertThat("stops when asked", stopped);
    if (printed != null) {
      assertThat(Files.exists(Path.of(getPrinted("Config and data: +(.+) \\("))), is(false));
    }
  }

  @Test
  void printsAJourneyWithPredictedTimesAndATransferWarning() {
    assertThat(printed, containsString("simulated city"));
    assertThat(
        printed,
        matchesPattern(
            "(?s).*[\\d:]{8} +[\\d:]{8} +board bus.*RISKY, \\d+% chance.*Warning: \\w+.*board bus.*"));
  }

  @Test
  void servesOnTheTrainedBundleWithNothingAmiss() {
    JsonNode feed = planner.getJson("/otp/arrivals/status").at("/feeds/0");

    assertThat(feed.at("/bundle/models").toString(), containsString("arrivalnet-cnn"));
    assertThat(feed.path("matchRate").asDouble(), is(1.0));
    assertThat(feed.at("/planner/graph/agrees").asBoolean(), is(true));
  }

  @Test
  void pageShowsEveryPartAndAsksNoOtherServer() throws IOException {
    try (Browser browser = new Browser()) {
      browser.open(planner.url("/otp/arrivals"), 1280, 860);
      browser.awaitText("#health", "Forecasting");

      assertThat(
          browser.text("#health"), both(containsString("100%")).and(containsString("demo-bundle")));
      assertThat(browser.count(".vehicle"), greaterThan(8L));
      assertThat(
          browser.text("#accuracy"),
          both(containsString("carry")).and(containsString("arrivalnet-cnn")));
      assertThat(browser.text("#day-types text"), containsString("Harbour festival"));
      assertThat(browser.text("#connections"), containsString("watched connections have"));
      assertThat(browser.text("#health"), containsString("vehicles on every route"));
      assertThat(browser.text("#trends"), containsString("carrying the delay forward"));
      browser.awaitText("#trends text", "Percent of the due trips");
      browser.saveScreenshot("page-desktop.png");

      clickAnotherVehicle(browser);
      planThePrintedJourney(browser);

      String before = browser.text("#updated");
      PlannerClient.await(
          () -> browser.text("#updated"), both(containsString("As of")).and(not(before)));
      assertThat(browser.listErrors(), is(empty()));
      assertThat(
          browser.run(
              "return performance.getEntriesByType('resource').filter(e => !e.name.startsWith(location.origin)).length"),
          is(0L));
    }
  }

  @Test
  void pageFitsAPhoneWorksByKeyboardAndSaysWhenItIsOutOfDate() throws IOException {
    try (Browser browser = new Browser()) {
      browser.open(planner.url("/otp/arrivals/"), 360, 4000);
      browser.awaitText("#trip", "Seen or forecast");
      planThePrintedJourney(browser);
      browser.saveScreenshot("page-phone.png");
      assertThat(browser.run("return document.documentElement.scrollWidth"), is(360L));

      browser.get("#route").sendKeys("3");
      PlannerClient.await(() -> browser.text("#vehicle-list .route"), matchesPattern("3(\n3)*"));
      assertThat(browser.text(".vehicle span"), matchesPattern("3.*(\n3.*)*"));
      browser.press("#vehicle-list tr:last-child td button", Keys.ENTER);
      browser.awaitText("#trip", "Trip r3-");

      browser.setOffline(true);
      browser.awaitText("#problem", "What is shown is from");
      browser.setOffline(false);
      PlannerClient.await(() -> browser.text("#problem"), is(""));
    }
  }

  /** Clicks anew until it shows, since a trip may end under the pointer. */
  private static void clickAnotherVehicle(Browser browser) {
    String route = browser.text("#trip .route").equals("1") ? "2" : "1";
    PlannerClient.await(
        () -> {
          String shown = browser.text("#trip");
          if (!shown.contains("Trip r" + route + "-")) {
            browser.run(
                "[...document.querySelectorAll('.vehicle span')].find(e => e.firstChild.data === arguments[0]).click()",
                route);
            PlannerClient.await(() -> browser.text("#trip"), not(shown));
          }
          return browser.text("#trip");
        },
        both(containsString("Trip r" + route + "-"))
            .and(containsString("16. "))
            .and(containsString("90% interval")));
  }

  private static void planThePrintedJourney(Browser browser) {
    browser.get("#origin").sendKeys(getPrinted("board bus \\S+ at (.+)"));
    browser.get("#destination").sendKeys(getPrinted("get off at (.+)\\s+Operator"), Keys.ENTER);
    browser.awaitText("#itineraries .transfer", "% chance");
  }

  private static String getPrinted(String pattern) {
    Matcher found = Pattern.compile(pattern).matcher(printed);
    assertThat(printed, found.find());
    return found.group(1);
  }

  /** The launcher of the release archive, unpacked here, if the build has made one. */
  private static List<String> launcher() throws IOException, InterruptedException {
    String archive = System.getProperty("arrivals.archive");
    if (archive == null) {
      String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
      return List.of(
          java,
          "-Xmx1g",
          "-cp",
          System.getProperty("java.class.path"),
          ArrivalsCommand.class.getName());
    }
    Path home = Files.createDirectory(folder.resolve("a folder with spaces"));
    Process tar =
        new ProcessBuilder("tar", "-xzf", archive, "--strip-components=1", "-C", home.toString())
            .start();
    assertThat(archive + " unpacks", tar.waitFor(), is(0));
    return List.of(
        Files.createSymbolicLink(folder.resolve("arrivals"), home.resolve("bin/arrivals"))
            .toString());
  }
}
