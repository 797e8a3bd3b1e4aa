package org.otparrivals.live;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.both;
import static org.hamcrest.Matchers.greaterThanOrEqualTo;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThanOrEqualTo;

import java.util.Arrays;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.Tuple;
import org.otparrivals.day.DayTypes;
import org.otparrivals.engine.Engine;
import org.otparrivals.engine.EngineSettings;
import org.otparrivals.forecast.Distribution;
import org.otparrivals.forecast.TripForecast;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.PositionReport;
import org.otparrivals.observation.TripReference;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.TripRun;
import org.otparrivals.transfer.TransferOdds;
import org.otparrivals.transfer.Walk;

/** Whatever vehicles claim, in whatever order, what is published makes sense. */
class AnyPositionsTest {
  private static final Timetable TIMETABLE = SourceRig.CITY.timetable();
  private static final long START = SourceRig.at(0, "07:00");
  private static final List<TripRun> RUNS =
      TIMETABLE.listRuns(SourceRig.MONDAY).stream()
          .filter(run -> run.secondsFrom(START) < 400)
          .toList();

  /** A vehicle's move from where it last was on a trip, and how old the report of it is. */
  record Move(int vehicle, int run, int seconds, int age, int meters, double offDegrees) {}

  @Provide
  Arbitrary<List<Move>> moves() {
    return Combinators.combine(
            Arbitraries.integers().between(0, 2),
            mostly(Arbitraries.just(0), Arbitraries.integers().between(0, RUNS.size() - 1)),
            mostly(Arbitraries.integers().between(0, 30), Arbitraries.integers().between(0, 900)),
            mostly(Arbitraries.just(0), Arbitraries.integers().between(0, 400)),
            mostly(
                Arbitraries.integers().between(0, 400),
                Arbitraries.integers().between(-3000, 3000)),
            mostly(Arbitraries.just(0.0), Arbitraries.of(0.0005, 0.01, 200.0, Double.NaN)))
        .as(Move::new)
        .list()
        .ofMinSize(20)
        .ofMaxSize(80);
  }

  @Property(tries = 60, seed = "7")
  void timesAndQuantilesAreOrderedAndProbabilitiesLieWithinZeroAndOne(
      @ForAll("moves") List<Move> moves) {
    Engine engine =
        new Engine(TIMETABLE, DayTypes.WEEKDAYS, EngineSettings.DEFAULT, new DropCounts());
    engine.onVisit(visit -> assertThat(visit.dwellSeconds(), greaterThanOrEqualTo(0.0)));
    double[] meters = new double[3];
    long now = START;
    for (Move move : moves) {
      now += move.seconds();
      TripRun run = RUNS.get((move.run() + move.vehicle()) % RUNS.size());
      double along =
          Math.clamp(
              meters[move.vehicle()] + move.meters(),
              0,
              run.pattern().stopMeters(run.stopCount() - 1));
      meters[move.vehicle()] = along;
      engine.observe(
          new PositionReport(
              now - move.age(),
              TripReference.of(run.trip().id(), null),
              "v" + move.vehicle(),
              run.pattern().shape().latitudeAt(along) + move.offDegrees(),
              run.pattern().shape().longitudeAt(along),
              Double.NaN));
      List<TripForecast> trips = engine.cycle(now).listTrips();
      trips.stream()
          .filter(trip -> trip.vehicle() != null)
          .forEach(trip -> check(trip, trips.getLast()));
    }
    engine.health().forEach((name, health) -> assertThat(name, health.failures(), is(0L)));
  }

  private static void check(TripForecast trip, TripForecast other) {
    long[] times = trip.times();
    assertThat(times, is(Arrays.stream(times).sorted().toArray()));
    assertThat(trip.ahead().isFinite(), is(true));
    for (int event = trip.ahead().firstEvent(); event < times.length; event++) {
      Distribution time = trip.distribution(event);
      assertThat(time.quantiles(), is(Arrays.stream(time.quantiles()).sorted().toArray()));
      assertThat(time.p05(), greaterThanOrEqualTo((double) trip.issuedAt()));
    }
    for (TripForecast connection : List.of(other, trip)) {
      assertThat(
          TransferOdds.between(trip, 3, Walk.about(30, Walk.USUAL_SPREAD), connection, 3)
              .probability(),
          both(greaterThanOrEqualTo(0.0)).and(lessThanOrEqualTo(1.0)));
    }
  }

  private static <T> Arbitrary<T> mostly(Arbitrary<T> usual, Arbitrary<T> odd) {
    return Arbitraries.frequencyOf(Tuple.of(9, usual), Tuple.of(1, odd));
  }
}
