package org.otparrivals.forecaster;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;

import org.junit.jupiter.api.Test;

class StepsTest {
  @Test
  void aShortTripHasAStepForEachStop() {
    assertThat(Steps.choose(2, 6, 24), is(new int[] {2, 3, 4, 5}));
    assertThat(Steps.choose(6, 6, 24), is(new int[0]));
  }

  @Test
  void aTripOfAnyLengthRunsInOrderFromItsNextStopToItsLast() {
    for (int stopCount = 28; stopCount < 400; stopCount++) {
      int[] stops = Steps.choose(3, stopCount, 24);
      assertThat(stops.length, is(24));
      assertThat(stops[0], is(3));
      assertThat(stops[1], is(4));
      assertThat(stops[23], is(stopCount - 1));
      for (int step = 1; step < stops.length; step++) {
        assertThat(stops[step], greaterThan(stops[step - 1]));
      }
    }
  }
}
