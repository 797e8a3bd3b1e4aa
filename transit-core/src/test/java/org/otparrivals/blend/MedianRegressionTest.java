package org.otparrivals.blend;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;

import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;

class MedianRegressionTest {
  private static final double[] PRIOR = {0.3, 0.3};

  private final SplittableRandom random = new SplittableRandom(1);
  private final MedianRegression regression = new MedianRegression(PRIOR);

  @Test
  void withoutOutcomesItKeepsThePrior() {
    regression.refit(0.5, PRIOR);
    assertThat(regression.predict(new float[] {1, 2}), closeTo(0.9, 1e-9));
  }

  @Test
  void aTermThatOnlyEchoesAnotherEndsWithNoWeight() {
    learn(1, terms -> 0.8 * terms[0]);
    assertThat(regression.weights()[0], closeTo(0.8, 0.03));
    assertThat(regression.weights()[1], closeTo(0, 0.03));
  }

  @Test
  void aFewWildOutcomesHardlyMoveIt() {
    learn(1, terms -> terms[0] * (random.nextInt(20) == 0 ? 500 : 0.8));
    assertThat(regression.weights()[0], closeTo(0.8, 0.1));
  }

  @Test
  void oldOutcomesFade() {
    learn(0.8, terms -> terms[0]);
    learn(0.8, terms -> terms[1]);
    assertThat(regression.weights()[1], closeTo(1, 0.1));
  }

  private void learn(double kept, ToDoubleFunction<float[]> outcome) {
    for (int round = 0; round < 40; round++) {
      for (int i = 0; i < 500; i++) {
        float first = (float) random.nextGaussian();
        float[] terms = {first, first + (float) random.nextGaussian()};
        regression.add(terms, outcome.applyAsDouble(terms), 1);
      }
      regression.refit(kept, PRIOR);
    }
  }
}
