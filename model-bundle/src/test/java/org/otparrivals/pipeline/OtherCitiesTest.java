package org.otparrivals.pipeline;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.otparrivals.bundle.Bundle;
import org.otparrivals.bundle.Manifest;
import org.otparrivals.bundle.Surroundings;
import org.otparrivals.engine.Engine;
import org.otparrivals.engine.EngineSettings;
import org.otparrivals.evaluation.Backtest;
import org.otparrivals.evaluation.Scorecard;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.ObservationSource;
import org.otparrivals.observation.StopReport;
import org.otparrivals.simulation.CityPlan;
import org.otparrivals.simulation.SimulatedCity;
import org.otparrivals.training.TrainingProgress;

/** The default models on unusual simulated cities: two days of history, then a backtest. */
@Tag("slow")
class OtherCitiesTest {
  private static final LocalDate MONDAY = LocalDate.of(2025, 3, 3);
  @TempDir private Path out;

  private void assertTrainsAndBeatsCarry(SimulatedCity city, ObservationSource history) {
    List<Choice<?>> choices = new ArrayList<>();
    for (Choice<?> choice : ModelRegistry.choose(ModelRegistry.listDefaultNames())) {
      Choice<?> quick = choice.with("steps", "20").with("batch", "32");
      choices.add(choice.name().equals("edb") ? quick.with("linksAhead", "4") : quick);
    }
    var data =
        new TrainingData(
            city.timetable(),
            history,
            MONDAY.plusDays(1),
            Surroundings.NONE,
            EngineSettings.DEFAULT,
            List.of(),
            new DropCounts());
    Manifest manifest = Pipeline.train(data, choices, out, TrainingProgress.SILENT);
    assertThat(manifest.skipped(), is(Map.of()));
    Engine engine = data.newEngine(new DropCounts());
    try (LoadedModels models = LoadedModels.load(Bundle.open(out))) {
      engine.use(models.models());
      Backtest backtest = new Backtest(engine, MONDAY.plusDays(2), MONDAY.plusDays(2));
      backtest.run(history, _ -> {});
      engine.health().forEach((name, health) -> assertThat(name, health.failures(), is(0L)));
      assertThat(backtest.percentForecast(), greaterThan(90.0));
      assertThat(mae(backtest, Scorecard.FORECAST), lessThan(mae(backtest, "carry")));
    }
  }

  private static double mae(Backtest backtest, String predictor) {
    return backtest.scorecard().findOverall(predictor).orElseThrow().mae();
  }

  /** One of each visit's two times, in whole minutes. */
  private static ObservationSource only(
      SimulatedCity city, StopReport.Event kept, StopReport.Event as) {
    return (observations, progress) ->
        city.stopReports(MONDAY, MONDAY.plusDays(2))
            .read(
                each -> {
                  if (each instanceof StopReport report
                      && (report.event() == kept || report.event() == as)) {
                    observations.accept(
                        new StopReport(
                            report.time() / 60 * 60,
                            report.trip(),
                            report.vehicleId(),
                            report.stop(),
                            as));
                  }
                },
                progress);
  }

  @Test
  void arrivalsAloneOnTripsPastMidnightBeatCarry() {
    var city = CityPlan.tiny().withHours(21, 27).build();
    assertTrainsAndBeatsCarry(
        city, only(city, StopReport.Event.ARRIVAL, StopReport.Event.ARRIVAL_ONLY));
  }

  @Test
  void departuresAloneOnTripsOfAHundredStopsBeatCarry() {
    var city = CityPlan.tiny().withRoutes(2, 101).withHeadway(3600).build();
    assertTrainsAndBeatsCarry(
        city, only(city, StopReport.Event.DEPARTURE, StopReport.Event.DEPARTURE));
  }

  @Test
  void tripUpdatesThatDropEachStopOnceItIsPassedBeatCarry() {
    var city = CityPlan.tiny().build();
    assertTrainsAndBeatsCarry(city, city.tripUpdates(MONDAY, MONDAY.plusDays(2), 30));
  }

  @Test
  void sparsePositionsOnTripsOfThreeStopsBeatCarry() {
    var city =
        CityPlan.tiny()
            .withRoutes(2, 3)
            .withHeadway(300)
            .withHours(6, 14)
            .withReporting(90, 10)
            .build();
    assertTrainsAndBeatsCarry(city, city.positions(MONDAY, MONDAY.plusDays(2)));
  }
}
