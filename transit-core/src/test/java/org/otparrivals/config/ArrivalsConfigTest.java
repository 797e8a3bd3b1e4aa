package org.otparrivals.config;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;
import static org.hamcrest.Matchers.nullValue;
import static org.hamcrest.Matchers.startsWith;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalTime;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.otparrivals.engine.EngineSettings;
import org.otparrivals.input.BadInputException;

class ArrivalsConfigTest {
  private static final String FEED = "feedId: \"f\", gtfs: \"g.zip\"";

  @TempDir Path directory;

  @Test
  void minimalFileGetsDefaultsAndPathsBesideIt() {
    ArrivalsConfig config =
        parse(
            """
            { "feeds": [ { "feedId": "ttc", "gtfs": "gtfs.zip",
              "vehiclePositions": { "url": "https://example.org/vp.pb", "frequency": "PT20S" } } ] }
            """);
    FeedConfig feed = config.feeds().getFirst();
    assertThat(feed.gtfs(), is(directory.resolve("gtfs.zip")));
    assertThat(feed.vehiclePositions().frequency(), is(Duration.ofSeconds(20)));
    assertThat(feed.tripUpdates(), nullValue());
    assertThat(config.mode(), is(ArrivalsConfig.Mode.LIVE));
    assertThat(config.historyFile(feed), is(directory.resolve("arrivals-data/ttc/history.db")));
  }

  @Test
  void defaultsAreThoseOfTheBacktest() {
    assertThat(withFeed("").forecast().engineSettings(null), is(EngineSettings.DEFAULT));
  }

  @Test
  void otpsHabitsAreUnderstood() {
    ArrivalsConfig config =
        parse(
            """
            // Comments may name an ${UNSET} variable.
            { feeds: [ { feedId: 1, gtfs: "g.zip", /* "quoted */
                tripUpdates: { url: "http://h/tu", frequency: "1m30s", headers: { "X-Key": "a ${KEY}" } } } ],
              mode: "SHADOW", retraining: { testDays: ${DAYS}, at: "4:15" }, history: { retention: "30d" }, }
            """);
    Endpoint endpoint = config.feeds().getFirst().tripUpdates();
    assertThat(config.feeds().getFirst().feedId(), is("1"));
    assertThat(endpoint.headers(), is(Map.of("X-Key", "a se\"cr$et")));
    assertThat(endpoint.frequency(), is(Duration.ofSeconds(90)));
    assertThat(config.mode(), is(ArrivalsConfig.Mode.SHADOW));
    assertThat(config.retraining().testDays(), is(3));
    assertThat(config.retraining().at(), is(LocalTime.of(4, 15)));
  }

  @Test
  void fileGivesTheSameInEveryEncoding() throws IOException {
    String json = "{ feeds: [ { feedId: \"Århus\", gtfs: \"g.zip\" } ] }";
    for (byte[] bytes :
        List.of(
            ("\uFEFF" + json).getBytes(StandardCharsets.UTF_8),
            ("\uFEFF" + json).getBytes(StandardCharsets.UTF_16LE),
            json.getBytes("windows-1252"))) {
      Files.write(directory.resolve(ArrivalsConfig.FILE_NAME), bytes);
      assertThat(ArrivalsConfig.load(directory), is(parse(json)));
    }
  }

  @Test
  void shorthandsStandForTheirSections() {
    ArrivalsConfig config =
        withFeed(
            "follow: \"http://a:1\", models: [\"edb\", {name: \"edu\", hours: \"22:00-2:00\"}]");
    assertThat(config.follow().urls(), hasSize(1));
    assertThat(config.models().getFirst().appliesTo("any", LocalTime.NOON), is(true));
    assertThat(config.models().getLast().appliesTo("any", LocalTime.NOON), is(false));
    assertThat(config.models().getLast().appliesTo("any", LocalTime.of(1, 0)), is(true));
  }

  @Test
  void unknownKeyNamesItsPlaceAndTheNearestKnownOne() {
    assertThat(
        complaint("{ feeds: [ { " + FEED + ", vehiclePosition: \"http://h\" } ] }"),
        is("feeds[0].vehiclePosition: unknown key; the nearest is vehiclePositions"));
  }

  @Test
  void wrongValueSaysWhatIsAllowed() {
    assertThat(complaint("{ feeds: [ { gtfs: \"g\" } ] }"), is("feeds[0].feedId: is missing"));

    assertThat(complaint(""), is("must be an object in { }"));
    assertThat(complaintAbout("mode: \"on\""), is("mode: must be one of live, shadow"));
    assertThat(
        complaintAbout("forecast: { withdrawAfter: 180 }"),
        is("forecast.withdrawAfter: must be an ISO 8601 duration from PT1S to PT24H"));
    assertThat(
        complaintAbout("retraining: { testDays: 1.5 }"),
        is("retraining.testDays: must be a whole number from 1 to 28"));
    assertThat(
        complaintAbout("operator: { token: \"${NONE}\" }"),
        is("operator.token: the environment variable NONE is not set"));
    assertThat(
        complaintAbout("operator: { token: \"\" }"),
        is("operator.token: must be text that is not empty"));
    assertThat(
        complaint("{ feeds: [ {" + FEED + "}, {" + FEED + "} ] }"),
        is("feeds lists the feedId f twice"));
    assertThat(complaintAbout("\nmode: \"live\", mode: \"shadow\""), containsString("line 2"));
  }

  @Test
  void secretsReachNeitherComplaintsNorToString() {
    for (String setting :
        List.of(
            "follow: \"http://h/a b?key=secret\"",
            "operator: { token: secret }",
            "follow: { urls: \"http://h\", headers: { key: \"secret\\nx\" } }")) {
      assertThat(complaintAbout(setting), not(containsString("secret")));
    }
    String section = "{ url: \"http://u:secret@h/secret?k=secret\", headers: { k: \"secret\" } }";
    ArrivalsConfig config =
        parse(
            "{ feeds: [ { %s, tripUpdates: %s } ], serving: %s, operator: { token: \"secret\" } }"
                .formatted(FEED, section, section));
    assertThat(config.toString(), not(containsString("secret")));
  }

  @Test
  void feedIdCannotLeadOutOfTheDataDirectory() {
    ArrivalsConfig config = parse("{ feeds: [ { feedId: \"../..\", gtfs: \"g\" } ] }");
    assertThat(
        config.historyFile(config.feeds().getFirst()).normalize().getParent().getParent(),
        is(config.dataDirectory()));
  }

  private ArrivalsConfig withFeed(String settings) {
    return parse("{ feeds: [ { " + FEED + " } ], " + settings + " }");
  }

  private ArrivalsConfig parse(String json) {
    return ConfigFile.parse(
        json, directory.resolve(ArrivalsConfig.FILE_NAME), Map.of("KEY", "se\"cr$et", "DAYS", "3"));
  }

  private String complaintAbout(String settings) {
    return complaint("{ feeds: [ { " + FEED + " } ], " + settings + " }");
  }

  private String complaint(String json) {
    String message = assertThrows(BadInputException.class, () -> parse(json)).getMessage();
    String file = directory.resolve(ArrivalsConfig.FILE_NAME) + ": ";
    assertThat(message, startsWith(file));
    return message.substring(file.length());
  }
}
