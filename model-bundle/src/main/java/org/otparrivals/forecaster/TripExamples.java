package org.otparrivals.forecaster;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.otparrivals.blend.Opinions;
import org.otparrivals.engine.Engine;
import org.otparrivals.forecast.Events;
import org.otparrivals.graph.Example;
import org.otparrivals.pipeline.DatedExample;
import org.otparrivals.prediction.Outlook;
import org.otparrivals.replay.Hindsight;
import org.otparrivals.replay.Polls;
import org.otparrivals.replay.Reservoir;
import org.otparrivals.signals.TrafficSignals;
import org.otparrivals.stacking.TrunkInputs;
import org.otparrivals.timetable.TripRun;
import org.otparrivals.tracking.TripState;

/** Gathers the forecaster's examples during a replay: inputs now, outcomes once they are known. */
final class TripExamples {
  /** [steps, 2]: the arrival and the departure, in scales from the base. */
  static final String OUTCOMES = "outcomes";

  /** [steps, 2]: their weights in the loss; 0 where nothing was observed. */
  static final String WEIGHTS = "weights";

  /** [steps, 2]: each step's scale and how far ahead its base is, in seconds. Not for the graph. */
  static final String SECONDS = "seconds";

  /** Close looks at one trip tell much the same, so only a small fleet is seen at every moment. */
  private static final double RUNS_PER_MOMENT = 15;

  private static final double MOST_MOMENTS_APART = 3;
  private static final double WAITING_TIMES_RARER = 2.5;

  private static final int LATEST_SECONDS = 3600;

  /** A feed does fail now and then, so one in this many moments between polls is used too. */
  private static final int STALE_MOMENTS = 150;

  /** Riders ask about the near future most, so a stop this far ahead counts half. */
  private static final double HALF_INTEREST_SECONDS = 3000;

  /** An error in scales counts by this power of the scale: between MAE and relative error. */
  private static final double SCALE_POWER = 0.5;

  /** Days whose reports are gone show no positions, so they must not crowd out the others. */
  private static final int OLD_DAYS_DIVISOR = 4;

  private static final class Slot {
    @Nullable DatedExample labelled;
  }

  private final Engine engine;
  private final TrafficSignals signals;
  private final int mostSteps;
  private final LongPredicate hasOnlyVisits;
  private final Hindsight hindsight;
  private final Polls polls;
  private final SplittableRandom random;
  private final Reservoir<Slot> reported;
  private final Reservoir<Slot> oldNormal;
  private final Reservoir<Slot> oldRare;
  private final Map<LocalDate, List<TripRun>> runsByDate = new HashMap<>();
  private int passedMoments;

  /** {@code hasOnlyVisits} tells the moments that are replayed from finished stop visits. */
  TripExamples(
      Engine engine,
      TrafficSignals signals,
      ForecasterSettings settings,
      LongPredicate hasOnlyVisits,
      long seed) {
    this.engine = engine;
    this.signals = signals;
    this.hasOnlyVisits = hasOnlyVisits;
    mostSteps = settings.stepsAhead();
    hindsight = new Hindsight(engine.tracker());
    polls = new Polls(engine.tracker());
    random = new SplittableRandom(seed);
    reported = new Reservoir<>(settings.examples(), seed);
    oldNormal = new Reservoir<>(Math.ceilDiv(settings.examples(), OLD_DAYS_DIVISOR), seed);
    oldRare = new Reservoir<>(Math.ceilDiv(settings.examples(), 2 * OLD_DAYS_DIVISOR), seed);
  }

  /** Call every {@link Polls#LOOK_SECONDS}. */
  void onMoment(long now) {
    hindsight.settle(now);
    passedMoments++;
    boolean polled = polls.isJustAfterOne(now);
    if (!polled && random.nextInt(STALE_MOMENTS) > 0) {
      return;
    }
    List<TripRun> runs = engine.listRuns(now);
    long underWay = runs.stream().filter(engine.tracker()::hasStarted).count();
    if (underWay == 0) {
      return;
    }
    double due = passedMoments / Math.clamp(underWay / RUNS_PER_MOMENT, 1, MOST_MOMENTS_APART);
    List<TripRun> drawn = new ArrayList<>();
    List<Slot> slots = new ArrayList<>();
    for (TripRun run : addUnheard(runs, now)) {
      if (random.nextDouble() < chance(run, now, due)) {
        reservoirOf(run, now)
            .offerLazily(
                () -> {
                  drawn.add(run);
                  slots.add(new Slot());
                  return slots.getLast();
                });
      }
    }
    passedMoments = polled ? 0 : passedMoments;
    if (!drawn.isEmpty()) {
      var inputs = new TripInputs(engine.moment(now), engine.memberErrors(), signals, mostSteps);
      List<Opinions> trips = engine.consult(now, drawn);
      for (int i = 0; i < trips.size(); i++) {
        hindsight.await(trips.get(i).trip(), labeller(trips.get(i), inputs, slots.get(i)));
      }
    }
  }

  /** The examples of which some outcome was seen. */
  List<DatedExample> finish() {
    hindsight.settle(Long.MAX_VALUE);
    return Stream.of(oldNormal, oldRare, reported)
        .flatMap(reservoir -> reservoir.items().stream())
        .map(slot -> slot.labelled)
        .filter(Objects::nonNull)
        .toList();
  }

  /**
   * Riders also ask about runs that a cycle leaves out: one that is silent between two stations, or
   * not yet seen long after it was due.
   */
  private Set<TripRun> addUnheard(List<TripRun> listed, long now) {
    Set<TripRun> runs = new LinkedHashSet<>(listed);
    LocalDate today = engine.timetable().dateAt(now);
    runsByDate.keySet().removeIf(date -> date.isBefore(today.minusDays(1)));
    for (LocalDate date : List.of(today.minusDays(1), today)) {
      for (TripRun run : runsByDate.computeIfAbsent(date, engine.timetable()::listRuns)) {
        if (run.scheduledStart() <= now && now < run.scheduledEnd() + LATEST_SECONDS) {
          TripState state = engine.tracker().findState(run).orElse(null);
          if (state == null
              ? now < run.scheduledEnd()
              : !state.hasEnded() && state.positionAt() < run.dayStart()) {
            runs.add(run);
          }
        }
      }
    }
    return runs;
  }

  private double chance(TripRun run, long now, double due) {
    return engine.tracker().hasStarted(run)
        ? due
        : Math.min(1, due / WAITING_TIMES_RARER) * interest(run.scheduledStart() + 600 - now);
  }

  private Reservoir<Slot> reservoirOf(TripRun run, long now) {
    if (!hasOnlyVisits.test(now)) {
      return reported;
    }
    return engine.conditions().dayTypes().of(run.serviceDate()).isRare() ? oldRare : oldNormal;
  }

  private static Consumer<TripState> labeller(Opinions opinions, TripInputs inputs, Slot slot) {
    Outlook trip = opinions.trip();
    int[] stops = inputs.listStops(trip);
    if (stops.length == 0) {
      return _ -> {};
    }
    Example example = inputs.read(opinions);
    long now = trip.now();
    LocalDate date = trip.run().serviceDate();
    boolean arrived = Events.arrivalAt(stops[0]) < trip.firstEvent();
    double[] bases = new double[2 * stops.length];
    float[] seconds = new float[2 * stops.length];
    for (int step = 0; step < stops.length; step++) {
      bases[2 * step] =
          step == 0 && arrived ? Double.NaN : TrunkInputs.base(trip, Events.arrivalAt(stops[step]));
      bases[2 * step + 1] = TrunkInputs.base(trip, Events.departureFrom(stops[step]));
      seconds[2 * step] = (float) TrunkInputs.scale(trip, stops[step]);
      seconds[2 * step + 1] = (float) (bases[2 * step + 1] - now);
    }
    return state -> {
      float[] outcomes = new float[bases.length];
      float[] weights = new float[bases.length];
      boolean any = false;
      for (int step = 0; step < stops.length; step++) {
        int at = 2 * step;
        double arrival = outcome(state.arrival(stops[step]), now, bases[at]) / seconds[at];
        double departure = outcome(state.departure(stops[step]), now, bases[at + 1]) / seconds[at];
        if (!Double.isNaN(arrival) || !Double.isNaN(departure)) {
          // Where a feed gives only one of a stop's two times, it stands in for the other.
          outcomes[at] = (float) (Double.isNaN(arrival) ? departure : arrival);
          outcomes[at + 1] = (float) (Double.isNaN(departure) ? arrival : departure);
          int stopsCovered = step == 0 ? 1 : stops[step] - stops[step - 1];
          weights[at + 1] =
              (float)
                  (Math.pow(seconds[at], SCALE_POWER) * interest(seconds[at + 1]) * stopsCovered);
          weights[at] = Double.isNaN(bases[at]) ? 0 : weights[at + 1];
          any = true;
        }
      }
      if (any) {
        slot.labelled =
            new DatedExample(
                date, example.with(Map.of(OUTCOMES, outcomes, WEIGHTS, weights, SECONDS, seconds)));
      }
    };
  }

  private static double outcome(double time, long now, double base) {
    return time > now ? time - base : Double.NaN;
  }

  private static double interest(double secondsAhead) {
    return 1 / (1 + Math.pow(Math.max(0, secondsAhead) / HALF_INTEREST_SECONDS, 4));
  }
}
