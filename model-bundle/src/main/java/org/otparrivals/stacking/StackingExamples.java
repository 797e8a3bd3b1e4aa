package org.otparrivals.stacking;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.otparrivals.blend.Opinions;
import org.otparrivals.engine.Engine;
import org.otparrivals.forecast.Events;
import org.otparrivals.prediction.Outlook;
import org.otparrivals.replay.Hindsight;
import org.otparrivals.replay.Polls;
import org.otparrivals.replay.Reservoir;
import org.otparrivals.timetable.TripRun;
import org.otparrivals.tracking.TripState;

/** Gathers the stacking network's examples during a replay: inputs now, outcomes once known. */
final class StackingExamples {

  private static final double UNDER_WAY_PER_MOMENT = 24;
  private static final double WAITING_PER_MOMENT = 12;

  /**
   * A moment that is skipped passes its share of examples on to later ones. At most this many
   * shares build up.
   */
  private static final int MOST_MOMENTS_SAVED = 12;

  /** A feed does fail now and then, so one in this many of the other moments is used too. */
  private static final int STALE_MOMENTS = 150;

  private static final double STOP_CHANCE = 0.3;

  /** Riders ask about the near future most, so a stop this far ahead is drawn half as often. */
  private static final double HALF_INTEREST_SECONDS = 2700;

  /**
   * One stop of one forecast. The outcomes are in units of {@code scale} from the base times, NaN
   * where not observed.
   */
  record Stop(
      long time, float[] inputs, float scale, boolean arrived, float arrival, float departure) {}

  private final Engine engine;
  private final List<String> members;
  private final Hindsight hindsight;
  private final Reservoir<Stop> examples;
  private final SplittableRandom random;
  private final Polls polls;
  private int savedMoments;

  StackingExamples(Engine engine, List<String> members, int capacity, long seed) {
    this.engine = engine;
    this.members = members;
    polls = new Polls(engine.tracker());
    hindsight = new Hindsight(engine.tracker());
    examples = new Reservoir<>(capacity, seed);
    random = new SplittableRandom(seed);
  }

  void onMoment(long now) {
    hindsight.settle(now);
    savedMoments = Math.min(savedMoments + 1, MOST_MOMENTS_SAVED);
    if (!polls.isJustAfterOne(now) && random.nextInt(STALE_MOMENTS) > 0) {
      return;
    }
    Map<Boolean, List<TripRun>> byStarted =
        engine.listRuns(now).stream()
            .collect(Collectors.partitioningBy(engine.tracker()::hasStarted));
    List<TripRun> underWay = byStarted.getOrDefault(true, List.of());
    List<TripRun> waiting = byStarted.getOrDefault(false, List.of());
    if (underWay.isEmpty()) {
      return;
    }
    List<TripRun> drawn = new ArrayList<>();
    underWay.stream()
        .filter(_ -> random.nextDouble() * underWay.size() < UNDER_WAY_PER_MOMENT * savedMoments)
        .forEach(drawn::add);
    waiting.stream()
        .filter(
            run ->
                random.nextDouble() * waiting.size()
                    < 2
                        * WAITING_PER_MOMENT
                        * savedMoments
                        * interest(run.scheduledStart() + 600 - now))
        .forEach(drawn::add);
    savedMoments = 0;
    var recent = new RecentExcess.Table(engine.moment(now));
    engine.consult(now, drawn).forEach(opinions -> draw(opinions, recent));
  }

  /** In time order. */
  List<Stop> finish() {
    hindsight.settle(Long.MAX_VALUE);
    return examples.items().stream().sorted(Comparator.comparingLong(Stop::time)).toList();
  }

  private void draw(Opinions opinions, RecentExcess.Table recent) {
    Outlook trip = opinions.trip();
    StackingInputs inputs = new StackingInputs(opinions, members, engine.memberErrors(), recent);
    // Each stop has the same chance whatever the trip's length, as in a published feed.

    List<Consumer<TripState>> waiting = new ArrayList<>();
    long now = trip.now();
    for (int stop = trip.nextStop(); stop < trip.stopCount(); stop++) {
      if (random.nextDouble() < STOP_CHANCE * interest(trip.usual().departure(stop) - now)) {
        float[] row = new float[StackingInputs.width(members.size())];
        inputs.write(stop, row, 0);
        double scale = StackingInputs.scale(trip, stop);
        boolean arrived = Events.arrivalAt(stop) < trip.firstEvent();
        double arrivalBase =
            arrived ? Double.NaN : StackingInputs.base(trip, Events.arrivalAt(stop));
        double departureBase = StackingInputs.base(trip, Events.departureFrom(stop));
        int index = stop;
        waiting.add(
            state ->
                offer(
                    new Stop(
                        now,
                        row,
                        (float) scale,
                        arrived,
                        outcome(state.arrival(index), now, arrivalBase, scale),
                        outcome(state.departure(index), now, departureBase, scale))));
      }
    }
    hindsight.await(trip, state -> waiting.forEach(each -> each.accept(state)));
  }

  private void offer(Stop example) {
    if (!Float.isNaN(example.arrival()) || !Float.isNaN(example.departure())) {
      examples.offer(example);
    }
  }

  private static float outcome(double time, long now, double base, double scale) {
    return time > now ? (float) ((time - base) / scale) : Float.NaN;
  }

  private static double interest(double secondsAhead) {
    return 1 / (1 + Math.pow(Math.max(0, secondsAhead) / HALF_INTEREST_SECONDS, 4));
  }
}
