package org.otparrivals.it;

import static org.otparrivals.testing.TestNetwork.at;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.forecast.Distribution;
import org.otparrivals.forecast.Events;
import org.otparrivals.forecast.Forecast;
import org.otparrivals.forecast.QuantileTable;
import org.otparrivals.forecast.TripForecast;
import org.otparrivals.gtfs.GtfsLoader;
import org.otparrivals.live.ManualSource;
import org.otparrivals.plugin.hook.EmbeddedPlanner;
import org.otparrivals.testing.TestNetwork;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.TripRun;
import org.otparrivals.transfer.DelayTable;

/** Real OTP in the test's JVM on {@link Junctions}, showing forecasts that the test writes. */
final class ScriptedPlanner {
  static final long NOW = at("07:55");
  private static final double[] NORMAL_SCORES = {-1.645, -1.282, -0.674, 0, 0.674, 1.282, 1.645};

  private static ScriptedPlanner shared;

  final ManualSource source;
  final EmbeddedPlanner otp;
  final PlannerClient client;
  final RiderApp app;

  /** While set, everything that a request asks of the source throws. */
  volatile boolean failing;

  /** {@code settings} are further keys of the config. */
  ScriptedPlanner(Path directory, String settings) throws IOException, InterruptedException {
    Junctions.write(directory);
    Files.writeString(
        directory.resolve("walks.csv"),
        "from_stop_id,to_stop_id,median_seconds,log_spread\nKX,KX',200,0.2\n");
    Files.writeString(
        directory.resolve(ArrivalsConfig.FILE_NAME),
        """
        { "feeds": [ { "feedId": "city", "gtfs": "gtfs", "walkTimes": "walks.csv",
                       "connections": [ { "fromStop": "X", "toStop": "X", "toRoute": "2", "walk": "PT30S" } ] } ], %s }
        """
            .formatted(settings));
    source =
        new ManualSource(Junctions.FEED, GtfsLoader.load(directory.resolve("gtfs"))) {
          @Override
          public Timetable timetable() {
            if (failing) {
              throw new IllegalStateException("planted");
            }
            return super.timetable();
          }
        };
    otp = EmbeddedPlanner.start(directory, List.of(source));
    client = new PlannerClient(otp.url("/"));
    app = new RiderApp(client);
  }

  /**
   * One planner for many tests, with nothing left of the last. The first caller lends the folder.
   */
  static ScriptedPlanner shared(Path directory) throws IOException, InterruptedException {
    if (shared == null) {
      shared =
          new ScriptedPlanner(
              directory,
              """
            "transfers": { "ranking": "expected-arrival",
                           "alertTexts": { "da": { "riskyHeader": "Stramt skift ved {stop} ({percent} %)" } } }
            """);
    }
    shared.failing = false;
    shared.source.use(DelayTable.EMPTY);
    shared.show();
    return shared;
  }

  void show(TripForecast... trips) {
    show(new Forecast(trips.length == 0 ? NOW : trips[0].issuedAt(), List.of(trips), Set.of()));
  }

  void show(Forecast forecast) {
    source.publish(forecast);
    otp.awaitPublished();
  }

  TripRun run(String tripId) {
    return source
        .timetable()
        .run(source.timetable().findTrip(tripId).orElseThrow(), TestNetwork.DAY);
  }

  /** A vehicle about to start, late by so many seconds with a standard deviation of a minute. */
  TripForecast late(String tripId, int seconds, int... skippedStops) {
    return forecast(tripId, seconds, NOW, skippedStops);
  }

  /** The same seen at another time; what it should have done by then, it has. */
  TripForecast forecast(String tripId, int delaySeconds, long now, int... skippedStops) {
    TripRun run = run(tripId);
    double[] ahead =
        IntStream.range(0, 2 * run.stopCount())
            .mapToDouble(event -> Events.scheduled(run, event) + delaySeconds - now)
            .toArray();
    float[] past = new float[(int) Arrays.stream(ahead).filter(time -> time < 0).count()];
    QuantileTable table = QuantileTable.empty(past.length, run.stopCount());
    for (int event = 0; event < ahead.length; event++) {
      if (event < past.length) {
        past[event] = (float) ahead[event];
      }
      for (int level = 0; event >= past.length && level < Distribution.LEVELS; level++) {
        table.set(event, level, ahead[event] + 60 * NORMAL_SCORES[level]);
      }
    }
    BitSet skipped = new BitSet();
    IntStream.of(skippedStops).forEach(skipped::set);
    return new TripForecast(
        run,
        now,
        new TripForecast.Vehicle("bus-" + tripId, now, 0, delaySeconds),
        past,
        table,
        skipped);
  }

  /** As {@link #late}, but one time in four it reaches its second stop five minutes later still. */
  TripForecast lateAndErratic(String tripId, int seconds) {
    TripForecast trip = late(tripId, seconds);
    int event = Events.arrivalAt(1);
    for (int level = Distribution.MEDIAN + 1; level < Distribution.LEVELS; level++) {
      trip.ahead().set(event, level, trip.ahead().get(event, level) + 300);
    }
    return trip;
  }

  JsonNode status() {
    return client.getJson("/otp/arrivals/status");
  }
}
