package org.otparrivals.links;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;

import java.util.Arrays;
import org.junit.jupiter.api.Test;

class LevelShiftTest {
  private static double levelAfter(double usual, double spread, double... runs) {
    LevelShift shift = new LevelShift();
    Arrays.stream(runs).forEach(run -> shift.learn(1000, run, usual, spread));
    return shift.runSeconds(1000);
  }

  @Test
  void fiveSlowVehiclesSetTheLevelWithoutTheirExtremes() {
    assertThat(levelAfter(60, 10, 120, 110, 600, 130), is(Double.NaN));
    assertThat(levelAfter(60, 10, 120, 110, 600, 130, 100), is(120.0));
  }

  @Test
  void theVehicleThatEndsAFastStreakCountsTowardsASlowOne() {
    assertThat(levelAfter(60, 10, 30, 30, 120, 120, 120, 120, 120), is(120.0));
  }

  @Test
  void oneUsualVehicleEndsIt() {
    assertThat(levelAfter(60, 10, 120, 120, 120, 120, 120, 62), is(Double.NaN));
  }

  @Test
  void aRunOfWholeMinutesOnAShortLinkIsNoShift() {
    assertThat(levelAfter(25, 29, 60, 60, 60, 60, 60), is(Double.NaN));
    assertThat(levelAfter(25, 29, 0, 0, 0, 0, 0), is(Double.NaN));
  }
}
