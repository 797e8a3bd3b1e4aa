package org.otparrivals.evaluation;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;

import org.junit.jupiter.api.Test;

class AccuracyTest {
  @Test
  void figuresFollowTheirDefinitions() {
    Accuracy accuracy = new Accuracy();
    accuracy.add(100, 90, Double.NaN);
    accuracy.add(179, -31, 10);
    accuracy.add(180, -31, -20);
    accuracy.add(1000, 0, Double.NaN);
    accuracy.add(100, Double.NaN, Double.NaN);
    accuracy.addInterval(5, 0, 10);
    accuracy.addInterval(12, 0, 10);
    assertThat(
        accuracy.figures(),
        is(new Accuracy.Figures(4, 80, 38, Math.sqrt(10_022 / 4.0), 7, 75, 50, 30, 15)));
  }
}
