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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.otparrivals.blend.Blend;
import org.otparrivals.bundle.Bundle;
import org.otparrivals.engine.Engine;
import org.otparrivals.engine.Models;
import org.otparrivals.evaluation.Accuracy;
import org.otparrivals.evaluation.Scorecard;
import org.otparrivals.pipeline.LoadedModels;
import org.otparrivals.pipeline.ModelRegistry;
import org.otparrivals.pipeline.Pipeline;
import org.otparrivals.pipeline.TrainingData;
import org.otparrivals.simulation.SimulatedCity;
import org.otparrivals.testing.Adaptation;
import org.otparrivals.training.TrainingProgress;

class StackingBlendTest {
  private static final SimulatedCity CITY = Adaptation.PLAN.build();
  private static final String MEMBER = "calendar";
  private static LoadedModels loaded;

  @BeforeAll
  static void train(@TempDir Path scratch) {
    var history =
        TrainingData.of(
            CITY.timetable(), CITY.positions(Adaptation.FIRST, Adaptation.DAY.minusDays(1)));
    Pipeline.train(
        history,
        ModelRegistry.choose(List.of(MEMBER, "stacking")),
        scratch.resolve("bundle"),
        TrainingProgress.SILENT);
    loaded = LoadedModels.load(Bundle.open(scratch.resolve("bundle")));
  }

  @AfterAll
  static void close() {
    loaded.close();
  }

  @Test
  void itBeatsCarryWithIntervalsThatHold() {
    Engine engine = Adaptation.experiencedEngine(CITY, loaded.models());
    Scorecard card = Adaptation.score(CITY, engine);
    Accuracy.Figures stacking = card.findOverall(Scorecard.FORECAST).orElseThrow();
    assertThat(engine.blendName(), is("stacking"));
    assertThat(engine.listMembers(), hasItem(MEMBER));
    assertThat(engine.health().get("stacking").failures(), is(0L));
    assertThat(stacking.mae(), lessThan(0.9 * card.findOverall("carry").orElseThrow().mae()));
    assertThat(stacking.cover90(), closeTo(90, 5));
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
    assertThat(absent, lessThan(1.1 * Adaptation.maeAfterTheFirstHour(CITY, loaded.models())));
  }
}
