package org.otparrivals.pipeline;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.otparrivals.bundle.Manifest;
import org.otparrivals.bundle.Surroundings;
import org.otparrivals.calendar.ServiceCalendar;
import org.otparrivals.engine.Engine;
import org.otparrivals.engine.EngineSettings;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.ObservationSource;
import org.otparrivals.timetable.Timetable;

/**
 * What models are trained from.
 *
 * @param until the last service date to learn from, or null for all
 * @param sources the names of the timetable and the history, for the manifest
 * @param drops counts what the replay leaves out
 * @param linkTimes files of plain link times, from which only day vectors and {@code calendar}
 *     learn
 */
public record TrainingData(
    Timetable timetable,
    ObservationSource history,
    @Nullable LocalDate until,
    Surroundings surroundings,
    EngineSettings engineSettings,
    List<String> sources,
    DropCounts drops,
    List<Path> linkTimes) {
  /** Without plain link times. */
  public TrainingData(
      Timetable timetable,
      ObservationSource history,
      @Nullable LocalDate until,
      Surroundings surroundings,
      EngineSettings engineSettings,
      List<String> sources,
      DropCounts drops) {
    this(timetable, history, until, surroundings, engineSettings, sources, drops, List.of());
  }

  /** All of a history, with default settings and neither calendar nor signals. */
  public static TrainingData of(Timetable timetable, ObservationSource history) {
    return new TrainingData(
        timetable,
        history,
        null,
        Surroundings.NONE,
        EngineSettings.DEFAULT,
        List.of(),
        new DropCounts());
  }

  /** Reading stops where the next service day begins, so a test from then on is of unseen time. */
  public long lastMoment() {
    return until == null ? Long.MAX_VALUE : timetable.dayStart(until.plusDays(1)) - 1;
  }

  public Engine newEngine(DropCounts counts) {
    return newEngine(counts, surroundings);
  }

  Engine newEngine(DropCounts counts, Surroundings learned) {
    var engine =
        new Engine(timetable, new ServiceCalendar(learned.calendar()), engineSettings, counts);
    engine.conditions().use(learned.usualTimeRules(Manifest.FORMAT));
    return engine;
  }
}
