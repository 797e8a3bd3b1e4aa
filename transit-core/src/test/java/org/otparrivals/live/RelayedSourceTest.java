package org.otparrivals.live;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;

import com.google.transit.realtime.GtfsRealtime.FeedHeader.Incrementality;
import com.google.transit.realtime.GtfsRealtime.FeedMessage;
import com.google.transit.realtime.GtfsRealtime.TripUpdate;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.config.FeedConfig;
import org.otparrivals.gtfs.GtfsLoader;
import org.otparrivals.polling.Relay;
import org.otparrivals.timetable.Timetable;

/** A source in a planner without any config, whose one input is a relay. */
class RelayedSourceTest {
  private static final long START = SourceRig.at(0, "07:12");
  private static final Timetable TIMETABLE = SourceRig.CITY.timetable();

  @TempDir Path directory;
  private Relay relay;
  private Runnable beforeCycle = () -> {};
  private final SteppedClock clock = new SteppedClock(START, _ -> beforeCycle.run());
  private BackgroundSource source;

  @AfterEach
  void stop() {
    source.close();
  }

  @Test
  void silenceFromASourceOfChangesIsNoStaleness() throws InterruptedException {
    start(Relay.Content.CHANGES, Duration.ofSeconds(15), lateTrip());
    beforeCycle = () -> relay.offer(differential().build().toByteArray());
    clock.runFor(400);
    assertThat(source.forecast().find("r1-out-0710", SourceRig.MONDAY).isPresent(), is(true));
    beforeCycle = this::wakeWithoutNews;
    clock.runFor(400);
    assertThat("a server that has stopped answering", source.forecast().listTrips(), is(empty()));
  }

  @Test
  void timesOutlastTheGapsBetweenOtpsSlowPolls() throws InterruptedException {
    start(Relay.Content.POSITIONS, Duration.ofMinutes(5), SourceRig.CITY.vehiclePositions(START));
    beforeCycle = this::wakeWithoutNews;
    clock.runFor(310);
    assertThat(source.forecast().listTrips(), not(empty()));
  }

  @Test
  void aBadMessageIsAProblemUntilAGoodOneComes() throws InterruptedException {
    start(
        Relay.Content.POSITIONS, Duration.ofSeconds(15), "<html>".getBytes(StandardCharsets.UTF_8));
    assertThat(source.status().at("/endpoints/updater/problem").asText(), containsString("HTML"));
    beforeCycle = () -> relay.offer(SourceRig.CITY.vehiclePositions(clock.seconds()));
    clock.runFor(15);
    assertThat(source.readStatus().problems(), is(empty()));
  }

  @Test
  void itHasHeardItsInputsOnlyAfterACycleOnAPrimedRelay() throws InterruptedException {
    start(Relay.Content.CHANGES, Duration.ofSeconds(15), lateTrip());
    assertThat(source.hasHeardAllInputs(), is(false));
    beforeCycle = relay::markPrimed;
    clock.runFor(15);
    assertThat(source.hasHeardAllInputs(), is(true));
  }

  @Test
  void theCommandsFindTheFeedByItsSavedTimetable() throws InterruptedException {
    start(Relay.Content.CHANGES, null, lateTrip());
    ArrivalsConfig config = ArrivalsConfig.loadAsUsed(directory);
    FeedConfig feed = config.feeds().getFirst();
    assertThat(feed.feedId(), is("a.b c"));
    assertThat(
        GtfsLoader.load(config.timetableFile(feed)).listTrips().size(),
        is(TIMETABLE.listTrips().size()));
  }

  private void start(Relay.Content content, Duration period, byte[] first)
      throws InterruptedException {
    relay = new Relay("updater", "server", content, period, clock::seconds);
    relay.offer(first);
    ArrivalsConfig config = ArrivalsConfig.loadOrDefaults(directory).withFeeds(List.of("a.b c"));
    FeedSetup setup =
        new FeedSetup(
            directory,
            config,
            config.feeds().getFirst(),
            ModelLibrary.NONE,
            clock,
            new SimpleMeterRegistry());
    source =
        ForecastSources.createInPlanner(List.of(setup.withRelays(List.of(relay))), _ -> TIMETABLE)
            .getFirst();
    source.start(_ -> {});
    clock.runFor(0);
    SourceRig.await(() -> !config.listSavedFeedIds().isEmpty());
  }

  /** An unusable answer, which spares the test a period of waiting in real time. */
  private void wakeWithoutNews() {
    relay.offer(new byte[0]);
  }

  private static FeedMessage.Builder differential() {
    FeedMessage.Builder message = FeedMessage.newBuilder();
    message
        .getHeaderBuilder()
        .setGtfsRealtimeVersion("2.0")
        .setIncrementality(Incrementality.DIFFERENTIAL);
    return message;
  }

  private static byte[] lateTrip() {
    FeedMessage.Builder message = differential();
    TripUpdate.Builder update = message.addEntityBuilder().setId("1").getTripUpdateBuilder();
    update.getTripBuilder().setTripId("r1-out-0710");
    update.addStopTimeUpdateBuilder().setStopSequence(1).getDepartureBuilder().setDelay(1500);
    return message.build().toByteArray();
  }
}
