package org.otparrivals.forecaster;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.everyItem;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.in;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.hamcrest.Matchers.not;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.otparrivals.graph.Example;
import org.otparrivals.graph.Floats;
import org.otparrivals.graph.Inference;
import org.otparrivals.graph.NetworkChecks;
import org.otparrivals.graph.SavedModels;
import org.otparrivals.training.AveragingTrainer;
import org.otparrivals.training.TrainerSettings;
import org.otparrivals.training.TrainingProgress;
import org.tensorflow.proto.NodeDef;
import org.tensorflow.proto.SavedModel;

@Tag("slow")
class ForecasterNetworkTest {
  private static final int DAY_DIMENSIONS = 2;
  private static final int PER_STEP = 14;

  private final Random random = new Random(1);
  @TempDir private Path scratch;

  private static ForecasterNetwork network(int steps, boolean backward) {
    return new ForecasterNetwork(
        "n",
        new ForecasterSettings(1, 8, steps, 0, 0.1, 0.2, 1, true, true, backward, 0),
        DAY_DIMENSIONS);
  }

  private static float[] ones(int count) {
    float[] values = new float[count];
    Arrays.fill(values, 1);
    return values;
  }

  private Example trip(int steps) {
    Map<String, float[]> arrays = new HashMap<>();
    for (String input : List.of(TripInputs.STEPS, TripInputs.ANCHORS, TripInputs.AGENCY)) {
      arrays.put(input, NetworkChecks.gaussians(random, steps * TripInputs.width(input)));
    }
    int window = TripInputs.STOPS_BEHIND * TripInputs.width(TripInputs.WINDOW);
    arrays.put(TripInputs.WINDOW, NetworkChecks.gaussians(random, window));
    arrays.put(TripInputs.KNOWN, ones(7));
    arrays.put(TripInputs.TRIP, NetworkChecks.gaussians(random, TripInputs.width(TripInputs.TRIP)));
    arrays.put(TripInputs.DAY, NetworkChecks.gaussians(random, DAY_DIMENSIONS));
    arrays.put(TripInputs.PRESENT, ones(steps));
    arrays.put(TripExamples.OUTCOMES, NetworkChecks.gaussians(random, 2 * steps));
    arrays.put(TripExamples.WEIGHTS, ones(2 * steps));
    return new Example(arrays);
  }

  private static float[] answer(
      ForecasterNetwork network, Map<String, Floats> weights, Example trip) {
    try (Inference frozen = SavedModels.freeze(network, weights)) {
      return Example.answer(frozen, List.of(trip), ForecasterNetwork.QUANTILES)[0];
    }
  }

  /** How much the first step's quantiles move when another step's inputs do. */
  private double effectOnFirstStep(boolean backward, int steps, int changedStep) {
    ForecasterNetwork network = network(4, backward);
    Map<String, Floats> weights = NetworkChecks.randomWeights(network);
    Example trip = trip(steps);
    int width = TripInputs.width(TripInputs.STEPS);
    float[] changed = Arrays.copyOf(trip.get(TripInputs.STEPS), 4 * width);
    Arrays.fill(changed, changedStep * width, (changedStep + 1) * width, 2);
    float[] before = answer(network, weights, trip);
    float[] after = answer(network, weights, trip.with(Map.of(TripInputs.STEPS, changed)));
    double effect = 0;
    for (int i = 0; i < PER_STEP; i++) {
      effect += Math.abs(after[i] - before[i]);
    }
    return effect;
  }

  @Test
  void itsGradientsAreRightAndNoAnswerDependsOnTheBatch() {
    NetworkChecks.assertSound(network(4, true), List.of(trip(4), trip(1), trip(3)), scratch);
  }

  @Test
  void aLaterStopReachesAnEarlierOneOnlyThroughTheBackwardPass() {
    assertThat(effectOnFirstStep(true, 3, 1), greaterThan(1e-3));
    assertThat(effectOnFirstStep(false, 3, 1), is(0.0));
  }

  @Test
  void paddingPastTheTripsEndReachesNoStop() {
    assertThat(effectOnFirstStep(true, 3, 3), closeTo(0, 1e-6));
  }

  /** A trip of which only the agency knows that it is late, by so many scales. */
  private Example announced(float late, boolean byAgency) {
    Map<String, float[]> arrays = new HashMap<>(trip(1).arrays());
    arrays.replaceAll((_, values) -> new float[values.length]);
    arrays.put(TripInputs.PRESENT, ones(1));
    arrays.put(TripExamples.WEIGHTS, ones(2));
    arrays.put(TripExamples.OUTCOMES, new float[] {late, late});
    arrays.put(TripInputs.AGENCY, byAgency ? new float[] {late, 1} : new float[0]);
    return new Example(arrays);
  }

  private Map<String, Floats> trainOnAnnouncements(ForecasterNetwork network, boolean byAgency) {
    List<Example> examples =
        Stream.generate(() -> announced((float) random.nextGaussian(), byAgency))
            .limit(2000)
            .toList();
    return new AveragingTrainer("", TrainerSettings.of(1, 1, 64, 0.02), TrainingProgress.SILENT)
        .fit(network, examples, 400)
        .weights();
  }

  @Test
  void trainedOnlyWithTheAgencyItFollowsThatAndStillKnowsItsOwnSpreadWithout() {
    ForecasterNetwork network = network(4, true);
    Map<String, Floats> weights = trainOnAnnouncements(network, true);
    assertThat((double) answer(network, weights, announced(10, true))[3], closeTo(10, 1.5));
    float[] alone = answer(network, weights, announced(10, false));
    assertThat((double) alone[0], closeTo(-1.64, 0.5));
    assertThat((double) alone[6], closeTo(1.64, 0.5));
  }

  @Test
  void trainedWithoutTheAgencyItIgnoresOne() {
    ForecasterNetwork network = network(4, true);
    Map<String, Floats> weights = trainOnAnnouncements(network, false);
    assertThat(
        answer(network, weights, announced(10, true)),
        is(answer(network, weights, announced(10, false))));
  }

  @Test
  void theLongestDecoderStaysFiniteWithEveryGateOpen() {
    ForecasterNetwork network = network(ForecasterNetwork.MOST_STEPS, true);
    Map<String, Floats> weights = NetworkChecks.randomWeights(network);
    Arrays.fill(weights.get("n/forward/gate/bias").values(), 100);
    Arrays.fill(weights.get("n/backward/gate/bias").values(), 100);
    float[] answer = answer(network, weights, trip(ForecasterNetwork.MOST_STEPS));
    assertThat(new Floats(answer, answer.length).isFinite(), is(true));
  }

  @Test
  void theServedGraphHasFewKernelsAndNoneThatWaitsForTheHost() throws IOException {
    ForecasterNetwork network = network(24, true);
    SavedModels.write(network, NetworkChecks.randomWeights(network), scratch);
    List<String> operations =
        SavedModel.parseFrom(Files.readAllBytes(scratch.resolve(SavedModels.FILE)))
            .getMetaGraphs(0)
            .getGraphDef()
            .getNodeList()
            .stream()
            .map(NodeDef::getOp)
            .filter(op -> !List.of("Const", "Placeholder", "Reshape", "StopGradient").contains(op))
            .toList();
    assertThat(operations, everyItem(not(in(List.of("Where", "Shape", "TopKV2", "SplitV")))));
    assertThat(operations.size(), lessThan(250));
  }
}
