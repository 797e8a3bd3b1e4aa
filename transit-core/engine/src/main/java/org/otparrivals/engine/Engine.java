package org.otparrivals.engine;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.otparrivals.blend.MemberErrors;
import org.otparrivals.blend.Opinions;
import org.otparrivals.day.DayTypes;
import org.otparrivals.forecast.Forecast;
import org.otparrivals.forecast.TripForecast;
import org.otparrivals.links.LinkConditions;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.Observation;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.prediction.Moment;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.TripRun;
import org.otparrivals.tracking.Tracker;

/**
 * One feed's way from observations to forecasts. Live service, replay, backtests and training all
 * push observations through it in time order and tell it the time, so it never sees the future. Use
 * it from one thread; the forecasts it returns are for any.
 */
public final class Engine {
  /** Scoring a sample is enough for a large fleet, and bounds the memory that it takes. */
  private static final int MOST_SCORED_RUNS = 1500;

  /** The forecast of a trip without a vehicle changes little, so it is scored every few rounds. */
  private static final int WAITING_ROUNDS = 4;

  private final Timetable timetable;
  private final EngineSettings settings;
  private final DropCounts drops;
  private final LinkConditions conditions;
  private final Tracker tracker;
  private final RunSelector selector;
  private final Scorekeeper scorekeeper;
  private final MemberErrors errors = new MemberErrors();
  private final List<Consumer<StopVisit>> visitListeners = new ArrayList<>();
  private final List<Consumer<Outcome>> outcomeListeners = new ArrayList<>();
  private final StandingForecasts standing = new StandingForecasts();
  private Panel panel;
  private Forecaster forecaster;
  private long scoredRound = Long.MIN_VALUE;

  public Engine(Timetable timetable, DayTypes dayTypes, EngineSettings settings, DropCounts drops) {
    this.timetable = timetable;
    this.settings = settings;
    this.drops = drops;
    conditions = new LinkConditions(timetable, dayTypes);
    visitListeners.add(conditions::learn);
    tracker =
        new Tracker(
            timetable,
            settings.tracker(),
            drops,
            visit -> visitListeners.forEach(each -> each.accept(visit)));
    selector = new RunSelector(timetable, tracker, settings.aheadSeconds());
    scorekeeper = new Scorekeeper(tracker);
    panel = new Panel(List.of(), settings.modelBudget());
    forecaster = new Forecaster(settings.blend(), Models.NONE);
  }

  /** Swaps the trained models between two cycles. What was learned of the links stays. */
  public void use(Models models) {
    models.predictors().forEach(predictor -> errors.forget(predictor.name()));
    standing.keep(List.of());
    panel = new Panel(models.predictors(), settings.modelBudget());
    forecaster = new Forecaster(settings.blend(), models);
  }

  /** Hears of each visit as it is finished. */
  public void onVisit(Consumer<StopVisit> listener) {
    visitListeners.add(listener);
  }

  /** Hears how each forecast that was put aside turned out. */
  public void onOutcome(Consumer<Outcome> listener) {
    outcomeListeners.add(listener);
  }

  public void observe(Observation observation) {
    tracker.observe(observation);
  }

  /** A live cycle: the forecast for every run under way or soon to start. */
  public Forecast cycle(long now) {
    List<TripRun> runs = listRuns(now);
    boolean scoring = startRound(now);
    List<TripForecast> trips = new ArrayList<>(runs.size());
    List<TripRun> due = new ArrayList<>();
    for (TripRun run : runs) {
      TripForecast last =
          scoring && isScored(run, runs.size()) ? null : standing.find(run, now, tracker);
      if (last == null) {
        due.add(run);
      } else {
        trips.add(last);
      }
    }
    for (Issued issued : issue(now, due)) {
      trips.add(issued.forecast());
      if (scoring && isScored(issued.forecast().run(), runs.size())) {
        scorekeeper.putAside(issued);
      }
    }
    standing.keep(trips);

    Set<TripRun> cancelled =
        tracker.listRunsWithAgencyView().stream()
            .filter(run -> selector.isCancelled(run, now))
            .collect(Collectors.toSet());
    return new Forecast(now, trips, cancelled);
  }

  /** The learning of a cycle without its result, for replays that publish nothing. */
  public void score(long now) {
    if (startRound(now)) {
      List<TripRun> runs = listRuns(now);
      issue(now, runs.stream().filter(run -> isScored(run, runs.size())).toList())
          .forEach(scorekeeper::putAside);
    }
  }

  /** Scores what was put aside and lets go of old trips. Replays call it when they do not score. */
  public void settle(long now) {
    scorekeeper.settle(
        now,
        outcome -> {
          forecaster.learn(outcome);
          outcomeListeners.forEach(listener -> listener.accept(outcome));
        },
        errors);
    forecaster.refresh(now);
    tracker.forgetOld(now);
  }

  /** Forecasts any runs, in their order. Nothing is learned, so asking changes no later answer. */
  public List<TripForecast> forecast(long now, List<TripRun> runs) {
    return issue(now, runs).stream().map(Issued::forecast).toList();
  }

  /** What each member says of some runs. */
  public List<Opinions> consult(long now, List<TripRun> runs) {
    return panel.ask(moment(now).outlooks(runs));
  }

  /** The runs that a cycle would forecast. */
  public List<TripRun> listRuns(long now) {
    return selector.select(now);
  }

  public Moment moment(long now) {
    return new Moment(now, timetable, tracker, conditions, settings.tracker().stopRadiusMeters());
  }

  public Timetable timetable() {
    return timetable;
  }

  public EngineSettings settings() {
    return settings;
  }

  public Tracker tracker() {
    return tracker;
  }

  public LinkConditions conditions() {
    return conditions;
  }

  public MemberErrors memberErrors() {
    return errors;
  }

  public DropCounts drops() {
    return drops;
  }

  public List<String> listMembers() {
    return panel.names();
  }

  /** The blend in use, which is {@code ewma} while no stacking is trained. */
  public String blendName() {
    return forecaster.blendName();
  }

  /** Every member's health, and last the blend's. */
  public Map<String, Health.Reading> health() {
    Map<String, Health.Reading> readings = new LinkedHashMap<>();
    panel.health().forEach((name, health) -> readings.put(name, health.read()));
    readings.putIfAbsent(forecaster.blendName(), forecaster.health().read());
    return readings;
  }

  private List<Issued> issue(long now, List<TripRun> runs) {
    return forecaster.issue(consult(now, runs), errors);
  }

  private boolean startRound(long now) {
    long round = Math.floorDiv(now, settings.scoringSeconds());
    if (round <= scoredRound) {
      return false;
    }
    scoredRound = round;
    settle(now);
    return true;
  }

  private boolean isScored(TripRun run, int runCount) {
    int hash = (run.trip().id().hashCode() + run.serviceDate().getDayOfYear()) * 0x9E3779B9;
    boolean due =
        tracker.findState(run).isPresent() || (scoredRound + (hash >>> 16)) % WAITING_ROUNDS == 0;
    return due && (hash >>> 8) / (double) (1 << 24) * runCount < MOST_SCORED_RUNS;
  }
}
