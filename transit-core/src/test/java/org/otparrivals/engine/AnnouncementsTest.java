package org.otparrivals.engine;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.otparrivals.testing.TestNetwork.at;

import com.google.transit.realtime.GtfsRealtime.TripUpdate.StopTimeUpdate.ScheduleRelationship;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.otparrivals.blend.SingleMemberBlend;
import org.otparrivals.forecast.Distribution;
import org.otparrivals.forecast.Events;
import org.otparrivals.forecast.TripForecast;
import org.otparrivals.testing.TestDrive;
import org.otparrivals.testing.TestFeed;
import org.otparrivals.testing.TestNetwork;

/** Each test runs without a bundle, and with a trained blend that never listens to the agency. */
class AnnouncementsTest {
  private final TestDrive city =
      new TestDrive(new TestNetwork().trip("T", "A 08:00, B 08:02, C 08:04, D 08:06, E 08:08"));

  private void useBundle(boolean bundle) {
    city.engine()
        .use(bundle ? new Models(List.of(), new SingleMemberBlend("average")) : Models.NONE);
  }

  private String departure(int stop, String clock) {
    TripForecast trip = city.engine().cycle(at(clock)).find("T", TestNetwork.DAY).orElseThrow();
    return TestNetwork.clock((double) trip.time(Events.departureFrom(stop)));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aLateStartIsFollowedAtOnceWithAWiderInterval(boolean bundle) {
    useBundle(bundle);
    Distribution before = city.forecast("T", "07:55").departure(0);
    city.hear(TestFeed.at("07:55").position("T", "train", 0).update("T", "A 07:50 08:20"));
    assertThat(departure(0, "07:55") + " " + departure(4, "07:55"), is("08:20:00 08:28:00"));
    Distribution after = city.forecast("T", "07:55").departure(0);
    assertThat(after.p95() - after.p05(), greaterThan(2 * (before.p95() - before.p05())));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aStartThatIsHoursLateStaysPublished(boolean bundle) {
    useBundle(bundle);
    city.hear(TestFeed.at("09:30").update("T", "A +7200 +7200"));
    assertThat(departure(0, "09:30"), is("10:00:00"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aHoldAheadMovesOnlyTheStopsFromThereOn(boolean bundle) {
    useBundle(bundle);
    city.drive("T", "train", "08:00 0, 08:00:30 125, 08:01 250");
    city.hear(TestFeed.at("08:01").update("T", "B +0 +0, C +0 +600"));
    assertThat(city.forecast("T", "08:01").arrival(2).median(), closeTo(at("08:04"), 20));
    assertThat(departure(2, "08:01") + " " + departure(3, "08:01"), is("08:14:00 08:16:00"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anAnnouncementGoesWhenTheFeedTakesItBack(boolean bundle) {
    useBundle(bundle);
    city.hear(TestFeed.at("07:30").position("T", "train", 0).update("T", "A +1200 +1200"));
    assertThat(departure(0, "07:30"), is("08:20:00"));
    city.hear(TestFeed.at("07:30:15").position("T", "train", 0));
    assertThat(departure(0, "07:30:15"), is("08:00:00"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aVehicleThatLeavesAllTheSameEndsIt(boolean bundle) {
    useBundle(bundle);
    city.hear(TestFeed.at("07:59").position("T", "train", 0).update("T", "A +1200 +1200"));
    city.drive(
        "T",
        "train",
        "08:00 0, 08:00:30 125, 08:01 250, 08:01:30 375, 08:02 500, 08:02:30 625, 08:03 750, 08:03:30 875");
    city.hear(TestFeed.at("08:03:30").update("T", "C +1200 +1200"));
    assertThat(city.forecast("T", "08:03:30").arrival(2).median(), closeTo(at("08:04"), 20));
  }

  @Test
  void aSmallDifferenceIsStillCorrected() {
    useBundle(true);
    city.drive("T", "train", "08:00 0, 08:00:30 125, 08:01 250");
    city.hear(TestFeed.at("08:01").update("T", "B +90 +90"));
    assertThat(departure(1, "08:01"), is("08:02:00"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aSmallEarlierErrorDoesNotDisproveAHold(boolean bundle) {
    useBundle(bundle);
    city.drive("T", "train", "08:00 0, 08:00:30 125, 08:01 250");
    city.hear(TestFeed.at("08:01").update("T", "B +150 +150"));
    city.drive("T", "train", "08:01:30 375, 08:02 500, 08:02:30 500");
    city.hear(TestFeed.at("08:02:30").update("T", "B - +1200"));
    assertThat(departure(1, "08:02:30"), is("08:22:00"));
  }

  @Test
  void aDelayIsPassedOnManyHoursAhead() {
    city.hear(
        TestFeed.at("00:30")
            .update(
                "T", "A +600 +600", update -> update.getTripBuilder().setStartDate("20260303")));
    assertThat(departure(0, "00:30"), is("08:10:00"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aTrainThatStandsAtItsPlatformDisprovesNothing(boolean forTheWholeTrip) {
    city.drive(
        "T", "train", "08:00 0, 08:00:30 125, 08:01 250, 08:01:30 375, 08:02 500, 08:02:30 500");
    city.hear(
        forTheWholeTrip
            ? TestFeed.at("08:02:30").update("T", "", update -> update.setDelay(1200))
            : TestFeed.at("08:02:30").update("T", "B +1200 +1200"));
    assertThat(departure(1, "08:02:30"), is("08:22:00"));
  }

  @Test
  void aDelayFurtherAlongALaterTripLeavesItsFirstStopsAlone() {
    city.hear(TestFeed.at("05:00").update("T", "D +1200 +1200"));
    assertThat(departure(2, "05:00") + " " + departure(3, "05:00"), is("08:04:00 08:26:00"));
  }

  @Test
  void stopsWithoutDataAfterADelayStillTakeTimeToReach() {
    city.hear(
        TestFeed.at("05:00")
            .update(
                "T",
                "A +1200 +1200, B - -",
                update ->
                    update
                        .getStopTimeUpdateBuilder(1)
                        .setScheduleRelationship(ScheduleRelationship.NO_DATA)));
    assertThat(departure(1, "05:00") + " " + departure(2, "05:00"), is("08:21:12 08:22:24"));
  }

  @Test
  void aForecastOfAVehicleThatIsVeryLateAlreadyIsStillCorrected() {
    useBundle(true);
    city.drive("T", "train", "08:15 0, 08:15:30 125, 08:16 250");
    city.hear(TestFeed.at("08:16").update("T", "B +1300 +1300"));
    assertThat(departure(1, "08:16"), is("08:17:00"));
  }
}
