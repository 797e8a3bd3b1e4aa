package org.otparrivals.stacking;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.greaterThanOrEqualTo;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.otparrivals.bundle.Backend;
import org.otparrivals.forecast.Distribution;
import org.otparrivals.graph.Example;
import org.otparrivals.graph.Inference;
import org.otparrivals.graph.NetworkChecks;
import org.otparrivals.graph.SavedModels;

class StackingNetworkTest {
  private static final int MEMBERS = 4;
  private static final StackingNetwork NETWORK = new StackingNetwork(MEMBERS, 2, 6, 0.3);

  @TempDir Path scratch;

  private static Example example(Random random, boolean answered) {
    float[] row = NetworkChecks.gaussians(random, StackingInputs.width(MEMBERS));
    Arrays.fill(row, MEMBERS, 2 * MEMBERS, answered ? 1 : 0);
    float[] outcomes = {30, -30, 1, 2, 0};
    return new Example(Map.of(StackingNetwork.INPUTS, row, StackingNetwork.OUTCOMES, outcomes));
  }

  private float[][] answer(List<Example> examples, String output) {
    SavedModels.write(NETWORK, NetworkChecks.randomWeights(NETWORK), scratch.resolve("model"));
    try (Inference network = Backend.IN_PROCESS.open("stacking", 1, scratch.resolve("model"))) {
      return Example.answer(network, examples, output);
    }
  }

  @Test
  void gradientsBatchesAndSavingAreSound() {
    Random random = new Random(1);
    NetworkChecks.assertSound(
        NETWORK, IntStream.range(0, 4).mapToObj(i -> example(random, i > 0)).toList(), scratch);
  }

  @Test
  void quantilesNeverCross() {
    Random random = new Random(2);
    for (float[] row :
        answer(
            IntStream.range(0, 50).mapToObj(_ -> example(random, true)).toList(),
            StackingNetwork.QUANTILES)) {
      for (int at = 1; at < row.length; at++) {
        if (at != Distribution.LEVELS) {
          assertThat(row[at], greaterThanOrEqualTo(row[at - 1]));
        }
      }
    }
  }

  @Test
  void aTrainedMemberCountsOnlyIfItAnswered() {
    List<Example> examples = new ArrayList<>();
    for (boolean answered : new boolean[] {false, true}) {
      for (float said : new float[] {0, 1}) {
        examples.add(example(new Random(3), answered));
        examples.getLast().get(StackingNetwork.INPUTS)[MEMBERS - 1] = said;
      }
    }
    float[][] rows = answer(examples, StackingNetwork.PULL);
    assertThat(rows[1], is(rows[0]));
    assertThat(rows[3], not(rows[2]));
  }
}
