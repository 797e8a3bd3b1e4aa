package org.otparrivals.tracking;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.both;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.greaterThanOrEqualTo;
import static org.hamcrest.Matchers.lessThan;
import static org.hamcrest.Matchers.lessThanOrEqualTo;
import static org.otparrivals.testing.TestNetwork.at;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.otparrivals.engine.Engine;
import org.otparrivals.forecast.Forecast;
import org.otparrivals.forecast.TripForecast;
import org.otparrivals.observation.AgencyUpdate;
import org.otparrivals.observation.AgencyUpdate.Call;
import org.otparrivals.observation.AgencyUpdate.EventTime;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.Observation;
import org.otparrivals.observation.PositionReport;
import org.otparrivals.observation.StopReference;
import org.otparrivals.observation.StopReport;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.observation.TripReference;
import org.otparrivals.realtime.BadFeedException;
import org.otparrivals.realtime.FeedDecoder;
import org.otparrivals.realtime.TripUpdatesFeed;
import org.otparrivals.testing.FeedRules;
import org.otparrivals.testing.TestDrive;
import org.otparrivals.testing.TestFeed;
import org.otparrivals.testing.TestNetwork;
import org.otparrivals.transfer.TransferOdds;
import org.otparrivals.transfer.Walk;

/** What must hold whatever a feed says. */
class AnyStreamTest {
  private static final TestNetwork NETWORK =
      new TestNetwork()
          .stop("X", 500, 0)
          .stop("N", 500, 500)
          .block("b")
          .trip("out", "A 08:00, B* 08:02-08:04, X 08:04, C 08:04, D 08:07")
          .trip("back", "D 08:10, C 08:12, B 08:14, A 08:16")
          .block(null)
          .trip("loop", "A 08:00, B 08:02, N 08:04, B 08:06, A 08:08")
          .every(300, "07:00", "10:00")
          .trip("shuttle", "A 08:00, B 08:02, C 08:04");
  private static final List<String> STOPS = List.of("A", "B", "C", "D", "N", "X", "?");

  enum Kind {
    POSITION,
    STOP,
    UPDATE
  }

  /** One report, relative to the clock and to where its vehicle was. */
  record Step(
      Kind kind,
      String vehicle,
      String trip,
      int seconds,
      double meters,
      double northMeters,
      int choice) {}

  @Property(seed = "1", tries = 200, edgeCases = EdgeCasesMode.NONE)
  void anyPositionsGiveOrderedTimesAndProbabilities(@ForAll("positions") List<Step> steps) {
    play(steps);
  }

  @Property(seed = "2", tries = 200, edgeCases = EdgeCasesMode.NONE)
  void soDoesAnyMixWithTheAgencysOwnTimes(@ForAll("mixed") List<Step> steps) {
    play(steps);
  }

  @Property(seed = "3", tries = 500)
  void damagedMessageIsRefusedOrHarmless(@ForAll int place, @ForAll byte value) {
    TestFeed feed =
        TestFeed.at("08:03")
            .position("out", "bus", 600)
            .update("loop", "A - 08:01, B +30 +40, N skipped");
    byte[] bytes = feed.toBytes();
    bytes[Math.floorMod(place, bytes.length)] = value;
    TestDrive drive = new TestDrive(NETWORK);
    try {
      new FeedDecoder(new DropCounts())
          .decode(bytes, feed.time())
          .observations()
          .forEach(drive.engine()::observe);
    } catch (BadFeedException e) {
      assertThat(e.getMessage(), containsString("GTFS-Realtime"));
    }
    checkCycle(drive.engine(), feed.time());
  }

  @Provide
  Arbitrary<List<Step>> positions() {
    return steps(Arbitraries.just(Kind.POSITION));
  }

  @Provide
  Arbitrary<List<Step>> mixed() {
    return steps(Arbitraries.of(Kind.class));
  }

  /** Mostly a vehicle that keeps to its trip and drives on, or few streams would reach a stop. */
  private static Arbitrary<List<Step>> steps(Arbitrary<Kind> kinds) {
    return Combinators.combine(
            kinds,
            mostly(Arbitraries.just("bus"), Arbitraries.of("other", "")),
            mostly(
                Arbitraries.just("same"),
                Arbitraries.of("out", "back", "loop", "shuttle", "route", "?")),
            mostly(
                Arbitraries.integers().between(5, 60), Arbitraries.integers().between(-120, 900)),
            mostly(
                Arbitraries.doubles().between(0, 300), Arbitraries.doubles().between(-1500, 1500)),
            mostly(Arbitraries.just(0.0), Arbitraries.of(90.0, 500.0, 1e7, Double.NaN)),
            Arbitraries.integers().between(0, 999))
        .as(Step::new)
        .list()
        .ofMaxSize(40);
  }

  private static <T> Arbitrary<T> mostly(Arbitrary<T> usual, Arbitrary<T> odd) {
    return Arbitraries.oneOf(List.of(usual, usual, usual, usual, odd));
  }

  private static void play(List<Step> steps) {
    TestDrive drive = new TestDrive(NETWORK);
    long time = at("07:58");
    long now = time;
    String trip = "out";
    Map<String, Double> places = new HashMap<>();
    for (Step step : steps) {
      time += step.seconds();
      now = Math.max(now, time);
      trip = step.trip().equals("same") ? trip : step.trip();
      double east =
          places.merge(
              step.vehicle(),
              trip.equals("back") ? -step.meters() : step.meters(),
              (old, more) -> Math.clamp(old + more, -200, 1700));
      drive.engine().observe(observation(step, trip, time, east));
      checkCycle(drive.engine(), now);
    }
    for (StopVisit visit : drive.listVisits()) {
      assertThat(visit.dwellSeconds(), greaterThanOrEqualTo(0.0));
      assertThat(
          "known only once it is over", visit.left(), lessThanOrEqualTo((double) visit.time()));
    }
  }

  private static Observation observation(Step step, String tripId, long time, double east) {
    var trip =
        new TripReference(
            tripId.equals("route") ? null : tripId, "1", null, TripReference.NO_START);
    return switch (step.kind()) {
      case POSITION ->
          new PositionReport(
              time,
              trip,
              step.vehicle(),
              TestNetwork.latitude(step.northMeters()),
              TestNetwork.longitude(east),
              step.choice() < 360 ? step.choice() : Double.NaN);
      case STOP ->
          new StopReport(
              time,
              trip,
              step.vehicle(),
              stop(step.choice()),
              StopReport.Event.values()[step.choice() % StopReport.Event.values().length]);
      case UPDATE -> {
        var timed = new EventTime(time - 200 + step.meters(), Double.NaN);
        var delayed = new EventTime(Double.NaN, step.meters());
        var first =
            new Call(
                stop(step.choice()),
                step.choice() % 5 == 0,
                timed,
                step.choice() % 2 == 0 ? delayed : EventTime.ABSENT);
        var second = new Call(stop(step.choice() / 7), false, delayed, timed);
        yield new AgencyUpdate(
            time, trip, step.vehicle(), step.choice() % 31 == 1, List.of(first, second));
      }
    };
  }

  private static StopReference stop(int choice) {
    return new StopReference(StopReference.NO_SEQUENCE, STOPS.get(choice % STOPS.size()));
  }

  private static void checkCycle(Engine engine, long now) {
    Forecast forecast = engine.cycle(now);
    FeedRules.check(new TripUpdatesFeed().encode(forecast, now), engine.timetable());
    for (TripForecast trip : forecast.listTrips()) {
      double earlier = 0;
      long[] times = trip.times();
      for (int event = 0; event < times.length; event++) {
        assertThat(
            (double) times[event],
            both(greaterThanOrEqualTo(earlier)).and(lessThan(now + 86_400.0)));
        earlier = times[event];
        double lower = event < trip.past().length ? 0 : now;
        for (double quantile : trip.distribution(event).quantiles()) {
          assertThat(quantile, both(greaterThanOrEqualTo(lower)).and(lessThan(now + 86_400.0)));
          lower = quantile;
        }
      }
      for (TripForecast connection : forecast.listTrips()) {
        double probability =
            TransferOdds.between(trip, 2, Walk.about(60, Walk.USUAL_SPREAD), connection, 1)
                .probability();
        assertThat(probability, both(greaterThanOrEqualTo(0.0)).and(lessThanOrEqualTo(1.0)));
      }
    }
  }
}
