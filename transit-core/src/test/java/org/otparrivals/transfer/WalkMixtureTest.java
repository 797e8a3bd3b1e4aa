package org.otparrivals.transfer;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.is;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WalkMixtureTest {
  private final SplittableRandom random = new SplittableRandom(1);

  @Test
  void plantedGroupsAreRecoveredWhetherFewOrMostPeopleStop() {
    for (double directShare : new double[] {0.4, 0.7, 0.9}) {
      WalkMixture fit = WalkMixture.fit(draw(2000, directShare));

      assertThat(fit.direct().medianSeconds(), closeTo(90, 2));
      assertThat(fit.direct().logSpread(), closeTo(0.2, 0.02));
      assertThat(fit.directShare(), closeTo(directShare, 0.04));
    }
  }

  @Test
  void ifEveryoneWalksStraightNoSecondGroupIsInvented() {
    WalkMixture fit = WalkMixture.fit(draw(500, 1));

    assertThat(fit.directShare(), is(1.0));
    assertThat(fit.direct().medianSeconds(), closeTo(90, 2));
  }

  @Test
  void identicalWalksGiveThatTime() {
    double[] seconds = new double[40];
    Arrays.fill(seconds, 60);

    assertThat(WalkMixture.fit(seconds).direct().medianSeconds(), closeTo(60, 1e-6));
  }

  /** Those who stop walk like the rest, and then spend about four minutes more. */
  private double[] draw(int count, double directShare) {
    return IntStream.range(0, count)
        .mapToDouble(
            _ ->
                90 * Math.exp(0.2 * random.nextGaussian())
                    + (random.nextDouble() < directShare
                        ? 0
                        : 240 * Math.exp(0.6 * random.nextGaussian())))
        .toArray();
  }
}
