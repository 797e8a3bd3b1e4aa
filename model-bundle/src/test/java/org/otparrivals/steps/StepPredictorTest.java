package org.otparrivals.steps;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.otparrivals.bundle.Bundle;
import org.otparrivals.bundle.Manifest;
import org.otparrivals.day.DayTypes;
import org.otparrivals.engine.Engine;
import org.otparrivals.engine.EngineSettings;
import org.otparrivals.graph.Floats;
import org.otparrivals.graph.Inference;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.pipeline.Choice;
import org.otparrivals.pipeline.LoadedModels;
import org.otparrivals.pipeline.ModelRegistry;
import org.otparrivals.pipeline.Pipeline;
import org.otparrivals.pipeline.TrainingData;
import org.otparrivals.prediction.Outlook;
import org.otparrivals.prediction.Prediction;
import org.otparrivals.prediction.Predictor;
import org.otparrivals.replay.Replay;
import org.otparrivals.simulation.CityPlan;
import org.otparrivals.simulation.SimulatedCity;
import org.otparrivals.testing.TestDrive;
import org.otparrivals.testing.TestNetwork;
import org.otparrivals.training.TrainingProgress;

class StepPredictorTest {
  private static final SimulatedCity CITY = CityPlan.tiny().build();
  private static final LocalDate MONDAY = CITY.firstDate();

  @TempDir Path bundle;

  /** Stands in for a network: one, two and three scales of excess in the three steps. */
  private static final class Staircase implements Inference {
    private int rows;

    @Override
    public Map<String, int[]> inputShapes() {
      return Map.of(StepLayout.SCALE, new int[] {2, 1});
    }

    @Override
    public Map<String, Floats> run(Map<String, Floats> inputs) {
      Floats means = Floats.zeros(inputs.get(StepLayout.SCALE).rowCount(), 2, 3);
      rows += means.rowCount();
      for (int i = 0; i < means.values().length; i++) {
        means.values()[i] = 1 + i % 3;
      }
      return Map.of(StepNetwork.MEAN, means);
    }

    @Override
    public void close() {}
  }

  private static List<Outlook> outlooks(TestDrive drive, String clock, String... tripIds) {
    return drive
        .engine()
        .moment(TestNetwork.at(clock))
        .outlooks(Arrays.stream(tripIds).map(drive::run).toList());
  }

  @Test
  void excessesAddUpAndMoveToTheNextStepAsTheClockDoes() {
    TestDrive drive =
        new TestDrive(new TestNetwork().trip("t", "A 08:00, B 08:10, C 08:20, D 08:35, E 08:50"));
    Outlook trip = outlooks(drive, "08:00", "t").getFirst();
    Prediction times =
        new StepPredictor("s", new StepLayout(2, 2), new Staircase())
            .predict(List.of(trip))
            .getFirst();
    // A link that was never driven has a scale of 18.75 s.
    assertThat(
        IntStream.rangeClosed(1, 4)
            .mapToObj(
                stop -> Math.round(10 * (times.arrival(stop) - trip.usual().arrival(stop)) / 18.75))
            .toList(),
        contains(10L, 30L, 60L, 84L));
  }

  @Test
  void networkRunsOncePerStepAndPatternUnlessALateReportChangesAFinishedStep() {
    TestDrive drive =
        new TestDrive(
            new TestNetwork()
                .trip("t", "A 08:10, B 08:13, C 08:30")
                .trip("u", "A 08:20, B 08:23, C 08:40"));
    Staircase network = new Staircase();
    Predictor predictor = new StepPredictor("s", new StepLayout(2, 2), network);
    predictor.predict(outlooks(drive, "08:15:10", "t", "u"));
    predictor.predict(outlooks(drive, "08:15:20", "u"));
    assertThat(network.rows, is(1));

    drive.drive("t", "bus", "08:10 0, 08:11 200, 08:12 400, 08:13 600, 08:14 700");
    predictor.predict(outlooks(drive, "08:16", "t", "u"));
    assertThat(network.rows, is(2));

    drive.drive("u", "other", "08:20 0, 08:21 200, 08:22 400, 08:23 600, 08:24 700");
    predictor.predict(outlooks(drive, "08:29", "t", "u"));
    assertThat(network.rows, is(2));
    predictor.predict(outlooks(drive, "08:30", "t", "u"));
    assertThat(network.rows, is(3));
  }

  @Test
  void trainedNetworksAnswerTheSameWhetherOrNotTheyWereAskedBefore() {
    List<Choice<?>> choices =
        ModelRegistry.choose(List.of("convlstm", "dqr", "brnn")).stream()
            .<Choice<?>>map(
                choice -> choice.with("steps", "20").with("links", "4").with("unrolledSteps", "2"))
            .toList();
    Manifest manifest =
        Pipeline.train(
            TrainingData.of(CITY.timetable(), CITY.stopReports(MONDAY, MONDAY.plusDays(3))),
            choices,
            bundle,
            TrainingProgress.SILENT);
    assertThat(manifest.skipped().toString(), manifest.models(), hasSize(3));

    Engine engine =
        new Engine(CITY.timetable(), DayTypes.WEEKDAYS, EngineSettings.DEFAULT, new DropCounts());
    long start = CITY.timetable().dayStart(MONDAY) + 8 * 3600;
    Replay replay = new Replay(engine);
    try (LoadedModels steady = LoadedModels.load(Bundle.open(bundle));
        LoadedModels fresh = LoadedModels.load(Bundle.open(bundle))) {
      replay.at(start, now -> lastArrivals(steady, engine, now));
      replay.run(CITY.positions(MONDAY, MONDAY), start + 800, _ -> {});
      List<Double> expected = lastArrivals(fresh, engine, start + 800);
      List<Double> answers = lastArrivals(steady, engine, start + 800);
      assertThat(expected, hasSize(greaterThan(6)));
      for (int i = 0; i < expected.size(); i++) {
        assertThat(answers.get(i), closeTo(expected.get(i), 0.01));
      }
    }
  }

  private static List<Double> lastArrivals(LoadedModels models, Engine engine, long now) {
    List<Outlook> trips = engine.moment(now).outlooks(engine.listRuns(now));
    return models.models().predictors().stream()
        .flatMap(predictor -> predictor.predict(trips).stream())
        .map(times -> times.arrival(6))
        .toList();
  }
}
