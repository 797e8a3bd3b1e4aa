package org.otparrivals.polling;

import static com.github.tomakehurst.wiremock.client.WireMock.aResponse;
import static com.github.tomakehurst.wiremock.client.WireMock.absent;
import static com.github.tomakehurst.wiremock.client.WireMock.anyUrl;
import static com.github.tomakehurst.wiremock.client.WireMock.containing;
import static com.github.tomakehurst.wiremock.client.WireMock.equalTo;
import static com.github.tomakehurst.wiremock.client.WireMock.get;
import static com.github.tomakehurst.wiremock.client.WireMock.getRequestedFor;
import static com.github.tomakehurst.wiremock.client.WireMock.ok;
import static com.github.tomakehurst.wiremock.client.WireMock.status;
import static com.github.tomakehurst.wiremock.client.WireMock.temporaryRedirect;
import static com.github.tomakehurst.wiremock.core.WireMockConfiguration.options;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.github.tomakehurst.wiremock.WireMockServer;
import com.github.tomakehurst.wiremock.client.ResponseDefinitionBuilder;
import com.github.tomakehurst.wiremock.http.Fault;
import com.google.transit.realtime.GtfsRealtime.FeedMessage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.otparrivals.config.Endpoint;

class FeedClientTest {
  private static final String SECRET = "s3cr3t";
  private static final WireMockServer SERVER =
      new WireMockServer(options().bindAddress("127.0.0.1").dynamicPort());

  @BeforeAll
  static void start() {
    SERVER.start();
  }

  @AfterAll
  static void stop() {
    SERVER.stop();
  }

  @BeforeEach
  void reset() {
    SERVER.resetAll();
  }

  @Test
  void gzipIsUnpackedWhetherOrNotItIsDeclared() throws Exception {
    answer(ok().withBody(gzip(new byte[] {'h', 'i'})));
    assertThat(fetch(), is("hi"));
    answer(ok().withHeader("Content-Encoding", "gzip").withBody(gzip(new byte[] {'h', 'o'})));
    assertThat(fetch(), is("ho"));
  }

  @Test
  void redirectOnTheSameServerKeepsTheKey() throws Exception {
    answer(temporaryRedirect("/moved"));
    SERVER.stubFor(get("/moved").withHeader("X-Key", equalTo(SECRET)).willReturn(ok("here")));
    assertThat(fetch(), is("here"));
  }

  @Test
  void redirectToAnotherServerLeavesTheKeyBehind() throws Exception {
    WireMockServer other = new WireMockServer(options().bindAddress("127.0.0.1").dynamicPort());
    other.start();
    try {
      other.stubFor(get("/cdn").willReturn(ok("there")));
      answer(temporaryRedirect("http://127.0.0.1:" + other.port() + "/cdn"));
      assertThat(fetch(), is("there"));
      other.verify(
          getRequestedFor(anyUrl())
              .withHeader("X-Key", absent())
              .withHeader("Authorization", absent()));
    } finally {
      other.stop();
    }
  }

  @Test
  void userAndPasswordInTheUrlBecomeBasicAuthentication() throws Exception {
    SERVER.stubFor(get(anyUrl()).withBasicAuth("me", SECRET).willReturn(ok("in")));
    assertThat(fetch(), is("in"));
  }

  @Test
  void unchangedBodyIsNotDownloadedAgain() throws Exception {
    answer(
        ok().withHeader("ETag", "\"1\"")
            .withBody(new byte[] {1})
            .withHeader("Content-Encoding", "identity"));
    SERVER.stubFor(
        get(anyUrl()).withHeader("If-None-Match", containing("1")).willReturn(status(304)));
    try (FeedClient client = new FeedClient(endpoint(30))) {
      assertThat(client.fetch().isPresent(), is(true));
      assertThat(client.fetch().isPresent(), is(false));
    }
  }

  @Test
  void protobufIsAskedForUnlessTheConfigSaysOtherwise() throws Exception {
    answer(ok("json"));
    SERVER.stubFor(
        get(anyUrl())
            .withHeader("Accept", containing("application/x-protobuf"))
            .willReturn(ok("protobuf")));
    Endpoint usual = endpoint(30);

    assertThat(fetch(), is("protobuf"));
    try (FeedClient client =
        new FeedClient(
            new Endpoint(
                usual.url(), usual.frequency(), usual.timeout(), Map.of("accept", "*/*")))) {
      assertThat(new String(client.fetch().orElseThrow(), StandardCharsets.UTF_8), is("json"));
    }
  }

  @Test
  void aBodyThatIsNotModifiedIsHandedOnAgain() throws Exception {
    String modified = "Tue, 03 Mar 2020 07:00:00 GMT";
    answer(ok("cancelled").withHeader("Last-Modified", modified));
    SERVER.stubFor(
        get(anyUrl()).withHeader("If-Modified-Since", equalTo(modified)).willReturn(status(304)));
    List<String> bodies = new ArrayList<>();
    try (Poller poller = new Poller(endpoint(30))) {
      for (long now = 0; now < 30_000; now += 10_000) {
        Poller.askAll(List.of(poller), now, Duration.ofMinutes(1));
        poller.collect(now, body -> bodies.add(new String(body, StandardCharsets.UTF_8)));
      }
    }

    assertThat(bodies, contains("cancelled", "cancelled", "cancelled"));
    SERVER.verify(2, getRequestedFor(anyUrl()).withHeader("If-Modified-Since", equalTo(modified)));
  }

  @Test
  void aBodyThatMayChangeAgainWithinItsSecondIsDownloadedAgain() throws Exception {
    String second = "Tue, 03 Mar 2020 07:00:00 GMT";
    answer(ok("first").withHeader("Last-Modified", second).withHeader("Date", second));
    try (FeedClient client = new FeedClient(endpoint(30))) {
      client.fetch();
      client.fetch();
    }

    SERVER.verify(2, getRequestedFor(anyUrl()).withHeader("If-Modified-Since", absent()));
  }

  @Test
  void noContentIsAFullDatasetWithNothingInIt() throws Exception {
    answer(status(204));
    try (FeedClient client = new FeedClient(endpoint(30))) {
      FeedMessage message = FeedMessage.parseFrom(client.fetch().orElseThrow());

      assertThat(message.getEntityCount(), is(0));
      assertThat(message.getHeader().getIncrementality().name(), is("FULL_DATASET"));
    }
  }

  @Test
  void eachFailureSaysWhatCameAndNeverTheKey() throws Exception {
    assertFails(status(401).withBody("bad key " + SECRET), 30, "HTTP 401");
    assertFails(ok(), 30, "empty body");
    assertFails(
        aResponse().withFault(Fault.MALFORMED_RESPONSE_CHUNK), 30, "cut-off or broken answer");
    assertFails(aResponse().withFault(Fault.EMPTY_RESPONSE), 30, "cut-off or broken answer");
    assertFails(temporaryRedirect("/again?key=" + SECRET), 30, "redirect");
    assertFails(ok("late").withFixedDelay(20_000), 0.3, "timeout");
    assertFails(ok("trickling ".repeat(90)).withChunkedDribbleDelay(200, 20_000), 0.5, "timeout");
    assertFails(ok().withBody(new byte[3 << 20]), 30, "too large");
    assertFails(ok().withBody(gzip(new byte[3 << 20])), 30, "too large");
  }

  @Test
  void failingEndpointIsAskedLessAndLessOftenThenAsBefore() throws Exception {
    answer(status(503));
    try (Poller poller = new Poller(endpoint(30))) {
      assertThat(listPolledTicks(poller, 0, 24), contains(0, 1, 3, 7, 15, 23));
      assertThat(poller.status().at("/failuresByReason/HTTP 503").asInt(), is(6));
      assertThat(poller.status().toString(), not(containsString(SECRET)));
      answer(ok("back"));
      assertThat(listPolledTicks(poller, 24, 34), contains(31, 32, 33));
      assertThat(poller.findProblem(), is(Optional.empty()));
    }
  }

  @Test
  void retryAfterIsObeyed() throws Exception {
    answer(status(429).withHeader("Retry-After", "95"));
    try (Poller poller = new Poller(endpoint(30))) {
      assertThat(listPolledTicks(poller, 0, 12), contains(0, 10));
    }
  }

  private static List<Integer> listPolledTicks(Poller poller, int from, int until)
      throws InterruptedException {
    List<Integer> polled = new ArrayList<>();
    for (int tick = from; tick < until; tick++) {
      long before = poller.status().get("polls").asLong();
      Poller.askAll(List.of(poller), tick * 10_000L, Duration.ofMinutes(1));
      poller.collect(tick * 10_000L, _ -> {});
      if (poller.status().get("polls").asLong() > before) {
        polled.add(tick);
      }
    }
    return polled;
  }

  private static void assertFails(ResponseDefinitionBuilder response, double timeout, String why) {
    answer(response);
    try (FeedClient client = new FeedClient(endpoint(timeout), 1 << 20)) {
      FetchException failure = assertThrows(FetchException.class, client::fetch);
      assertThat(failure.reason(), is(why));
      assertThat(failure.getMessage(), not(containsString(SECRET)));
    }
  }

  private static void answer(ResponseDefinitionBuilder response) {
    SERVER.stubFor(get(anyUrl()).willReturn(response));
  }

  private static String fetch() throws FetchException {
    try (FeedClient client = new FeedClient(endpoint(30))) {
      return new String(client.fetch().orElseThrow(), StandardCharsets.UTF_8);
    }
  }

  private static Endpoint endpoint(double timeoutSeconds) {
    return new Endpoint(
        URI.create("http://me:%s@127.0.0.1:%d/%1$s/vp?key=%1$s".formatted(SECRET, SERVER.port())),
        Duration.ofSeconds(10),
        Duration.ofMillis((long) (timeoutSeconds * 1000)),
        Map.of("X-Key", SECRET));
  }

  private static byte[] gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (GZIPOutputStream stream = new GZIPOutputStream(packed)) {
      stream.write(bytes);
    }
    return packed.toByteArray();
  }
}
