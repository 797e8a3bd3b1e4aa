package org.otparrivals.tracking;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;
import static org.otparrivals.testing.TestNetwork.at;
import static org.otparrivals.testing.TestNetwork.position;

import org.junit.jupiter.api.Test;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.DropReason;
import org.otparrivals.observation.StopReference;
import org.otparrivals.observation.StopReport;
import org.otparrivals.observation.TripReference;
import org.otparrivals.testing.TestNetwork;

class VehicleLimitsTest {
  private final DropCounts drops = new DropCounts();
  private final Tracker tracker =
      new Tracker(
          new TestNetwork().trip("t", "A 08:00, B 08:10, C 08:20").build(),
          TrackerSettings.DEFAULT,
          drops,
          _ -> {});

  @Test
  void fullTripKeepsItsVehiclesAndTakesNewOnesOnceOthersFallSilent() {
    for (int number = 0; number < 150; number++) {
      tracker.observe(position(at("08:01"), "t", "v" + number, 100, 0));
    }
    tracker.observe(
        new StopReport(
            at("08:01"),
            TripReference.of("t", null),
            "by stop",
            new StopReference(1, "A"),
            StopReport.Event.STOPPED_AT));
    tracker.observe(position(at("08:02"), "t", "v0", 150, 0));
    assertThat(count(DropReason.TOO_MANY_ON_TRIP), is(51L));

    tracker.observe(position(at("08:04"), "t", "late", 200, 0));
    assertThat(tracker.findStateOfVehicle("late").isPresent(), is(true));
    assertThat(tracker.findStateOfVehicle("v0").isPresent(), is(true));
  }

  @Test
  void fullFeedKeepsItsVehiclesAndTakesNewOnesOnceOthersFallSilent() {
    for (int number = 0; number < VehicleLimit.MOST_VEHICLES + 5; number++) {
      tracker.observe(position(at("08:01"), "unknown", "v" + number, 100, 0));
    }
    tracker.observe(position(at("08:02"), "t", "v0", 100, 0));
    tracker.observe(position(at("08:12"), "t", "late", 600, 0));
    assertThat(count(DropReason.TOO_MANY_VEHICLES), is(5L));
  }

  private long count(DropReason reason) {
    return drops.byReason().get(reason.text()).count();
  }
}
