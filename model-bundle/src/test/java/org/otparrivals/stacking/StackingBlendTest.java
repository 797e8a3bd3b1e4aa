package org.otparrivals.stacking;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.otparrivals.blend.Blend;
import org.otparrivals.blend.WeightedBlend;
import org.otparrivals.bundle.Backend;
import org.otparrivals.bundle.Bundle;
import org.otparrivals.engine.Engine;
import org.otparrivals.engine.Models;
import org.otparrivals.evaluation.Accuracy;
import org.otparrivals.evaluation.Scorecard;
import org.otparrivals.pipeline.Choice;
import org.otparrivals.pipeline.LoadedModels;
import org.otparrivals.pipeline.ModelRegistry;
import org.otparrivals.pipeline.Pipeline;
import org.otparrivals.pipeline.Recipe;
import org.otparrivals.pipeline.Rehearsal;
import org.otparrivals.pipeline.StoredModel;
import org.otparrivals.pipeline.TrainingData;
import org.otparrivals.prediction.Predictor;
import org.otparrivals.simulation.SimulatedCity;
import org.otparrivals.testing.Adaptation;
import org.otparrivals.training.TrainerSettings;
import org.otparrivals.training.TrainingProgress;

@Tag("slow")
class StackingBlendTest {
  private static final SimulatedCity CITY = Adaptation.PLAN.build();
  private static final String MEMBER = "calendar";
  private static LoadedModels loaded;

  /** Knows more than the trunk can, so a gate has something to find. */
  private static final Predictor INFORMED =
      Adaptation.knowing("informed", CITY, (ahead, dice) -> 0.03 * ahead * dice);

  private static final class InformedRecipe implements Recipe<InformedRecipe.Settings> {
    record Settings() {}

    @Override
    public String name() {
      return INFORMED.name();
    }

    @Override
    public Settings defaults() {
      return new Settings();
    }

    @Override
    public TrainerSettings schedule() {
      return TrainerSettings.of(1, 1, 1, 1);
    }

    @Override
    public Lesson prepare(Settings settings, Rehearsal rehearsal) {
      return _ -> {};
    }

    @Override
    public Predictor load(Settings settings, StoredModel model) {
      return INFORMED;
    }
  }

  @BeforeAll
  static void train(@TempDir Path scratch) {
    loaded =
        LoadedModels.load(trainWith(ModelRegistry.choose(List.of(MEMBER)).getFirst(), scratch));
  }

  private static Bundle trainWith(Choice<?> member, Path folder) {
    var history =
        TrainingData.of(
            CITY.timetable(), CITY.positions(Adaptation.FIRST, Adaptation.DAY.minusDays(1)));
    Pipeline.train(
        history, List.of(member, Choice.of(new StackingRecipe())), folder, TrainingProgress.SILENT);
    return Bundle.open(folder);
  }

  @AfterAll
  static void close() {
    loaded.close();
  }

  @Test
  void itBeatsEverySimplePredictorAndEwmaWithIntervalsThatHold() {
    Engine engine = Adaptation.experiencedEngine(CITY, loaded.models());
    Scorecard card = Adaptation.score(CITY, engine);
    Accuracy.Figures stacking = card.findOverall(Scorecard.FORECAST).orElseThrow();
    assertThat(engine.blendName(), is("stacking"));
    assertThat(engine.listMembers(), hasItem(MEMBER));
    assertThat(engine.health().get("stacking").failures(), is(0L));
    assertThat(stacking.mae(), lessThan(0.9 * card.findOverall("carry").orElseThrow().mae()));
    for (String simple : List.of("average", "kalman", "last-vehicle")) {
      assertThat(simple, stacking.mae(), lessThan(card.findOverall(simple).orElseThrow().mae()));
    }
    assertThat(
        Adaptation.maeAfterTheFirstHour(CITY, loaded.models()),
        lessThan(Adaptation.maeAfterTheFirstHour(CITY, new Models(List.of(), WeightedBlend.EWMA))));
    assertThat(stacking.cover90(), closeTo(90, 5));
  }

  @Test
  void theGateDrawsTheTrunkTowardsAMemberThatKnowsMore(@TempDir Path scratch) {
    Bundle bundle = trainWith(Choice.of(new InformedRecipe()), scratch);
    try (LoadedModels trunk = LoadedModels.load(bundle, "stacking"::equals, Backend.IN_PROCESS)) {
      Models gated = new Models(List.of(INFORMED), trunk.models().stacking());
      assertThat(
          Adaptation.maeAfterTheFirstHour(CITY, gated),
          lessThan(0.8 * Adaptation.maeAfterTheFirstHour(CITY, trunk.models())));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 6, 8, 10})
  void aLinkThatDoublesOvernightIsFollowedAfterFiveVehicles(int stop) {
    assertThat(
        Adaptation.forecastOverTruthAfterFiveVehicles(loaded.models(), stop), closeTo(1, 0.15));
  }

  @ParameterizedTest
  @ValueSource(doubles = {900, Double.NaN})
  void aMemberThatTurnsToNonsenseCostsNoMoreThanItsAbsence(double linkSeconds) {
    Blend stacking = loaded.models().stacking();
    double absent = Adaptation.maeAfterTheFirstHour(CITY, new Models(List.of(), stacking));
    Models odd = new Models(List.of(Adaptation.constant(MEMBER, linkSeconds)), stacking);
    assertThat(Adaptation.maeAfterTheFirstHour(CITY, odd), lessThan(1.03 * absent));
  }
}
