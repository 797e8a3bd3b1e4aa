package org.otparrivals.engine;

import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.otparrivals.blend.MemberErrors;
import org.otparrivals.blend.Opinions;
import org.otparrivals.day.DayTypes;
import org.otparrivals.forecast.Forecast;
import org.otparrivals.forecast.TripForecast;
import org.otparrivals.links.LinkConditions;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.Observation;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.prediction.Batches;
import org.otparrivals.prediction.Moment;
import org.otparrivals.prediction.OpenTrips;
import org.otparrivals.prediction.Outlook;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.TripRun;
import org.otparrivals.tracking.Tracker;

/**
 * One feed's way from observations to forecasts. Live service, replay, backtests and training all
 * push observations through it in time order and tell it the time, so it never sees the future. Use
 * it from one thread; the forecasts it returns are for any.
 *
 * <p>Its fields and those of its parts are saved for a quick restart, unless they are transient.
 */
public final class Engine {
  /** Scoring a sample is enough for a large fleet, and bounds the memory that it takes. */
  private static final int MOST_SCORED_RUNS = 1500;

  /** The forecast of a trip without a vehicle changes little, so it is scored every few rounds. */
  private static final int WAITING_ROUNDS = 4;

  /** A forecast older than this is not scored. */
  private static final int LONGEST_SCORED_SECONDS = 4 * 3600;

  private final Timetable timetable;
  private final EngineSettings settings;
  private final DropCounts drops;
  private final LinkConditions conditions;
  private final Tracker tracker;
  private final transient RunSelector selector;
  private final transient OpenTrips<Issued> unscored;
  private final MemberErrors errors = new MemberErrors();
  private final List<Consumer<StopVisit>> visitListeners = new ArrayList<>();
  private final List<Consumer<Outcome>> outcomeListeners = new ArrayList<>();
  private final ForecastCache cache = new ForecastCache();
  private final transient Precedence precedence;
  private transient Ensemble ensemble;
  private Forecaster forecaster;
  private Predicate<StopVisit> admitted = _ -> true;
  private long scoredRound = Long.MIN_VALUE;

  public Engine(Timetable timetable, DayTypes dayTypes, EngineSettings settings, DropCounts drops) {
    this.timetable = timetable;
    this.settings = settings;
    this.drops = drops;
    conditions = new LinkConditions(timetable, dayTypes);
    visitListeners.add(conditions::learn);
    tracker = new Tracker(timetable, settings.tracker(), drops, this::passOn);
    selector = new RunSelector(timetable, tracker, settings.aheadSeconds());
    unscored = new OpenTrips<>(Math.ceilDiv(LONGEST_SCORED_SECONDS, settings.scoringSeconds()));
    precedence = new Precedence(timetable, settings);
    ensemble = new Ensemble(List.of());
    forecaster = new Forecaster(settings, Models.NONE, ensemble.listFurtherNames());
  }

  /** Swaps the trained models between two cycles. What was learned of the links stays. */
  public void use(Models models) {
    models.predictors().forEach(predictor -> errors.forget(predictor.name()));
    cache.keep(List.of(), tracker, 0);
    // The new models must not be weighed or calibrated by what the old ones said.
    unscored.clear();
    if (models.usualTimes() != null) {
      conditions.use(models.usualTimes());
    }
    ensemble = new Ensemble(models.predictors());
    forecaster = new Forecaster(settings, models, ensemble.listFurtherNames());
  }

  /** Hears of each visit as it is finished. */
  public void onVisit(Consumer<StopVisit> listener) {
    visitListeners.add(listener);
  }

  /**
   * Sets a filter on visits, such as one against repeats. Only those that pass are learned and
   * passed on.
   */
  public void admitVisits(Predicate<StopVisit> test) {
    admitted = test;
  }

  /** Registers a listener for the outcome of each forecast that was saved for scoring. */
  public void onOutcome(Consumer<Outcome> listener) {
    outcomeListeners.add(listener);
  }

  public void observe(Observation observation) {
    tracker.observe(observation);
  }

  /** A live cycle: the agency's facts, and times for the runs under way or soon to start. */
  public Forecast cycle(long now) {
    List<TripRun> runs = listRuns(now);
    boolean scoring = startRound(now);
    Moment moment = moment(now);
    boolean[] published = new boolean[runs.size()];
    Batches.forEach(runs.size(), i -> published[i] = precedence.isForecast(runs.get(i), moment));
    List<TripForecast> trips = new ArrayList<>(runs.size());
    List<TripRun> due = new ArrayList<>();
    for (int i = 0; i < published.length; i++) {
      TripRun run = runs.get(i);
      if (scoring && isScored(run, runs.size())) {
        due.add(run);
      } else if (published[i]) {
        TripForecast last = cache.find(run, now, tracker);
        if (last == null) {
          due.add(run);
        } else {
          trips.add(last);
        }
      }
    }
    List<Issued> scored = new ArrayList<>();
    for (Issued issued : issue(now, due)) {
      if (!scoring || precedence.isForecast(issued.forecast().run(), moment)) {
        trips.add(issued.forecast());
      }
      if (scoring && isScored(issued.forecast().run(), runs.size())) {
        scored.add(issued);
      }
    }
    putAside(scored);
    cache.keep(trips, tracker, now);
    return new Forecast(
        now,
        List.copyOf(precedence.publish(trips, tracker.listRunsWithAgencyView(), moment).values()),
        Precedence.listFacts(tracker, now));
  }

  /**
   * A cycle for when the data is too old to forecast from: the agency's facts alone. It ages what
   * is known only up to {@code dataUntil}, since it may be the clock that is wrong.
   */
  public Forecast cycleWithoutTimes(long now, long dataUntil) {
    settle(Math.min(now, dataUntil));
    return new Forecast(now, List.of(), Precedence.listFacts(tracker, now));
  }

  /** The learning of a cycle without its result, for replays that publish nothing. */
  public void score(long now) {
    if (startRound(now)) {
      List<TripRun> runs = listRuns(now);
      putAside(issue(now, runs.stream().filter(run -> isScored(run, runs.size())).toList()));
    }
  }

  /** Scores the saved forecasts and forgets old trips. Replays call it when they do not score. */
  public void settle(long now) {
    unscored.settle(
        now,
        tracker,
        new Scoring(
            outcome -> {
              forecaster.learn(outcome);
              outcomeListeners.forEach(listener -> listener.accept(outcome));
            },
            errors));
    forecaster.refresh(now, tracker);
    tracker.forgetOld(now);
  }

  /**
   * Forecasts any runs, in their order, whether or not a cycle would publish them. Nothing is
   * learned, so asking changes no later answer.
   */
  public List<TripForecast> forecast(long now, List<TripRun> runs) {
    Moment moment = moment(now);
    List<TripRun> needed = List.copyOf(precedence.addFeeders(runs, moment));
    List<TripForecast> own = issue(now, needed).stream().map(Issued::forecast).toList();
    Map<TripRun, TripForecast> answers = precedence.publish(own, needed, moment);
    own.forEach(trip -> answers.putIfAbsent(trip.run(), trip));
    return runs.stream().map(run -> Objects.requireNonNull(answers.get(run))).toList();
  }

  /** What each member says of some runs. */
  public List<Opinions> consult(long now, List<TripRun> runs) {
    return ensemble.ask(moment(now).outlooks(runs), settings.modelBudget());
  }

  /** The runs under way or soon to start. A cycle publishes those that have evidence. */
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
    return ensemble.names();
  }

  /** Whether {@code online} has a part in a day's forecast, so that a replay must run it up. */
  public boolean usesOnline(LocalDate date) {
    return forecaster.usesOnline(conditions.dayTypes().of(date));
  }

  /** The blend in use, which is {@code online} while none is trained. */
  public String blendName() {
    return forecaster.blendName();
  }

  /** Every member's health, and last the blend's. */
  public Map<String, Health.Reading> health() {
    Map<String, Health.Reading> readings = new LinkedHashMap<>();
    ensemble.health().forEach((name, health) -> readings.put(name, health.read()));
    readings.putIfAbsent(forecaster.blendName(), forecaster.health().read());
    return readings;
  }

  private void passOn(StopVisit visit) {
    if (admitted.test(visit)) {
      visitListeners.forEach(each -> each.accept(visit));
    }
  }

  private List<Issued> issue(long now, List<TripRun> runs) {
    List<Outlook> trips = moment(now).outlooks(runs);
    Duration budget = settings.modelBudget();
    Duration reserve = budget == null ? Duration.ZERO : forecaster.reserve(budget);
    long start = System.nanoTime();
    List<Opinions> opinions = ensemble.ask(trips, budget == null ? null : budget.minus(reserve));
    Duration left =
        budget == null
            ? null
            : Collections.max(List.of(reserve, budget.minusNanos(System.nanoTime() - start)));
    List<Issued> issued = forecaster.issue(opinions, errors, left);
    Batches.forEach(issued.size(), i -> precedence.correct(issued.get(i)));
    return issued;
  }

  private void putAside(List<Issued> round) {
    round.forEach(issued -> unscored.add(issued.opinions().trip(), issued));
    forecaster.note(round, errors);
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
