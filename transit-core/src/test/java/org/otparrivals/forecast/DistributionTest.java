package org.otparrivals.forecast;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.is;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;

class DistributionTest {
  private static final Distribution SKEWED =
      new Distribution(new double[] {-40, -30, -15, 0, 20, 50, 80});

  @Property(seed = "1", tries = 100)
  void quantileAndProbabilityAreInverses(
      @ForAll @DoubleRange(min = 0.01, max = 0.99) double probability) {
    assertThat(SKEWED.probabilityBefore(SKEWED.quantile(probability)), closeTo(probability, 1e-9));
  }

  @Test
  void eachOuterGapHalvesTheTail() {
    assertThat(SKEWED.probabilityBefore(110), closeTo(0.975, 1e-9));
    assertThat(SKEWED.probabilityBefore(-50), closeTo(0.025, 1e-9));
  }

  @Test
  void aCertainEventIsAStep() {
    assertThat(Distribution.certain(7).probabilityBefore(7), is(0.0));
    assertThat(Distribution.certain(7).probabilityBefore(7.1), is(1.0));
  }
}
