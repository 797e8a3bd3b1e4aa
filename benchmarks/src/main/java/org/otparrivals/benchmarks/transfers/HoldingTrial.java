package org.otparrivals.benchmarks.transfers;

import java.time.Duration;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.otparrivals.config.HoldingConfig;
import org.otparrivals.day.DayTypes;
import org.otparrivals.engine.Engine;
import org.otparrivals.engine.EngineSettings;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.replay.Replay;
import org.otparrivals.simulation.DrivenTrip;
import org.otparrivals.simulation.SimulatedCity;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.TransferRule;
import org.otparrivals.timetable.TripRun;
import org.otparrivals.transfer.WalkTimes;
import org.otparrivals.transfer.WatchedConnections;

/**
 * Watches every crossing of a simulated city for a day, and notes for each departure the last
 * advice before it was ready to leave and how late each feeder's riders really were. A hold is not
 * fed back into the simulation.
 */
final class HoldingTrial {
  private static final int CYCLE_SECONDS = 30;
  private static final int WALK_SECONDS = 30;
  private static final HoldingConfig DEFAULTS = new HoldingConfig(0.9, Duration.ofMinutes(3));

  /** The connections kept, and the mean delay of a departure. */
  record Result(int connections, int kept, double delaySeconds) {}

  private record Departure(TripRun run, int stop) {}

  private record Case(int holdSeconds, double[] lateSeconds) {}

  private final Map<Departure, Case> cases = new HashMap<>();
  private final Map<TripRun, DrivenTrip> truth = new HashMap<>();

  /** Learns from some days and is scored on the next. */
  HoldingTrial(SimulatedCity city, int learningDays) {
    Timetable timetable = city.timetable();
    LocalDate day = city.firstDate().plusDays(learningDays);
    city.listDrivenTrips(day).forEach(trip -> truth.put(trip.run(), trip));
    List<TransferRule> rules =
        Crossing.listByPatterns(timetable).stream()
            .flatMap(List::stream)
            .map(
                place ->
                    new TransferRule(
                        place.feeder().stops().get(place.alight()).id(),
                        place.connection().stops().get(place.board()).id(),
                        null,
                        null,
                        null,
                        null,
                        TransferRule.TIMED,
                        WALK_SECONDS))
            .distinct()
            .toList();
    var watched = new WatchedConnections(timetable, rules, WalkTimes.NONE);
    Engine engine =
        new Engine(timetable, DayTypes.WEEKDAYS, EngineSettings.DEFAULT, new DropCounts());
    Replay replay = new Replay(engine);
    replay.every(
        CYCLE_SECONDS,
        now -> {
          if (now < timetable.dayStart(day)) {
            engine.score(now);
          } else {
            watched.listDepartures(engine.cycle(now)).forEach(departure -> note(departure, now));
          }
        });
    replay.run(city.positions(city.firstDate(), day), Long.MAX_VALUE, _ -> {});
  }

  Result advised() {
    return score(Case::holdSeconds);
  }

  /** Every driver whose riders are not there yet waits for them up to the same time. */
  Result waitingUpTo(int seconds) {
    return score(_ -> seconds);
  }

  /** Every driver stands for the same time, knowing nothing of the feeder. */
  Result alwaysHolding(int seconds) {
    Result waiting = waitingUpTo(seconds);
    return new Result(waiting.connections(), waiting.kept(), seconds);
  }

  /** A driver waits until every feeder's riders are aboard, or the hold is over. */
  private Result score(ToDoubleFunction<Case> hold) {
    int connections = 0;
    int kept = 0;
    double delay = 0;
    for (Case each : cases.values()) {
      double longest = hold.applyAsDouble(each);
      double waited = 0;
      for (double late : each.lateSeconds()) {
        connections++;
        kept += late <= longest ? 1 : 0;
        waited = Math.max(waited, Math.min(late, longest));
      }
      delay += waited;
    }
    return new Result(connections, kept, delay / cases.size());
  }

  private void note(WatchedConnections.Departure departure, long now) {
    var key = new Departure(departure.call().trip().run(), departure.call().index());
    DrivenTrip onward = truth.get(key.run());
    double ready = onward == null ? Double.NaN : onward.departures()[key.stop()];
    if (now <= ready && now > ready - 4 * CYCLE_SECONDS) {
      double[] late =
          departure.connections().stream()
              .map(WatchedConnections.Connection::feeder)
              .flatMap(
                  feeder ->
                      Stream.ofNullable(truth.get(feeder.trip().run()))
                          .map(driven -> driven.arrivals()[feeder.index()]))
              .mapToDouble(arrival -> arrival + WALK_SECONDS - ready)
              .toArray();
      int hold = departure.advise(DEFAULTS.targetProbability(), DEFAULTS.maxHold()).holdSeconds();
      cases.put(key, new Case(hold, late));
    }
  }
}
