package org.otparrivals.realtime;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.both;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;
import static org.otparrivals.testing.TestNetwork.at;

import com.google.transit.realtime.GtfsRealtime.FeedMessage;
import com.google.transit.realtime.GtfsRealtime.TripDescriptor.ScheduleRelationship;
import com.google.transit.realtime.GtfsRealtime.TripUpdate;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.otparrivals.engine.EngineSettings;
import org.otparrivals.forecast.Distribution;
import org.otparrivals.forecast.Forecast;
import org.otparrivals.prediction.CarryPredictor;
import org.otparrivals.testing.FeedRules;
import org.otparrivals.testing.TestDrive;
import org.otparrivals.testing.TestFeed;
import org.otparrivals.testing.TestNetwork;

class TripUpdatesFeedTest {
  private static final String CALLS = "A 08:00, B 08:02, C 08:04, D 08:04, E 08:08";

  private final TripUpdatesFeed feed = new TripUpdatesFeed();
  private TestDrive drive =
      new TestDrive(
          new TestNetwork().trip("t", CALLS),
          EngineSettings.DEFAULT.withBlend(CarryPredictor.NAME));

  @Test
  void stopsAheadHaveStrictlyRisingTimesAndTheVehicleIsNamed() {
    drive.drive("t", "bus", "08:03 500, 08:04 750");
    TripUpdate update = publish("08:04").getEntity(0).getTripUpdate();
    assertThat(describe(update), is("C 08:05:00, D 08:05:15, E 08:09:00"));
    assertThat(update.getVehicle().getId(), is("bus"));
    assertThat(update.getTrip().getStartDate(), is("20260303"));
  }

  @Test
  void uncertaintyIsHalfTheNinetyPercentInterval() {
    drive.drive("t", "bus", "08:03 500, 08:04 750");
    Distribution arrival = drive.forecast("t", "08:04").arrival(4);
    int published =
        publish("08:04")
            .getEntity(0)
            .getTripUpdate()
            .getStopTimeUpdate(2)
            .getArrival()
            .getUncertainty();
    assertThat(
        (double) published,
        both(closeTo((arrival.p95() - arrival.p05()) / 2, 1)).and(greaterThan(1.0)));
  }

  @Test
  void stopLeftEarlyStaysUntilItsScheduledTime() {
    drive.drive("t", "bus", "08:00 0, 08:01 750");
    assertThat(
        describe(publish("08:01").getEntity(0).getTripUpdate()), containsString("B 08:00:38, C"));
    assertThat(
        describe(publish("08:02:01").getEntity(0).getTripUpdate()), not(containsString("B")));
  }

  @Test
  void skippedStopsAndCancellationsArePassedOn() {
    drive.hear(TestFeed.at("07:50").update("t", "B skipped"));
    assertThat(describe(publish("07:50").getEntity(0).getTripUpdate()), is("B skipped"));
    drive.drive("t", "bus", "07:50 0");
    assertThat(
        describe(publish("07:50").getEntity(0).getTripUpdate()),
        containsString("B skipped, C 08:04:00"));

    drive.hear(
        TestFeed.at("07:51")
            .update(
                "t",
                "",
                update ->
                    update
                        .getTripBuilder()
                        .setScheduleRelationship(ScheduleRelationship.CANCELED)));
    assertThat(
        publish("07:51").getEntity(0).getTripUpdate().getTrip().getScheduleRelationship(),
        is(ScheduleRelationship.CANCELED));
  }

  @Test
  void headwayRunCarriesItsStartTime() {
    drive = new TestDrive(new TestNetwork().every(600, "06:00", "26:00").trip("t", CALLS));
    drive.hear(
        TestFeed.at("25:11")
            .position("t", "bus", 200, bus -> bus.getTripBuilder().setStartTime("25:10:00")));
    var trip = publish("25:11").getEntity(0).getTripUpdate().getTrip();
    assertThat(
        trip.getStartDate() + " " + trip.getStartTime() + " " + trip.getScheduleRelationship(),
        is("20260303 25:10:00 UNSCHEDULED"));
  }

  @Test
  void timestampChangesWithTheContentNeverGoesBackAndStaysFresh() {
    long now = at("07:50");
    drive.drive("t", "bus", "07:50 0");
    assertThat(publish("07:50").getHeader().getTimestamp(), is(now));
    Forecast withdrawn = Forecast.empty(now - 100);
    assertThat(timestamp(withdrawn, now - 100), is(now + 1));
    assertThat(timestamp(withdrawn, now + 5), is(now + 1));
    assertThat(timestamp(withdrawn, now + 30), is(now + 30));
  }

  private long timestamp(Forecast forecast, long now) {
    return FeedRules.check(feed.encode(forecast, now), drive.engine().timetable())
        .getHeader()
        .getTimestamp();
  }

  private FeedMessage publish(String clock) {
    return FeedRules.check(
        feed.encode(drive.engine().cycle(at(clock)), at(clock)), drive.engine().timetable());
  }

  private static String describe(TripUpdate update) {
    return update.getStopTimeUpdateList().stream()
        .map(
            call ->
                call.getStopId()
                    + " "
                    + (call.hasArrival()
                        ? TestNetwork.clock(call.getArrival().getTime())
                        : "skipped"))
        .collect(Collectors.joining(", "));
  }
}
