package org.otparrivals.forecaster;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;

import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.otparrivals.bundle.Bundle;
import org.otparrivals.bundle.Manifest;
import org.otparrivals.day.DayType;
import org.otparrivals.engine.Engine;
import org.otparrivals.engine.EngineSettings;
import org.otparrivals.engine.Models;
import org.otparrivals.evaluation.Accuracy;
import org.otparrivals.evaluation.Scorecard;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.ObservationSource;
import org.otparrivals.pipeline.Choice;
import org.otparrivals.pipeline.LoadedModels;
import org.otparrivals.pipeline.Pipeline;
import org.otparrivals.pipeline.TrainingData;
import org.otparrivals.simulation.SimulatedCity;
import org.otparrivals.testing.Adaptation;
import org.otparrivals.timetable.TripRun;
import org.otparrivals.training.TrainingProgress;

/** Trains on a simulated week in which every other quarter of an hour is slow, day after day. */
@Tag("slow")
class ForecasterTest {
  private static final SimulatedCity CITY =
      Adaptation.PLAN.withLinkScale((_, _, seconds) -> seconds / 900 % 2 == 0 ? 1.5 : 1).build();
  private static final LocalDate LAST = Adaptation.DAY.minusDays(1);

  @TempDir private static Path trained;
  @TempDir private Path scratch;
  private static Manifest manifest;
  private static LoadedModels loaded;

  @BeforeAll
  static void train() {
    manifest = train(CITY.positions(Adaptation.FIRST, LAST), trained);
    loaded = LoadedModels.load(Bundle.open(trained));
  }

  @AfterAll
  static void close() {
    loaded.close();
  }

  /** The trips have more stops than the decoder has steps. */
  private static Manifest train(ObservationSource history, Path out) {
    Choice<?> quick =
        Choice.of(new ForecasterRecipe())
            .with("steps", "250")
            .with("batch", "32")
            .with("width", "24")
            .with("stepsAhead", "8");
    return Pipeline.train(
        TrainingData.of(CITY.timetable(), history), List.of(quick), out, TrainingProgress.SILENT);
  }

  private static Accuracy.Figures figures(Scorecard card, String predictor) {
    return card.findOverall(predictor).orElseThrow();
  }

  @Test
  void itLearnsEachTripsUsualDelaysWhichTheLinkMeansMiss() {
    Engine engine = Adaptation.experiencedEngine(CITY, loaded.models());
    Scorecard card = Adaptation.score(CITY, engine);
    assertThat(engine.blendName(), is("forecaster"));
    assertThat(engine.health().get("forecaster").failures(), is(0L));
    assertThat(
        figures(card, Scorecard.FORECAST).mae(), lessThan(0.85 * figures(card, "average").mae()));
    assertThat(figures(card, Scorecard.FORECAST).cover90(), closeTo(90, 5));
  }

  @Test
  void visitsWhoseReportsAreGoneTrainItToo() {
    assertThat(train(CITY.visits(Adaptation.FIRST, LAST), scratch).skipped(), is(Map.of()));
    try (LoadedModels fromVisits = LoadedModels.load(Bundle.open(scratch))) {
      Scorecard card =
          Adaptation.score(CITY, Adaptation.experiencedEngine(CITY, fromVisits.models()));
      assertThat(figures(card, Scorecard.FORECAST).mae(), lessThan(figures(card, "average").mae()));
    }
  }

  @Test
  void theServedNetworksAreRefittedOnTheValidationDaysToo() {
    Map<String, Double> scores = manifest.models().getFirst().scores();
    double all = scores.get("trainingExamples");
    double earlier = all - scores.get("validationExamples");
    assertThat(all, greaterThan(1.1 * earlier));
    assertThat(scores.get("steps"), closeTo(250 * all / earlier, 1));
  }

  @Test
  void afterSoSmallAHistoryTheOnlineBlendHasAShareOfTheForecast() {
    double examples = manifest.models().getFirst().scores().get("trainingExamples");
    assertThat(
        loaded.models().stacking().onlineShare(DayType.normal(DayOfWeek.MONDAY)),
        closeTo((50_000 - examples) / 60_000, 1e-9));
    assertThat(Adaptation.experiencedEngine(CITY, loaded.models()).usesOnline(LAST), is(true));
    assertThat(ForecasterSettings.scarcity(50_000), is(0.0));
  }

  @Test
  void aFirstHolidayIsLeftToTheOnlineBlend() {
    Models withoutNetwork = new Models(loaded.models().predictors(), null);

    assertThat(holidayArrival(loaded.models()), closeTo(holidayArrival(withoutNetwork), 0.01));
  }

  private static double holidayArrival(Models models) {
    var engine =
        new Engine(
            CITY.timetable(),
            date ->
                date.equals(Adaptation.DAY)
                    ? new DayType(date.getDayOfWeek(), DayType.HOLIDAY, "May Day")
                    : DayType.normal(date.getDayOfWeek()),
            EngineSettings.DEFAULT,
            new DropCounts());
    engine.use(models);
    CITY.visits(Adaptation.FIRST, LAST).read(engine::observe, _ -> {});
    TripRun run = CITY.timetable().listRuns(Adaptation.DAY).getFirst();
    return engine
        .forecast(run.scheduledStart() - 600, List.of(run))
        .getFirst()
        .arrival(run.stopCount() - 1)
        .median();
  }

  @Test
  void theManifestNamesEveryColumn() {
    Map<String, List<String>> inputs = Bundle.open(trained).manifest().models().getFirst().inputs();
    assertThat(inputs, is(TripInputs.COLUMNS));
    assertThat(inputs.get("steps"), hasItem("past_median"));
  }

  @Test
  void aLinkThatDoublesOvernightIsFollowedAfterFiveVehicles() {
    assertThat(Adaptation.forecastOverTruthAfterFiveVehicles(loaded.models(), 6), closeTo(1, 0.15));
  }
}
