package org.otparrivals.cli;

import static com.github.tomakehurst.wiremock.client.WireMock.equalTo;
import static com.github.tomakehurst.wiremock.client.WireMock.get;
import static com.github.tomakehurst.wiremock.client.WireMock.ok;
import static com.github.tomakehurst.wiremock.client.WireMock.unauthorized;
import static com.github.tomakehurst.wiremock.core.WireMockConfiguration.options;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.both;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.greaterThanOrEqualTo;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;

import com.github.tomakehurst.wiremock.WireMockServer;
import com.github.tomakehurst.wiremock.client.ResponseDefinitionBuilder;
import com.github.tomakehurst.wiremock.stubbing.Scenario;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.history.RecordedHistory;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.testing.TestFeed;
import org.otparrivals.testing.TestNetwork;
import org.otparrivals.timetable.Timetable;

class RecordCommandTest {
  private static final WireMockServer SERVER =
      new WireMockServer(options().bindAddress("127.0.0.1").dynamicPort());
  private static final Timetable TIMETABLE =
      new TestNetwork().trip("t", "A 08:00, B 08:02").build();

  private final StringWriter said = new StringWriter();
  @TempDir Path folder;

  @BeforeAll
  static void start() {
    SERVER.start();
  }

  @AfterAll
  static void stop() {
    SERVER.stop();
  }

  @Test
  void eachNewMessageIsSavedOncePastAFaultAndReadsBackAsHistory() throws Exception {
    byte[] first = TestFeed.at("08:00").position("t", "bus", 0).toBytes();
    byte[] second = TestFeed.at("08:01").position("t", "bus", 300).toBytes();
    answerInTurn(
        "/vp", ok().withBody(first), ok().withBody(first), ok("<html>"), ok().withBody(second));

    recordUntil(
        2, "--vehicle-positions", url("/vp"), "--header", "X-Key: secret", "--frequency", "PT0.1S");

    assertThat(listTimes(), contains(TestNetwork.at("08:00"), TestNetwork.at("08:01")));
    assertThat(said.toString(), both(containsString("HTML")).and(not(containsString("secret"))));
  }

  @Test
  void messageWithoutATimeKeepsThatOfItsRecordingWhenTheFileIsCopied() throws Exception {
    TestFeed feed =
        TestFeed.at("08:00").position("t", "bus", 0, vehicle -> vehicle.clearTimestamp());
    feed.message().getHeaderBuilder().clearTimestamp();
    answerInTurn("/untimed", ok().withBody(feed.toBytes()));
    Files.writeString(
        folder.resolve(ArrivalsConfig.FILE_NAME),
        """
        {"feeds": [{"feedId": "f", "gtfs": ".", "vehiclePositions": {"url": "%s", "headers": {"X-Key": "secret"}}}]}
        """
            .formatted(url("/untimed")));
    long before = Instant.now().getEpochSecond();

    recordUntil(1, "--config", folder.toString());
    Files.setLastModifiedTime(listSaved().getFirst(), FileTime.fromMillis(0));

    assertThat(listTimes(), contains(greaterThanOrEqualTo(before)));
  }

  @Test
  void feedThatNeverWorksEndsInAnErrorWithoutTheKey() {
    answerInTurn("/refused?key=secret", unauthorized());
    assertThat(
        record(
            "--trip-updates",
            url("/refused?key=secret"),
            "--header",
            "X-Key: secret",
            "--for",
            "PT0.1S"),
        is(2));
    assertThat(record("--trip-updates", "htp://secret"), is(2));
    assertThat(
        said.toString(),
        both(containsString("trip-updates: nothing recorded")).and(not(containsString("secret"))));
  }

  private static String url(String path) {
    return "http://127.0.0.1:" + SERVER.port() + path;
  }

  private static void answerInTurn(String path, ResponseDefinitionBuilder... answers) {
    for (int i = 0; i < answers.length; i++) {
      SERVER.stubFor(
          get(path)
              .withHeader("X-Key", equalTo("secret"))
              .inScenario(path)
              .whenScenarioStateIs(i == 0 ? Scenario.STARTED : "turn " + i)
              .willSetStateTo(
                  answers.length == 1
                      ? Scenario.STARTED
                      : "turn " + Math.min(i + 1, answers.length - 1))
              .willReturn(answers[i]));
    }
  }

  private int record(String... options) {
    String[] arguments =
        Stream.concat(
                Stream.of("record", "--out", folder.resolve("out").toString()), Stream.of(options))
            .toArray(String[]::new);
    return ArrivalsCommand.commandLine()
        .setOut(new PrintWriter(said))
        .setErr(new PrintWriter(said))
        .execute(arguments);
  }

  private void recordUntil(int messages, String... options) throws InterruptedException {
    Thread recording = Thread.ofPlatform().start(() -> record(options));
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(60);
    while (listSaved().size() < messages && recording.isAlive() && System.nanoTime() < deadline) {
      recording.join(20);
    }
    recording.interrupt();
    recording.join();
  }

  private List<Path> listSaved() {
    return Stream.ofNullable(folder.resolve("out").toFile().listFiles())
        .flatMap(Arrays::stream)
        .flatMap(day -> Stream.ofNullable(day.listFiles()).flatMap(Arrays::stream))
        .filter(file -> file.getName().endsWith(".pb.gz"))
        .map(file -> file.toPath())
        .toList();
  }

  private List<Long> listTimes() {
    List<Long> times = new ArrayList<>();
    try (var history =
        RecordedHistory.open(List.of(folder.resolve("out")), TIMETABLE, new DropCounts())) {
      history.read(observation -> times.add(observation.time()), _ -> {});
    }
    return times;
  }
}
