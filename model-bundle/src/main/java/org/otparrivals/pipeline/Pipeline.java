package org.otparrivals.pipeline;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import org.otparrivals.bundle.BundleWriter;
import org.otparrivals.bundle.Manifest;
import org.otparrivals.bundle.Surroundings;
import org.otparrivals.engine.Engine;
import org.otparrivals.hours.HourlyRows;
import org.otparrivals.input.BadInputException;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.training.CannotTrainException;
import org.otparrivals.training.TrainerSettings;
import org.otparrivals.training.TrainingProgress;

/** From history to a bundle: one replay for all examples, then the predictors, then their blend. */
public final class Pipeline {
  private final TrainingData input;
  private final List<Choice<?>> choices;
  private final BundleWriter writer;
  private final TrainingProgress progress;
  private final Map<String, Manifest.Model> trained = new ConcurrentHashMap<>();
  private final Map<String, String> skipped = new ConcurrentHashMap<>();
  private final Map<Choice<?>, Recipe.Lesson> lessons =
      Collections.synchronizedMap(new LinkedHashMap<>());
  private final Engine engine;
  private final CalendarHistory calendarHistory;
  private final Surroundings surroundings;

  private Pipeline(
      TrainingData input, List<Choice<?>> choices, BundleWriter writer, TrainingProgress progress) {
    this.input = input;
    this.choices = choices;
    this.writer = writer;
    this.progress = progress;
    calendarHistory = new CalendarHistory(input);
    input.linkTimes().forEach(file -> progress.say(calendarHistory.read(file)));
    surroundings = calendarHistory.learnDays(calendarSettings(choices), progress);
    engine = input.newEngine(input.drops(), surroundings);
    calendarHistory.listenTo(engine);
  }

  /** Trains the models and writes them to {@code out}, replacing any bundle there. */
  public static Manifest train(
      TrainingData input, List<Choice<?>> choices, Path out, TrainingProgress progress) {
    try (BundleWriter writer = new BundleWriter(out)) {
      return new Pipeline(input, choices, writer, progress).run();
    }
  }

  private Manifest run() {
    Manifest.Data data = rehearse();
    trainPredictors(data);
    choices.forEach(choice -> trainIfBlend(choice, data));
    if (!calendarHistory.imported().listDays().isEmpty()) {
      HourlyRows.write(calendarHistory.imported(), writer.linkTimesFile());
    }
    return writer.commit(data, surroundings, listTrained(), new TreeMap<>(skipped));
  }

  private Manifest.Data rehearse() {
    long seed =
        choices.isEmpty() ? TrainerSettings.DEFAULT_SEED : choices.getFirst().schedule().seed();
    Rehearsal rehearsal = new Rehearsal(engine, surroundings.signals(), seed);
    ServiceDays days = new ServiceDays();
    LocalDate until = input.until();
    rehearsal
        .engine()
        .onVisit(
            visit -> {
              if (until == null || !visit.journey().serviceDate().isAfter(until)) {
                days.count(visit);
              }
            });
    choices.forEach(choice -> prepareIfPredictor(choice, rehearsal));
    rehearsal.run(
        days.watch(input.history()),
        input.lastMoment(),
        share -> progress.report("Replaying", share, ""));
    progress.report("Replaying", 1, "");
    engine
        .tracker()
        .quality()
        .findProblem()
        .ifPresent(problem -> progress.say("Warning: " + problem));
    long visits = days.total();
    if (days.isEmpty()) {
      calendarHistory.hours().listDays().forEach(days::countDay);
    }
    if (days.isEmpty()) {
      throw new BadInputException(
          String.join(", ", input.sources())
              + ": no stop visit on a trip of the timetable"
              + (until == null ? "" : " up to " + until));
    }
    return new Manifest.Data(
        input.sources(),
        days.first(),
        days.firstValidationDate(),
        days.last(),
        visits,
        input.engineSettings().tracker().stopRadiusMeters());
  }

  private static CalendarRecipe.Settings calendarSettings(List<Choice<?>> choices) {
    return choices.stream()
        .flatMap(
            choice ->
                choice.settings() instanceof CalendarRecipe.Settings own
                    ? Stream.of(own)
                    : Stream.empty())
        .findFirst()
        .orElseGet(new CalendarRecipe()::defaults);
  }

  private <S extends Record> void prepareIfPredictor(Choice<S> choice, Rehearsal rehearsal) {
    if (choice.model() instanceof Recipe<S> recipe) {
      lessons.put(choice, recipe.prepare(choice.settings(), rehearsal));
    }
  }

  /** Trains one model on each core. A finished task is released, which frees its examples. */
  private void trainPredictors(Manifest.Data data) {
    try (ExecutorService cores =
        Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors())) {
      List.copyOf(lessons.keySet()).stream()
          .map(
              choice ->
                  CompletableFuture.runAsync(
                      () -> attempt(choice, data, Objects.requireNonNull(lessons.remove(choice))),
                      cores))
          .toList()
          .forEach(CompletableFuture::join);
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  private <S extends Record> void trainIfBlend(Choice<S> choice, Manifest.Data data) {
    if (choice.model() instanceof BlendRecipe<S> recipe) {
      try (LoadedModels members = LoadedModels.forValidation(surroundings, writer.version())) {
        for (Choice<?> member : choices) {
          Manifest.Model entry = trained.get(member.name());
          if (entry != null) {
            members.add(member.model(), entry, writer.modelDirectory(member.name()));
          }
        }
        var material =
            new BlendRecipe.Material(
                input.history(),
                input.lastMoment(),
                () -> input.newEngine(new DropCounts(), surroundings),
                members.models().predictors());
        attempt(choice, data, workshop -> recipe.train(choice.settings(), material, workshop));
      }
    }
  }

  private void attempt(Choice<?> choice, Manifest.Data data, Recipe.Lesson lesson) {
    Workshop workshop =
        new Workshop(
            choice,
            writer.modelDirectory(choice.name()),
            data,
            surroundings,
            calendarHistory,
            progress);
    try {
      lesson.train(workshop);
      trained.put(choice.name(), workshop.entry());
    } catch (CannotTrainException e) {
      skipped.put(choice.name(), String.valueOf(e.getMessage()));
    }
  }

  private List<Manifest.Model> listTrained() {
    return choices.stream()
        .map(choice -> trained.get(choice.name()))
        .filter(Objects::nonNull)
        .toList();
  }
}
