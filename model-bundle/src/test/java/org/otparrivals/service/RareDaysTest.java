package org.otparrivals.service;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.otparrivals.bundle.Bundle;
import org.otparrivals.bundle.Surroundings;
import org.otparrivals.calendar.CalendarEntry;
import org.otparrivals.calendar.CalendarSources;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.day.DayType;
import org.otparrivals.embedding.DayVectors;
import org.otparrivals.engine.Engine;
import org.otparrivals.engine.EngineSettings;
import org.otparrivals.engine.Models;
import org.otparrivals.history.HistoryStore;
import org.otparrivals.hours.HourlyRows;
import org.otparrivals.hours.LinkHours;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.Observation;
import org.otparrivals.observation.ObservationSource;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.pipeline.LoadedModels;
import org.otparrivals.pipeline.ModelRegistry;
import org.otparrivals.pipeline.Pipeline;
import org.otparrivals.pipeline.TrainingData;
import org.otparrivals.retraining.TrainingJob;
import org.otparrivals.signals.TrafficSignals;
import org.otparrivals.simulation.CityPlan;
import org.otparrivals.simulation.SimulatedCity;
import org.otparrivals.timetable.TripRun;
import org.otparrivals.training.TrainingProgress;

/** What a bundle has learned of rare days reaches the published times and outlives the nights. */
@Tag("slow")
class RareDaysTest {
  private static final LocalDate FIRST = LocalDate.of(2025, 3, 3);
  private static final LocalDate LAST_OLD = FIRST.plusDays(20);
  private static final LocalDate RECORDED = FIRST.plusWeeks(5);
  private static final LocalDate TESTED = FIRST.plusWeeks(6).plusDays(1);
  private static final List<LocalDate> FAIRS =
      Stream.of(1, 3, 9, 15, 17).map(FIRST::plusDays).toList();
  private static final CalendarSources CALENDAR =
      new CalendarSources(
          List.of(),
          FAIRS.stream().map(day -> new CalendarEntry(day, day, "Fair", "fair")).toList());
  private static final SimulatedCity CITY =
      CityPlan.tiny()
          .withDates(FIRST, TESTED)
          .withHours(7, 11)
          .withLinkScale((_, date, _) -> FAIRS.contains(date) ? 1.5 : 1)
          .build();

  @TempDir Path folder;

  @Test
  void theFirstTripOfAFairIsPublishedSlowerThoughTheEngineHasSeenNone() {
    Bundle bundle = train(CITY.visits(FIRST, LAST_OLD), List.of());
    assertThat(publishedOverNormal(bundle, "fair"), greaterThan(1.2));
    assertThat(publishedOverNormal(bundle, "strike"), closeTo(1, 0.05));
  }

  @Test
  void takingTheBundleAwayTakesItsDaysAway() {
    Bundle bundle = train(CITY.visits(FIRST, LAST_OLD), List.of());
    Engine engine = engineOn("fair");
    double without = publishedSeconds(engine);
    try (LoadedModels loaded = LoadedModels.load(bundle)) {
      engine.use(loaded.models());
      assertThat(without, lessThan(publishedSeconds(engine)));
    }
    engine.use(Models.NONE);
    assertThat(publishedSeconds(engine), is(without));
  }

  @Test
  void nightlyTrainingLearnsFromTheImportedLinkTimesAgainAndHandsThemOn() throws IOException {
    LinkHours hours = new LinkHours();
    Engine old = engineOn(DayType.NORMAL);
    old.conditions()
        .onTraversal(
            (link, date, secondsOfDay, traversal) ->
                hours.add(link.toString(), date, secondsOfDay, traversal.seconds()));
    CITY.visits(FIRST, LAST_OLD).read(old::observe, _ -> {});
    HourlyRows.write(hours, folder.resolve("imported.csv"));
    Bundle first = train((_, _) -> {}, List.of(folder.resolve("imported.csv")));

    Bundle next = trainAtNight();

    assertThat(Files.mismatch(next.findLinkTimes().get(), first.findLinkTimes().get()), is(-1L));
    assertThat(daysSeen(next), greaterThan(daysSeen(first)));
    assertThat(publishedOverNormal(next, "fair"), greaterThan(1.2));
  }

  @Test
  void nightlyTrainingKeepsVectorsWhoseDaysTheHistoryDoesNotHave() throws IOException {
    Bundle first = train(CITY.visits(FIRST, LAST_OLD), List.of());
    Bundle next = trainAtNight();
    assertThat(publishedOverNormal(next, "fair"), greaterThan(1.2));
    assertThat(
        next.surroundings().dayVectors().listSeen(),
        is(first.surroundings().dayVectors().listSeen()));
  }

  private Bundle train(ObservationSource history, List<Path> linkTimes) {
    var data =
        new TrainingData(
            CITY.timetable(),
            history,
            null,
            new Surroundings(CALENDAR, DayVectors.NONE, TrafficSignals.NONE),
            EngineSettings.DEFAULT,
            List.of(),
            new DropCounts(),
            linkTimes);
    Path bundle = folder.resolve("first");
    Pipeline.train(
        data, ModelRegistry.choose(List.of("calendar")), bundle, TrainingProgress.SILENT);
    return Bundle.open(bundle);
  }

  /** On a server that has recorded only normal days. */
  private Bundle trainAtNight() throws IOException {
    CITY.writeGtfs(folder.resolve("gtfs.zip"));
    Files.writeString(
        folder.resolve(ArrivalsConfig.FILE_NAME),
        "{\"feeds\": [{\"feedId\": \"f\", \"gtfs\": \"gtfs.zip\", \"bundle\": \"first\"}]}");
    ArrivalsConfig config = ArrivalsConfig.load(folder);
    LocalDate lastDay = RECORDED.plusDays(4);
    List<Observation> reports = new ArrayList<>();
    List<StopVisit> visits = new ArrayList<>();
    CITY.stopReports(RECORDED, lastDay).read(reports::add, _ -> {});
    CITY.visits(RECORDED, lastDay).read(visit -> visits.add((StopVisit) visit), _ -> {});
    try (HistoryStore store = HistoryStore.open(config.historyFile(config.feeds().getFirst()))) {
      store.record(reports, visits);
    }
    var job = new TrainingJob(folder, "f", lastDay, folder.resolve("night"));
    new NightlyTraining(job).run();
    return Bundle.open(job.candidate());
  }

  private static int daysSeen(Bundle bundle) {
    return bundle.surroundings().dayVectors().listSeen().stream()
        .mapToInt(DayVectors.Seen::days)
        .sum();
  }

  /** With none of the bundle's predictors, so that only the usual times can tell. */
  private static double publishedOverNormal(Bundle bundle, String kind) {
    try (LoadedModels loaded = LoadedModels.load(bundle)) {
      var usualTimes = new Models(List.of(), null, loaded.models().usualTimes());
      Engine rare = engineOn(kind);
      Engine normal = engineOn(DayType.NORMAL);
      rare.use(usualTimes);
      normal.use(usualTimes);
      return publishedSeconds(rare) / publishedSeconds(normal);
    }
  }

  /** An engine that has seen a normal week, and for which {@link #TESTED} is of some kind. */
  private static Engine engineOn(String kind) {
    var engine =
        new Engine(
            CITY.timetable(),
            date ->
                date.equals(TESTED)
                    ? new DayType(date.getDayOfWeek(), kind, kind)
                    : DayType.normal(date.getDayOfWeek()),
            EngineSettings.DEFAULT,
            new DropCounts());
    CITY.visits(RECORDED, RECORDED.plusDays(6)).read(engine::observe, _ -> {});
    return engine;
  }

  private static double publishedSeconds(Engine engine) {
    TripRun run = CITY.timetable().listRuns(TESTED).getFirst();
    var trip = engine.forecast(run.scheduledStart() - 600, List.of(run)).getFirst();
    return trip.arrival(run.stopCount() - 1).median() - run.scheduledStart();
  }
}
