package org.otparrivals.engine;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.is;
import static org.otparrivals.testing.TestNetwork.at;

import com.google.transit.realtime.GtfsRealtime.FeedHeader.Incrementality;
import com.google.transit.realtime.GtfsRealtime.TripDescriptor.ScheduleRelationship;
import com.google.transit.realtime.GtfsRealtime.TripUpdate;
import com.google.transit.realtime.GtfsRealtime.TripUpdate.StopTimeUpdate;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.otparrivals.exchange.ForecastCodec;
import org.otparrivals.exchange.SharedForecast;
import org.otparrivals.forecast.Events;
import org.otparrivals.forecast.Forecast;
import org.otparrivals.forecast.TripForecast;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.prediction.AgencyPredictor;
import org.otparrivals.realtime.TripUpdatesFeed;
import org.otparrivals.testing.FeedRules;
import org.otparrivals.testing.TestDrive;
import org.otparrivals.testing.TestFeed;
import org.otparrivals.testing.TestNetwork;

/** The agency's facts stand while its feed says them, and not a cycle longer. */
class AgencyFactsTest {
  private final TestDrive city =
      new TestDrive(
          new TestNetwork()
              .trip("T", "A 08:00, B 08:02, C 08:04, D 08:06")
              .trip("U", "A 09:00, B 09:02, C 09:04, D 09:06"),
          EngineSettings.DEFAULT.withBlend(AgencyPredictor.NAME));

  @Test
  void aFullDatasetLiftsWhatItLeavesOut() {
    city.hear(
        TestFeed.at("07:30")
            .update("T", "", as(ScheduleRelationship.CANCELED))
            .update("U", "B skipped"));
    assertThat(feed("07:30"), is("T CANCELED; U SCHEDULED 2 SKIPPED"));
    city.hear(TestFeed.at("07:30:10").update("U", "B skipped"));
    assertThat(feed("07:30:10"), is("U SCHEDULED 2 SKIPPED"));
    city.hear(TestFeed.at("07:30:20"));
    assertThat(feed("07:30:20"), is(""));
  }

  @Test
  void aLaggingCopyOfTheFeedLiftsNothing() {
    city.hear(TestFeed.at("07:30").update("T", "", as(ScheduleRelationship.CANCELED)));
    city.hear(TestFeed.at("07:29:40"));
    assertThat(feed("07:30"), is("T CANCELED"));
  }

  @Test
  void aFactStandsWhileItsFeedIsServedAndLapsesWhenItIsNot() {
    city.hear(TestFeed.at("07:00").update("T", "", as(ScheduleRelationship.CANCELED)));
    city.engine().tracker().confirmAgencyViews(at("07:40"));
    assertThat(feed("07:40"), is("T CANCELED"));
    assertThat(feed("07:46"), is(""));
  }

  @Test
  void aDifferentialFeedKeepsAFactUntilItDeletesOrEmptiesIt() {
    city.hear(
        differential(TestFeed.at("07:00").update("T", "", as(ScheduleRelationship.CANCELED))));
    city.hear(differential(TestFeed.at("07:20").update("U", "B skipped")));
    assertThat(feed("07:20"), is("T CANCELED; U SCHEDULED 2 SKIPPED"));
    TestFeed deletion = differential(TestFeed.at("07:21"));
    deletion.message().addEntityBuilder().setId("T").setIsDeleted(true);
    city.hear(deletion);
    assertThat(feed("07:21"), is("U SCHEDULED 2 SKIPPED"));
    city.hear(differential(TestFeed.at("07:22").update("U", "")));
    assertThat(feed("07:22"), is(""));
  }

  @Test
  void aDelaySentOnceIsPassedOnToTheEndOfItsTrip() {
    city.hear(differential(TestFeed.at("07:55").update("T", "A +600 +600")));
    city.engine().tracker().confirmAgencyViews(at("08:13"));
    TripForecast trip = city.engine().cycle(at("08:13")).find("T", TestNetwork.DAY).orElseThrow();
    assertThat(TestNetwork.clock(trip.arrival(3).median()), is("08:16:00"));
  }

  @Test
  void aDeletedTripIsPassedOnAsDeletedAndAReplacedOneIsLeftOut() {
    city.hear(
        TestFeed.at("08:01")
            .position("T", "bus", 250)
            .update("T", "A 08:00 08:00, D 08:20 08:20", as(ScheduleRelationship.REPLACEMENT))
            .update("U", "", as(ScheduleRelationship.DELETED)));
    assertThat(feed("08:01"), is("U DELETED"));
  }

  @Test
  void aModifiedTripIsLeftOutWhateverItsOwnUpdateSays() {
    TestFeed detour = TestFeed.at("08:01").position("T", "bus", 250).update("T", "B +0 +0");
    detour
        .message()
        .addEntityBuilder()
        .setId("detour")
        .getTripModificationsBuilder()
        .addServiceDates("20260303")
        .addSelectedTripsBuilder()
        .addTripIds("T");
    city.hear(detour);
    assertThat(feed("08:01"), is(""));
    city.hear(TestFeed.at("08:01:30").position("T", "bus", 375));
    assertThat(city.published("08:01:30"), is("T bus"));
  }

  @Test
  void anAssignedPlatformIsPassedOn() {
    city.hear(
        TestFeed.at("07:55")
            .update(
                "T",
                "C - -",
                update ->
                    update
                        .getStopTimeUpdateBuilder(0)
                        .setScheduleRelationship(StopTimeUpdate.ScheduleRelationship.NO_DATA)
                        .getStopTimePropertiesBuilder()
                        .setAssignedStopId("C2")));
    assertThat(feed("07:55"), is("T SCHEDULED 3 NO_DATA C2"));
  }

  @Test
  void theTripsDelayHoldsUpToTheFirstStopWithItsOwnAndNoDataEndsADelay() {
    city.hear(
        TestFeed.at("07:55")
            .update(
                "T",
                "C +60 +60, D - -",
                update ->
                    update
                        .setDelay(120)
                        .getStopTimeUpdateBuilder(1)
                        .setScheduleRelationship(StopTimeUpdate.ScheduleRelationship.NO_DATA)));
    double[] said =
        city.engine()
            .tracker()
            .findAgencyView(city.run("T"), at("07:55"))
            .orElseThrow()
            .propagatedTimes(city.run("T"));
    assertThat(
        IntStream.range(0, 4)
            .mapToObj(stop -> TestNetwork.clock(said[Events.departureFrom(stop)]))
            .toList(),
        contains("08:02:00", "08:04:00", "08:05:00", "-"));
  }

  @Test
  void theTimestampIsWhenTheVehicleWasMeasured() {
    city.drive("T", "bus", "08:00 0, 08:01 250");
    assertThat(updates("08:03").getFirst().getTimestamp(), is(at("08:01")));
  }

  @Test
  void followersGetTheSameFacts() throws Exception {
    city.hear(
        TestFeed.at("07:30")
            .update("T", "", as(ScheduleRelationship.DELETED))
            .update("U", "B skipped"));
    Forecast forecast = city.engine().cycle(at("07:30"));
    byte[] body = ForecastCodec.encode(new SharedForecast(forecast, at("07:30"), Set.of("1")));
    assertThat(
        ForecastCodec.decode(body, city.engine().timetable(), new DropCounts()).forecast().facts(),
        is(forecast.facts()));
    assertThat(forecast.facts().size(), is(2));
  }

  private static Consumer<TripUpdate.Builder> as(ScheduleRelationship relationship) {
    return update -> update.getTripBuilder().setScheduleRelationship(relationship);
  }

  private static TestFeed differential(TestFeed feed) {
    feed.message().getHeaderBuilder().setIncrementality(Incrementality.DIFFERENTIAL);
    return feed;
  }

  private List<TripUpdate> updates(String clock) {
    byte[] body = new TripUpdatesFeed().encode(city.engine().cycle(at(clock)), at(clock));
    return FeedRules.check(body, city.engine().timetable()).getEntityList().stream()
        .map(entity -> entity.getTripUpdate())
        .toList();
  }

  private String feed(String clock) {
    return updates(clock).stream().map(AgencyFactsTest::describe).collect(Collectors.joining("; "));
  }

  private static String describe(TripUpdate update) {
    StringBuilder text =
        new StringBuilder(
            update.getTrip().getTripId() + " " + update.getTrip().getScheduleRelationship());
    for (StopTimeUpdate call : update.getStopTimeUpdateList()) {
      text.append(
          " %d %s %s"
              .formatted(
                  call.getStopSequence(),
                  call.getScheduleRelationship(),
                  call.getStopTimeProperties().getAssignedStopId())
              .stripTrailing());
    }
    return text.toString();
  }
}
