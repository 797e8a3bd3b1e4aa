package org.otparrivals.benchmarks.transfers;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.lessThan;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.otparrivals.simulation.CityPlan;

class HoldingTrialTest {
  @Test
  void adviceKeepsMoreConnectionsForLessDelayThanAFixedHold() {
    HoldingTrial trial = new HoldingTrial(CityPlan.small().withHours(6, 12).build(), 1);
    HoldingTrial.Result advised = trial.advised();

    for (HoldingTrial.Result fixed : List.of(trial.waitingUpTo(60), trial.alwaysHolding(60))) {
      assertThat(advised.kept(), greaterThan(fixed.kept()));
      assertThat(advised.delaySeconds(), lessThan(fixed.delaySeconds()));
    }
  }
}
