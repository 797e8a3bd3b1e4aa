package org.otparrivals.evaluation;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleConsumer;
import java.util.stream.Stream;
import org.otparrivals.engine.Engine;
import org.otparrivals.engine.Outcome;
import org.otparrivals.observation.ObservationSource;
import org.otparrivals.replay.Polls;
import org.otparrivals.replay.Replay;

/**
 * Learns from the history before a period as a running server would have, then scores the period.
 */
public final class Backtest {
  /** Member errors and calibration forget within hours, so they need no longer run-up. */
  public static final int RUN_UP_SECONDS = 12 * 3600;

  /** The online blend's weights remember days. */
  private static final int ONLINE_RUN_UP_SECONDS = 7 * 86_400;

  /** A service day's last trips run well into the next. */
  private static final int SERVICE_DAY_SECONDS = 32 * 3600;

  private final Engine engine;
  private final LocalDate from;
  private final LocalDate to;
  private final Scorecard scorecard = new Scorecard();
  private final List<Exam> exams = new ArrayList<>();
  private final Map<Baseline, Map<Long, PairedErrors>> errorsByHour = new EnumMap<>(Baseline.class);
  private long visits;
  private long forecastVisits;

  public Backtest(Engine engine, LocalDate from, LocalDate to) {
    this.engine = engine;
    this.from = from;
    this.to = to;
  }

  /** When a replay must start scoring for the engine to be, in a period, as a running server is. */
  public static long findRunUpStart(Engine engine, LocalDate from, LocalDate to) {
    boolean online =
        Stream.iterate(from, date -> !date.isAfter(to), date -> date.plusDays(1))
            .limit(366)
            .anyMatch(engine::usesOnline);
    return engine.timetable().dayStart(from) - (online ? ONLINE_RUN_UP_SECONDS : RUN_UP_SECONDS);
  }

  public void add(Exam exam) {
    exams.add(exam);
  }

  public void run(ObservationSource history, DoubleConsumer progress) {
    long start = findRunUpStart(engine, from, to);
    long end = engine.timetable().dayStart(to) + SERVICE_DAY_SECONDS;
    engine.onVisit(visit -> visits += covers(visit.journey().serviceDate()) ? 1 : 0);
    engine.onOutcome(
        outcome -> {
          if (covers(outcome.issued().forecast().run().serviceDate())) {
            scorecard.accept(outcome);
            compare(outcome);
            forecastVisits += outcome.latest() ? 1 : 0;
          }
        });
    Replay replay = new Replay(engine);
    Polls.scoreFrom(start, replay, engine);
    exams.forEach(exam -> exam.schedule(replay, engine));
    replay.run(
        history, exams.stream().mapToLong(Exam::lastMoment).reduce(end, Math::max), progress);
    engine.settle(end);
  }

  public LocalDate from() {
    return from;
  }

  public LocalDate to() {
    return to;
  }

  public Scorecard scorecard() {
    return scorecard;
  }

  /** One for each baseline that predicted anything. */
  public List<Verdict> listVerdicts() {
    return errorsByHour.entrySet().stream()
        .flatMap(each -> Verdict.of(each.getKey(), each.getValue().values()).stream())
        .toList();
  }

  /** The stop visits observed in the period. */
  public long visits() {
    return visits;
  }

  /** The share of those visits for which a forecast had been saved beforehand. */
  public double percentForecast() {
    return Math.min(100, 100.0 * forecastVisits / visits);
  }

  private void compare(Outcome outcome) {
    for (Baseline baseline : Baseline.values()) {
      errorsByHour
          .computeIfAbsent(baseline, _ -> new TreeMap<>())
          .merge((long) outcome.actual() / 3600, baseline.compare(outcome), PairedErrors::plus);
    }
  }

  private boolean covers(LocalDate serviceDate) {
    return !serviceDate.isBefore(from) && !serviceDate.isAfter(to);
  }
}
