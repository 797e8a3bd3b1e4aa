package org.otparrivals.live;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.lessThan;

import com.fasterxml.jackson.databind.JsonNode;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;
import java.util.function.LongFunction;
import java.util.stream.Collectors;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.forecast.Forecast;
import org.otparrivals.history.HistoryStore;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.simulation.CityPlan;
import org.otparrivals.simulation.SimulatedCity;

/** A source on the tiny simulated city, whose feed is a file that the clock keeps up to date. */
final class SourceRig implements AutoCloseable {
  static final SimulatedCity CITY = CityPlan.tiny().build();
  static final LocalDate MONDAY = CITY.firstDate();

  final Path directory;
  final SimpleMeterRegistry meters = new SimpleMeterRegistry();
  final List<Forecast> heard = new CopyOnWriteArrayList<>();
  volatile LongFunction<byte[]> feed = CITY::vehiclePositions;
  String feedSettings = "";
  String settings = "";
  ModelLibrary library = ModelLibrary.NONE;
  ReplayRequest replay;
  SteppedClock clock;
  FeedSetup setup;
  BackgroundSource source;

  SourceRig(Path directory) throws IOException {
    this.directory = Files.createDirectories(directory);
    CITY.writeGtfs(directory.resolve("gtfs.zip"));
  }

  /** A moment of the city's first weeks, by days after its first Monday. */
  static long at(int day, String time) {
    return CITY.timetable().dayStart(MONDAY.plusDays(day)) + LocalTime.parse(time).toSecondOfDay();
  }

  static void await(BooleanSupplier condition) throws InterruptedException {
    long deadline = System.nanoTime() + Duration.ofMinutes(1).toNanos();
    while (!condition.getAsBoolean()) {
      assertThat("waited in vain", System.nanoTime(), lessThan(deadline));
      Thread.sleep(10);
    }
  }

  /** Starts, or starts again, and returns after the first cycle. */
  SourceRig start(long time) throws InterruptedException {
    create(time);
    source.start(heard::add);
    clock.runFor(0);
    return this;
  }

  void create(long time) {
    close();
    ArrivalsConfig config =
        ArrivalsConfig.parse(
            "{ feeds: [ { feedId: \"f\", gtfs: \"gtfs.zip\", vehiclePositions: \"file:vp.pb\", %s } ], %s }"
                .formatted(feedSettings, settings),
            directory);
    clock = new SteppedClock(time, this::writeFeed);
    writeFeed(time);
    setup = new FeedSetup(directory, config, config.feeds().getFirst(), library, clock, meters);
    source = ForecastSources.create(setup, replay);
  }

  void runFor(long seconds) throws InterruptedException {
    clock.runFor(seconds);
  }

  /** Keeps cycling, slowly, until work in the background has had its effect. */
  void runUntil(BooleanSupplier condition) throws InterruptedException {
    for (int cycle = 0; !condition.getAsBoolean(); cycle++) {
      assertThat(status("").toString(), cycle, lessThan(400));
      Thread.sleep(Math.min(300, 5L * cycle));
      runFor(setup.period().toSeconds());
    }
  }

  JsonNode status(String pointer) {
    return source.status().at(pointer);
  }

  /** Messages by kind. */
  Map<String, String> problems() {
    Map<String, String> problems = new HashMap<>();
    status("/problems")
        .forEach(each -> problems.put(each.get("kind").asText(), each.get("message").asText()));
    return problems;
  }

  Path historyFile() {
    return directory.resolve("arrivals-data/f/history.db");
  }

  List<StopVisit> listRecordedVisits() {
    List<StopVisit> visits = new ArrayList<>();
    try (HistoryStore history = HistoryStore.openReadOnly(historyFile())) {
      history.readVisits(0, Long.MAX_VALUE, visits::add);
    }
    return visits;
  }

  /** Every trip's times, to compare forecasts made on different timetable objects. */
  static Map<String, String> timesOf(Forecast forecast) {
    return forecast.listTrips().stream()
        .collect(
            Collectors.toMap(
                trip -> trip.run().trip().id(),
                trip -> Arrays.toString(trip.times()) + Arrays.toString(trip.ahead().seconds())));
  }

  @Override
  public void close() {
    if (source != null) {
      source.close();
      source = null;
    }
  }

  private void writeFeed(long time) {
    try {
      Files.write(directory.resolve("vp.pb"), feed.apply(time));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
