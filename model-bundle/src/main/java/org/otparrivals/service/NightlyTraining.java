package org.otparrivals.service;

import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.otparrivals.bundle.Backend;
import org.otparrivals.bundle.Bundle;
import org.otparrivals.bundle.Manifest;
import org.otparrivals.bundle.Surroundings;
import org.otparrivals.calendar.CalendarSources;
import org.otparrivals.calendar.ServiceCalendar;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.config.FeedConfig;
import org.otparrivals.engine.Engine;
import org.otparrivals.engine.EngineSettings;
import org.otparrivals.evaluation.Backtest;
import org.otparrivals.evaluation.Scorecard;
import org.otparrivals.graph.Devices;
import org.otparrivals.gtfs.GtfsLoader;
import org.otparrivals.history.HistoryStore;
import org.otparrivals.history.RecordedHistory;
import org.otparrivals.input.BadInputException;
import org.otparrivals.live.ChosenModels;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.ObservationSource;
import org.otparrivals.pipeline.Choice;
import org.otparrivals.pipeline.LoadedModels;
import org.otparrivals.pipeline.ModelRegistry;
import org.otparrivals.pipeline.Pipeline;
import org.otparrivals.pipeline.TrainingData;
import org.otparrivals.retraining.Attempt;
import org.otparrivals.retraining.BundleShelf;
import org.otparrivals.retraining.CappedProcess;
import org.otparrivals.retraining.Contest;
import org.otparrivals.retraining.TrainingJob;
import org.otparrivals.timetable.Timetable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The child process of a night's retraining. It trains a bundle like the one in use, on all but the
 * last days, and replays those days with each of the two. If it wins, it is trained again on all
 * days.
 */
public final class NightlyTraining {
  private static final Logger LOG = LoggerFactory.getLogger(NightlyTraining.class);
  private static final Set<String> FORMAT_1_DEFAULTS =
      Set.of("edb", "arrivalnet-cnn", "calendar", "stacking");

  private final TrainingJob job;
  private final ArrivalsConfig config;
  private final FeedConfig feed;
  private final Timetable timetable;
  private final EngineSettings settings;
  private final @Nullable Bundle present;
  private final CalendarSources calendars;

  NightlyTraining(TrainingJob job) {
    this.job = job;
    config = ArrivalsConfig.loadAsUsed(job.directory());
    Devices.select(config.device());
    feed =
        config
            .findFeed(job.feedId())
            .orElseThrow(() -> new BadInputException("the config no longer has this feed"));
    Timetable whole = GtfsLoader.load(config.timetableFile(feed));
    timetable = feed.routes().isEmpty() ? whole : whole.onlyRoutes(Set.copyOf(feed.routes()));
    settings = config.forecast().engineSettings(null);
    present =
        BundleShelf.of(config, feed).findBundleInUse().flatMap(NightlyTraining::open).orElse(null);
    calendars =
        BundleLibrary.calendarsFor(
            BundleLibrary.readSources(job.directory(), config, feed, timetable.zone()), present);
  }

  public static void main(String[] arguments) throws IOException {
    CappedProcess.bindToParent();
    TrainingJob job = TrainingJob.parse(arguments);
    Attempt verdict;
    try {
      verdict = new NightlyTraining(job).run();
    } catch (BadInputException e) {
      verdict = new Attempt(job.name(), Attempt.Result.FAILED, String.valueOf(e.getMessage()));
    }
    LOG.info("{}: {}", verdict.result(), verdict.reason());
    job.writeVerdict(verdict);
    System.exit(0);
  }

  Attempt run() {
    List<LocalDate> days;
    try (HistoryStore store = HistoryStore.openReadOnly(config.historyFile(feed))) {
      days = store.listServiceDates();
    }
    Optional<Contest> contest =
        Contest.plan(
            days,
            job.lastDay(),
            present == null ? LocalDate.MIN : present.manifest().data().lastDate(),
            config.retraining());
    if (contest.isEmpty()) {
      return skipped("the bundle in use was trained on the latest recorded days");
    }
    try (RecordedHistory history =
        RecordedHistory.open(List.of(config.historyFile(feed)), timetable, new DropCounts())) {
      Manifest trained = train(history, contest.get().from().minusDays(1));
      if (trained.models().isEmpty()) {
        return skipped("no model could be trained: " + trained.skipped());
      }
      Attempt verdict =
          contest
              .get()
              .judge(
                  job.name(),
                  replay(contest.get(), history, present),
                  replay(contest.get(), history, Bundle.open(job.candidate())));
      if (verdict.result() == Attempt.Result.PROMOTED) {
        refit(history, contest.get().to());
      }
      return verdict;
    }
  }

  /** The test days are the newest, so the winner learns from them too before it serves. */
  private void refit(ObservationSource history, LocalDate lastDay) {
    try {
      train(history, lastDay);
    } catch (BadInputException e) {
      LOG.warn("The new bundle stays as it was tested: {}", e.getMessage());
    }
  }

  private Manifest train(ObservationSource history, LocalDate until) {
    LOG.info("Training on the history of {} up to {}", feed.feedId(), until);
    Surroundings earlier = present == null ? Surroundings.NONE : present.surroundings();
    var surroundings =
        new Surroundings(calendars, earlier.dayVectors(), earlier.signals(), earlier.dayProfiles());
    List<Path> linkTimes = present == null ? List.of() : present.findLinkTimes().stream().toList();
    List<String> sources =
        Stream.of(config.timetableFile(feed), config.historyFile(feed))
            .map(path -> String.valueOf(path.getFileName()))
            .toList();
    var data =
        new TrainingData(
            timetable,
            history,
            until,
            surroundings,
            settings,
            sources,
            new DropCounts(),
            linkTimes);
    return Pipeline.train(data, choose(), job.candidate(), (_, _, _) -> {});
  }

  /** The config's models, or else those of the bundle in use; each with that bundle's settings. */
  private List<Choice<?>> choose() {
    Set<String> names = new HashSet<>();
    if (!config.models().isEmpty()) {
      ModelRegistry.listNames().stream()
          .filter(name -> BundleLibrary.isWanted(config, name))
          .forEach(names::add);
    } else if (present == null) {
      names.addAll(ModelRegistry.listDefaultNames());
    } else {
      names.addAll(listSuccessors(present.manifest()));
    }
    List<Manifest.Model> earlier = present == null ? List.of() : present.manifest().models();
    List<Choice<?>> choices = new ArrayList<>();
    for (Choice<?> choice : ModelRegistry.choose(names)) {
      choices.add(
          earlier.stream()
              .filter(model -> model.name().equals(choice.name()))
              .findFirst()
              .<Choice<?>>map(choice::like)
              .orElse(choice));
    }
    return choices;
  }

  /** The models that a bundle was asked for; one of the first default set moves on to today's. */
  static Set<String> listSuccessors(Manifest manifest) {
    Set<String> names = new HashSet<>(manifest.listModelNames());
    names.addAll(manifest.skipped().keySet());
    return manifest.format() == 1 && names.equals(FORMAT_1_DEFAULTS)
        ? Set.copyOf(ModelRegistry.listDefaultNames())
        : names;
  }

  private Scorecard replay(Contest contest, ObservationSource history, @Nullable Bundle bundle) {
    try (LoadedModels loaded =
        bundle == null
            ? LoadedModels.none()
            : LoadedModels.load(
                bundle, name -> BundleLibrary.isWanted(config, name), Backend.IN_PROCESS)) {
      Engine engine =
          new Engine(timetable, new ServiceCalendar(calendars), settings, new DropCounts());
      engine.use(ChosenModels.of(loaded.models(), config.models(), timetable.zone()));
      Backtest backtest = new Backtest(engine, contest.from(), contest.to());
      backtest.run(history, _ -> {});
      return backtest.scorecard();
    }
  }

  private Attempt skipped(String reason) {
    return new Attempt(job.name(), Attempt.Result.SKIPPED, reason);
  }

  /** A server that cannot open its bundle runs the simple predictors, so those are the baseline. */
  private static Optional<Bundle> open(Path directory) {
    try {
      return Optional.of(Bundle.open(directory));
    } catch (BadInputException e) {
      LOG.warn("Comparing with the simple predictors: {}", e.getMessage());
      return Optional.empty();
    }
  }
}
