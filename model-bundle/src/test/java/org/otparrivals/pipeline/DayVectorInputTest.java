package org.otparrivals.pipeline;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.hasSize;

import java.nio.file.Path;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.otparrivals.bundle.Bundle;
import org.otparrivals.bundle.Surroundings;
import org.otparrivals.calendar.CalendarEntry;
import org.otparrivals.calendar.CalendarSources;
import org.otparrivals.day.DayType;
import org.otparrivals.embedding.DayVectors;
import org.otparrivals.engine.Engine;
import org.otparrivals.engine.EngineSettings;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.prediction.Outlook;
import org.otparrivals.prediction.Predictor;
import org.otparrivals.replay.Replay;
import org.otparrivals.signals.TrafficSignals;
import org.otparrivals.simulation.CityPlan;
import org.otparrivals.simulation.SimulatedCity;
import org.otparrivals.training.TrainingProgress;

/** Fairs and strikes share one class in the averages, so only the day's vector tells them apart. */
@Tag("slow")
class DayVectorInputTest {
  private static final LocalDate MONDAY = LocalDate.of(2025, 3, 3);
  private static final LocalDate TESTED = MONDAY.plusDays(14);
  private static final Map<String, List<Integer>> DAYS =
      Map.of("fair", List.of(1, 3, 8, 10), "strike", List.of(2, 4, 7, 11));
  private static final SimulatedCity CITY =
      CityPlan.tiny()
          .withHours(7, 9)
          .withLinkScale((_, date, _) -> isOf("fair", date) ? 1.6 : isOf("strike", date) ? 0.7 : 1)
          .build();

  @TempDir Path bundle;

  private static boolean isOf(String kind, LocalDate date) {
    return DAYS.get(kind).contains((int) ChronoUnit.DAYS.between(MONDAY, date));
  }

  @Test
  void sameVehiclesArePredictedSlowerWhenTheDayIsCalledAFair() {
    List<CalendarEntry> entries = new ArrayList<>();
    DAYS.forEach(
        (kind, days) ->
            days.forEach(
                day ->
                    entries.add(
                        new CalendarEntry(
                            MONDAY.plusDays(day), MONDAY.plusDays(day), kind, kind))));
    var data =
        new TrainingData(
            CITY.timetable(),
            CITY.stopReports(MONDAY, MONDAY.plusDays(11)),
            null,
            new Surroundings(
                new CalendarSources(List.of(), entries), DayVectors.NONE, TrafficSignals.NONE),
            EngineSettings.DEFAULT,
            List.of(),
            new DropCounts());
    List<Choice<?>> choices =
        ModelRegistry.choose(List.of("edb", "nsatp-cnn")).stream()
            .<Choice<?>>map(choice -> choice.with("steps", "150").with("batch", "32"))
            .toList();
    Pipeline.train(data, choices, bundle, TrainingProgress.SILENT);

    try (LoadedModels models = LoadedModels.load(Bundle.open(bundle))) {
      assertThat(models.models().predictors(), hasSize(2));
      for (Predictor network : models.models().predictors()) {
        assertThat(
            network.name(),
            meanLastArrival(models, network, "fair") - meanLastArrival(models, network, "strike"),
            greaterThan(20.0));
      }
    }
  }

  private static double meanLastArrival(LoadedModels models, Predictor network, String kind) {
    Engine engine =
        new Engine(
            CITY.timetable(),
            date -> new DayType(date.getDayOfWeek(), kind, kind),
            EngineSettings.DEFAULT,
            new DropCounts());
    engine.use(models.models());
    long now = CITY.timetable().dayStart(TESTED) + 7 * 3600 + 300;
    new Replay(engine).run(CITY.stopReports(TESTED, TESTED), now, _ -> {});
    List<Outlook> underWay =
        engine.moment(now).outlooks(engine.listRuns(now)).stream()
            .filter(trip -> trip.state().hasStarted())
            .toList();
    return network.predict(underWay).stream()
        .mapToDouble(times -> times.arrival(6))
        .average()
        .orElseThrow();
  }
}
