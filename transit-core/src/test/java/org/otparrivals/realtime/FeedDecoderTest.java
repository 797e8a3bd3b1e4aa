package org.otparrivals.realtime;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.both;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.otparrivals.testing.TestNetwork.at;

import com.google.transit.realtime.GtfsRealtime.TripDescriptor.ScheduleRelationship;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collections;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.otparrivals.observation.AgencyUpdate;
import org.otparrivals.observation.AgencyUpdate.EventTime;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.testing.TestFeed;
import org.otparrivals.testing.TestNetwork;

class FeedDecoderTest {
  private final DropCounts drops = new DropCounts();
  private final FeedDecoder decoder = new FeedDecoder(drops);

  @Test
  void eachTimestampIsJudgedByItselfAndTheHeaderStandsIn() {
    TestFeed feed =
        TestFeed.at("08:00")
            .position("t", "untimed", 0, bus -> bus.clearTimestamp())
            .position("t", "millis", 0, bus -> bus.setTimestamp(1000 * at("07:59:10")))
            .position("t", "seconds", 0, bus -> bus.setTimestamp(at("07:59")));
    feed.message().getHeaderBuilder().setTimestamp(1000 * feed.time());
    assertThat(listTimes(feed, "08:00:05"), is("07:59:00 07:59:10 08:00:00"));
  }

  @Test
  void nothingIsKnownBeforeItWasReceived() {
    TestFeed feed =
        TestFeed.at("08:00:30")
            .position("t", "fast clock", 0)
            .position("t", "wrong zone", 0, bus -> bus.setTimestamp(at("09:00")));
    assertThat(listTimes(feed, "08:00"), is("08:00:00"));
    assertThat(
        drops.byReason().get("timestamp in the future").example(),
        is("entity wrong zone, by 3600 s"));
  }

  @Test
  void emptyEventIsAbsentAndMillisecondsAreSeconds() {
    TestFeed feed =
        TestFeed.at("08:00")
            .update(
                "t",
                "A - -, B - +0",
                update -> {
                  update.getStopTimeUpdateBuilder(0).getDepartureBuilder().setTime(0);
                  update
                      .getStopTimeUpdateBuilder(1)
                      .getArrivalBuilder()
                      .setTime(1000 * at("08:02"));
                });
    assertThat(
        update(feed).calls().stream()
            .flatMap(call -> Stream.of(call.arrival(), call.departure()))
            .toList(),
        contains(
            EventTime.ABSENT,
            EventTime.ABSENT,
            new EventTime(at("08:02"), Double.NaN),
            new EventTime(Double.NaN, 0)));
  }

  @Test
  void oldUpdateKeepsItsSkippedStopsAndLosesItsTimes() {
    AgencyUpdate update =
        update(
            TestFeed.at("08:00")
                .update("t", "A - +60, B skipped", old -> old.setTimestamp(at("05:00"))));
    assertThat(update.time(), is(at("08:00")));
    assertThat(update.calls().stream().map(call -> call.stop().stopId()).toList(), contains("B"));
  }

  @Test
  void eachUnusableEntityIsCountedAndSpoilsNoOther() {
    TestFeed feed =
        TestFeed.at("08:00")
            .position("t", "good", 0)
            .position("t", "parked", 0, bus -> bus.setTimestamp(at("03:00")))
            .position("t", "half", 0, bus -> bus.getPositionBuilder().clearLongitude())
            .position(
                "t",
                "extra",
                0,
                bus -> bus.getTripBuilder().setScheduleRelationship(ScheduleRelationship.NEW))
            .update("t", "");
    feed.message().addEntityBuilder().getAlertBuilder();
    feed.message().addEntityBuilder().setIsDeleted(true);
    assertThat(listTimes(feed, "08:00"), is("08:00:00"));
    assertThat(
        drops.byReason().values().stream().map(DropCounts.Count::count).toList(),
        is(Collections.nCopies(6, 1L)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "'' | the body is empty",
        "{\"key\": \"secret\"} | JSON came instead",
        "<!DOCTYPE html><p>secret | HTML came instead",
        "<?xml version='1.0'?><Siri/> | XML came instead",
        "Invalid key secret | text came instead"
      })
  void whatCameInsteadIsNamedButNotQuoted(String body, String message) {
    assertThat(
        refusal(body.getBytes(StandardCharsets.UTF_8)),
        both(containsString(message)).and(not(containsString("secret"))));
  }

  @Test
  void gzipIsUnpackedAndCutOffBodiesAreRefused() throws IOException {
    byte[] plain = TestFeed.at("08:00").position("t", "bus", 0).toBytes();
    var packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(plain);
    }
    assertThat(decoder.decode(packed.toByteArray(), at("08:00")).observations(), hasSize(1));
    assertThat(refusal(Arrays.copyOf(plain, plain.length - 3)), containsString("cut off"));
    assertThat(refusal(Arrays.copyOf(packed.toByteArray(), 30)), containsString("cut off"));
  }

  @Test
  void bodyThatUnpacksBeyondTheLimitIsRefused() throws IOException {
    var megabyte = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(megabyte)) {
      out.write(new byte[1 << 20]);
    }
    var body = new ByteArrayOutputStream();
    for (int i = 0; i < 1000; i++) {
      megabyte.writeTo(body);
    }
    assertThat(refusal(body.toByteArray()), containsString("limit of 256 MB"));
  }

  private String refusal(byte[] body) {
    return assertThrows(BadFeedException.class, () -> decoder.decode(body, 0)).getMessage();
  }

  private AgencyUpdate update(TestFeed feed) {
    return (AgencyUpdate) decoder.decode(feed.toBytes(), feed.time()).observations().getFirst();
  }

  private String listTimes(TestFeed feed, String receivedAt) {
    return decoder.decode(feed.toBytes(), at(receivedAt)).observations().stream()
        .map(observation -> TestNetwork.clock(observation.time()))
        .collect(Collectors.joining(" "));
  }
}
