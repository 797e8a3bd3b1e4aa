package org.otparrivals.service;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsInAnyOrder;
import static org.hamcrest.Matchers.is;

import java.io.IOException;
import java.nio.file.Files;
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
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.history.HistoryStore;
import org.otparrivals.observation.Observation;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.pipeline.ModelRegistry;
import org.otparrivals.pipeline.Pipeline;
import org.otparrivals.pipeline.TrainingData;
import org.otparrivals.retraining.Attempt;
import org.otparrivals.retraining.TrainingJob;
import org.otparrivals.simulation.CityPlan;
import org.otparrivals.simulation.SimulatedCity;
import org.otparrivals.training.TrainingProgress;

@Tag("slow")
class NightlyTrainingTest {
  private static final SimulatedCity CITY = CityPlan.tiny().build();
  private static final LocalDate FIRST = CITY.firstDate();
  private static final LocalDate LAST = FIRST.plusDays(4);

  @TempDir private Path folder;

  @Test
  void aWinnerIsTrainedAgainWithTheDaysThatItWasTestedOn() throws IOException {
    SimulatedCity slower =
        CITY.plan().withLinkScale((_, date, _) -> 1 + 0.5 * (date.getDayOfMonth() - 2)).build();
    Pipeline.train(
        TrainingData.of(CITY.timetable(), slower.stopReports(FIRST, FIRST.plusDays(1))),
        List.of(
            ModelRegistry.choose(List.of("forecaster"))
                .getFirst()
                .with("networks", "1")
                .with("width", "16")
                .with("stepsAhead", "8")
                .with("steps", "120")),
        folder.resolve("first"),
        TrainingProgress.SILENT);
    CITY.writeGtfs(folder.resolve("gtfs.zip"));
    Files.writeString(
        folder.resolve(ArrivalsConfig.FILE_NAME),
        "{\"feeds\": [{\"feedId\": \"f\", \"gtfs\": \"gtfs.zip\", \"bundle\": \"first\"}]}");
    ArrivalsConfig config = ArrivalsConfig.load(folder);
    List<Observation> reports = new ArrayList<>();
    List<StopVisit> visits = new ArrayList<>();
    CITY.stopReports(FIRST, LAST).read(reports::add, _ -> {});
    CITY.visits(FIRST, LAST).read(visit -> visits.add((StopVisit) visit), _ -> {});
    try (HistoryStore store = HistoryStore.open(config.historyFile(config.feeds().getFirst()))) {
      store.record(reports, visits);
    }
    var job = new TrainingJob(folder, "f", LAST, folder.resolve("night"));

    Attempt attempt = new NightlyTraining(job).run();

    assertThat(attempt.reason(), attempt.result(), is(Attempt.Result.PROMOTED));
    assertThat(Bundle.open(job.candidate()).manifest().data().lastDate(), is(LAST));
  }

  @Test
  void theFirstDefaultSetMovesOnToTheForecasterAndAChosenSetStays() {
    Manifest chosen = Bundle.readManifest(Path.of("src/test/resources/bundles/format-1-stacking"));
    assertThat(
        NightlyTraining.listSuccessors(chosen), containsInAnyOrder("edb", "calendar", "stacking"));
    var byDefault =
        new Manifest(
            1,
            chosen.version(),
            chosen.createdAt(),
            chosen.data(),
            chosen.models(),
            Map.of("arrivalnet-cnn", "too little history"),
            chosen.checksums());
    assertThat(
        NightlyTraining.listSuccessors(byDefault),
        containsInAnyOrder("calendar", "stacking", "forecaster"));
  }
}
