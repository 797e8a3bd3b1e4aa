package org.otparrivals.pipeline;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.both;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.otparrivals.bundle.Bundle;
import org.otparrivals.bundle.BundleFiles;
import org.otparrivals.bundle.Manifest;
import org.otparrivals.bundle.Surroundings;
import org.otparrivals.calendar.CalendarSources;
import org.otparrivals.day.DayTypes;
import org.otparrivals.embedding.DayVectors;
import org.otparrivals.engine.Engine;
import org.otparrivals.engine.EngineSettings;
import org.otparrivals.graph.SavedModels;
import org.otparrivals.input.BadInputException;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.ObservationSource;
import org.otparrivals.prediction.Outlook;
import org.otparrivals.prediction.Prediction;
import org.otparrivals.replay.Replay;
import org.otparrivals.signals.TrafficSignals;
import org.otparrivals.simulation.CityPlan;
import org.otparrivals.simulation.SimulatedCity;
import org.otparrivals.training.TrainingProgress;

@Tag("slow")
class PipelineTest {
  private static final SimulatedCity CITY = CityPlan.tiny().build();
  private static final LocalDate MONDAY = LocalDate.of(2025, 3, 3);
  private static final LocalDate THURSDAY = MONDAY.plusDays(3);

  @TempDir private static Path trained;
  @TempDir private Path scratch;
  private static Manifest manifest;

  @BeforeAll
  static void train() {
    manifest =
        train(
            CITY.positions(MONDAY, THURSDAY),
            MONDAY.plusDays(2),
            trained,
            quick("arrivalnet-cnn"),
            quick("edb").with("linksAhead", "4"));
  }

  private static Choice<?> quick(String name) {
    return ModelRegistry.choose(List.of(name)).getFirst().with("steps", "30").with("batch", "64");
  }

  private static Manifest train(
      ObservationSource history, LocalDate until, Path out, Choice<?>... choices) {
    var surroundings =
        new Surroundings(
            new CalendarSources(List.of("DK"), List.of()),
            DayVectors.NONE,
            new TrafficSignals(List.of(new TrafficSignals.Place(1, 2))));
    var data =
        new TrainingData(
            CITY.timetable(),
            history,
            until,
            surroundings,
            EngineSettings.DEFAULT,
            List.of("simulated"),
            new DropCounts());
    return Pipeline.train(data, List.of(choices), out, TrainingProgress.SILENT);
  }

  private Path copyOfBundle() throws IOException {
    org.apache.commons.io.FileUtils.copyDirectory(trained.toFile(), scratch.toFile());
    return scratch;
  }

  private static String refusal(Path bundle) {
    return assertThrows(BadInputException.class, () -> Bundle.open(bundle)).getMessage();
  }

  @Test
  void theBundleRecordsItsDataSettingsAndSurroundings() {
    Bundle bundle = Bundle.open(trained);
    assertThat(bundle.manifest().listModelNames(), contains("arrivalnet-cnn", "edb"));
    assertThat(bundle.manifest().data(), is(manifest.data()));
    assertThat(manifest.data().firstDate(), is(MONDAY));
    assertThat(manifest.data().firstValidationDate(), is(MONDAY.plusDays(2)));
    assertThat(manifest.data().lastDate(), is(MONDAY.plusDays(2)));
    assertThat(bundle.manifest().models().getLast().settings().get("linksAhead").intValue(), is(4));
    assertThat(bundle.surroundings().calendar().regions(), contains("DK"));
    assertThat(
        bundle.surroundings().signals().listPlaces(), contains(new TrafficSignals.Place(1, 2)));
  }

  @Test
  void loadedModelsAnswerForTripsUnderWayOnlyAndWhateverWasAskedBefore() {
    Engine engine =
        new Engine(CITY.timetable(), DayTypes.WEEKDAYS, EngineSettings.DEFAULT, new DropCounts());
    long start = CITY.fullServiceAt(THURSDAY);
    Replay replay = new Replay(engine);
    List<Double> arrivals = new ArrayList<>();
    try (LoadedModels steady = LoadedModels.load(Bundle.open(trained))) {
      for (int seconds = 0; seconds < 200; seconds += 15) {
        replay.at(
            start + seconds,
            now ->
                steady
                    .models()
                    .predictors()
                    .forEach(
                        one -> one.predict(engine.moment(now).outlooks(engine.listRuns(now)))));
      }
      replay.at(
          start + 200,
          now -> {
            List<Outlook> trips = engine.moment(now).outlooks(engine.listRuns(now));
            try (LoadedModels fresh = LoadedModels.load(Bundle.open(trained))) {
              for (int member = 0; member < 2; member++) {
                List<Prediction> answers = steady.models().predictors().get(member).predict(trips);
                List<Prediction> expected = fresh.models().predictors().get(member).predict(trips);
                for (int i = 0; i < trips.size(); i++) {
                  Outlook trip = trips.get(i);
                  assertThat(answers.get(i) != null, is(trip.state().hasStarted()));
                  if (answers.get(i) != null) {
                    int last = trip.stopCount() - 1;
                    assertThat(
                        answers.get(i).arrival(last), closeTo(expected.get(i).arrival(last), 0.01));
                    assertThat(
                        answers.get(i).arrival(last), closeTo(trip.usual().arrival(last), 180));
                    arrivals.add(answers.get(i).arrival(last));
                  }
                }
              }
            }
          });
      replay.run(CITY.positions(THURSDAY, THURSDAY), start + 200, _ -> {});
    }
    assertThat(arrivals, not(empty()));
  }

  @Test
  void historyAfterTheLastDateChangesNoWeightAndRetrainingSparesOtherFiles() throws IOException {
    Path notes = Files.writeString(copyOfBundle().resolve("notes.txt"), "mine");
    Path old = Bundle.open(scratch).modelDirectory("edb");
    byte[] before = Files.readAllBytes(old.resolve(SavedModels.FILE));
    train(
        CITY.positions(MONDAY, MONDAY.plusDays(2)),
        MONDAY.plusDays(2),
        scratch,
        quick("edb").with("linksAhead", "4"));
    Bundle bundle = Bundle.open(scratch);
    assertThat(
        Arrays.equals(
            Files.readAllBytes(bundle.modelDirectory("edb").resolve(SavedModels.FILE)), before),
        is(true));
    assertThat(bundle.manifest().listModelNames(), contains("edb"));
    assertThat("TensorFlow Serving may still serve it", Files.exists(old), is(true));
    assertThat(Files.readString(notes), is("mine"));
  }

  @Test
  void tooLittleHistorySkipsAModelWithTheReason() {
    Manifest thin = train(CITY.positions(MONDAY, MONDAY), MONDAY, scratch, quick("edb"));
    assertThat(thin.skipped().get("edb"), containsString("too little history"));
    assertThat(Bundle.open(scratch).manifest().models(), empty());
  }

  @Test
  void weeksOfFinishedVisitsLeaveTheDaysWithReportsSomeToTrainOn() {
    LocalDate reportsFrom = MONDAY.plusWeeks(2);
    ObservationSource history =
        (observations, progress) -> {
          CITY.visits(MONDAY, reportsFrom.minusDays(1)).read(observations, progress);
          CITY.positions(reportsFrom, reportsFrom.plusDays(1)).read(observations, progress);
        };
    Manifest aged =
        train(history, reportsFrom.plusDays(1), scratch, quick("edb").with("linksAhead", "4"));
    assertThat(aged.listModelNames(), contains("edb"));
    assertThat(aged.data().firstDate(), is(MONDAY));
    assertThat(aged.data().firstValidationDate(), is(reportsFrom.plusDays(1)));
  }

  @Test
  void aTrainingThatYieldsNothingLeavesTheOldBundleWhole() throws IOException {
    Path bundle = copyOfBundle();
    assertThrows(
        BadInputException.class,
        () -> train(CITY.positions(MONDAY, MONDAY), MONDAY, bundle, quick("edb")));
    assertThat(Bundle.open(bundle).manifest().checksums(), is(manifest.checksums()));
  }

  @Test
  void aDamagedOrMissingFileIsRefusedByName() throws IOException {
    Path file = Bundle.open(copyOfBundle()).modelDirectory("edb").resolve(SavedModels.FILE);
    Files.writeString(file, "x");
    assertThat(refusal(scratch), containsString(file + ": damaged"));
    Files.delete(file);
    assertThat(refusal(scratch), containsString(file + ": missing"));
    Files.writeString(scratch.resolve("manifest.json"), "{\"format\": 1");
    assertThat(refusal(scratch), containsString("manifest.json: damaged"));
    assertThat(refusal(scratch.resolve("models")), containsString("not a bundle"));
  }

  @Test
  void aNewerFormatIsRefusedByNameWhateverElseItHolds() {
    ObjectNode newer = BundleFiles.JSON.createObjectNode().put("format", 99).put("novelty", true);
    BundleFiles.writeJson(scratch.resolve("manifest.json"), newer);
    assertThat(refusal(scratch), containsString("bundle format 99 is newer"));
  }

  @Test
  void badSettingsAreRefusedWithTheirName() {
    Map.of(
            "wdth=3",
            "known: ",
            "steps=many",
            "expected a value like",
            "steps=1.5",
            "expected a value like",
            "decoderWidth=0",
            "at least 1")
        .forEach(
            (change, cause) -> {
              String[] parts = change.split("=");
              String message =
                  assertThrows(BadInputException.class, () -> quick("edb").with(parts[0], parts[1]))
                      .getMessage();
              assertThat(message, both(containsString("edb." + change)).and(containsString(cause)));
            });
    assertThat(
        assertThrows(BadInputException.class, () -> quick("edx")).getMessage(),
        containsString("known: "));
  }
}
