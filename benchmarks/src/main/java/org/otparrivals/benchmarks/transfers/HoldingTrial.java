package org.otparrivals.benchmarks.transfers;

import java.time.Duration;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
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
import org.otparrivals.transfer.HoldingAdvice;
import org.otparrivals.transfer.WalkTimes;
import org.otparrivals.transfer.WatchedConnections;

/**
 * Watches every crossing of a simulated city for a day, and notes for each connection the last
 * advice before it was ready to leave and how late its riders really were. A hold is not fed back
 * into the simulation.
 */
final class HoldingTrial {
  private static final int CYCLE_SECONDS = 30;
  private static final int WALK_SECONDS = 30;
  private static final HoldingConfig DEFAULTS = new HoldingConfig(0.9, Duration.ofMinutes(3));

  /** The connections kept, and the mean delay of the vehicles that were to connect. */
  record Result(int connections, int kept, double delaySeconds) {}

  private record Meeting(TripRun feeder, int alight, TripRun onward, int board) {}

  private record Case(HoldingAdvice advice, double lateSeconds) {}

  private final Map<Meeting, Case> cases = new HashMap<>();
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
            watched.list(engine.cycle(now)).forEach(connection -> note(connection, now));
          }
        });
    replay.run(city.positions(city.firstDate(), day), Long.MAX_VALUE, _ -> {});
  }

  Result advised() {
    return score(
        advice -> advice.decision() == HoldingAdvice.Decision.HOLD ? advice.holdSeconds() : 0);
  }

  /** Every driver whose riders are not there yet waits for them up to the same time. */
  Result waitingUpTo(int seconds) {
    return score(_ -> seconds);
  }

  /** Every driver stands for the same time, knowing nothing of the feeder. */
  Result alwaysHolding(int seconds) {
    return new Result(cases.size(), waitingUpTo(seconds).kept(), seconds);
  }

  private Result score(ToDoubleFunction<HoldingAdvice> hold) {
    int kept = 0;
    double delay = 0;
    for (Case each : cases.values()) {
      double longest = hold.applyAsDouble(each.advice());
      kept += each.lateSeconds() <= longest ? 1 : 0;
      delay += Math.clamp(each.lateSeconds(), 0, longest);
    }
    return new Result(cases.size(), kept, delay / cases.size());
  }

  private void note(WatchedConnections.Connection connection, long now) {
    var meeting =
        new Meeting(
            connection.feeder().trip().run(), connection.feeder().index(),
            connection.onward().trip().run(), connection.onward().index());
    DrivenTrip feeder = truth.get(meeting.feeder());
    DrivenTrip onward = truth.get(meeting.onward());
    if (feeder == null || onward == null) {
      return;
    }
    double ready = onward.departures()[meeting.board()];
    if (now <= ready && now > ready - 4 * CYCLE_SECONDS) {
      var advice =
          HoldingAdvice.of(connection.odds(), DEFAULTS.targetProbability(), DEFAULTS.maxHold());
      cases.put(
          meeting, new Case(advice, feeder.arrivals()[meeting.alight()] + WALK_SECONDS - ready));
    }
  }
}
