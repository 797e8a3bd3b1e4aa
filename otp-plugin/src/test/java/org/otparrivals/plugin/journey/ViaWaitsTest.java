package org.otparrivals.plugin.journey;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;
import static org.otparrivals.plugin.journey.TestRides.id;
import static org.otparrivals.plugin.journey.TestRides.legs;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.opentripplanner.model.plan.Leg;
import org.opentripplanner.model.plan.Place;
import org.opentripplanner.model.plan.leg.StreetLeg;
import org.opentripplanner.routing.api.request.via.VisitViaLocation;
import org.opentripplanner.street.geometry.WgsCoordinate;
import org.opentripplanner.street.search.TraverseMode;

class ViaWaitsTest {
  private final List<Leg> legs =
      new ArrayList<>(
          legs("1 A 08:00 B 08:10", "2 C 08:30 D 08:40", "3 D 08:45 B 08:55", "4 B 09:30 Z 09:40"));

  @Test
  void theWaitFallsOnTheChangeThatLeavesOrBoardsAtTheViaStop() {
    assertThat(waits(via("D", 4)), is(new double[] {0, 0, 240, 0}));
    assertThat(waits(via("C", 4)), is(new double[] {0, 240, 0, 0}));
    assertThat(waits(via("station", 4)), is(new double[] {0, 240, 0, 0}));
  }

  @Test
  void aViaPointAtEitherEndOfTheJourneyTouchesNoTransfer() {
    assertThat(waits(via("A", 4), via("Z", 4)), is(new double[4]));
  }

  @Test
  void ofTwoChangesAtOneStopItIsTheOneThatComesInTurnAndIsLongEnough() {
    assertThat(waits(via("B", 30)), is(new double[] {0, 0, 0, 1800}));
    assertThat(waits(via("D", 1), via("B", 2)), is(new double[] {0, 0, 60, 120}));
  }

  @Test
  void aCoordinateBelongsToTheWalkThatTurnsThere() {
    legs.add(
        1,
        StreetLeg.of()
            .withMode(TraverseMode.WALK)
            .withStartTime(legs.getFirst().endTime())
            .withEndTime(legs.getFirst().endTime().plusMinutes(2))
            .withFrom(legs.getFirst().to())
            .withTo(Place.normal(50.002, 10.015, null))
            .build());
    var shop =
        new VisitViaLocation(
            null, Duration.ofMinutes(5), List.of(), new WgsCoordinate(50.0021, 10.015));

    assertThat(waits(shop), is(new double[] {0, 300, 0, 0}));
  }

  private double[] waits(VisitViaLocation... vias) {
    return ViaWaits.beforeEachRide(
        legs, List.of(vias), stop -> List.of(stop.equals(id("station")) ? id("C") : stop));
  }

  private static VisitViaLocation via(String stop, int minutes) {
    return new VisitViaLocation(null, Duration.ofMinutes(minutes), List.of(id(stop)), null);
  }
}
