package org.otparrivals.testing;

import static org.otparrivals.testing.TestNetwork.at;
import static org.otparrivals.testing.TestNetwork.clock;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.otparrivals.day.DayTypes;
import org.otparrivals.engine.Engine;
import org.otparrivals.engine.EngineSettings;
import org.otparrivals.forecast.TripForecast;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.realtime.FeedStream;
import org.otparrivals.timetable.TripRun;

/** An engine on a {@link TestNetwork}, driven and read in short strings. */
public final class TestDrive {
  private final Engine engine;
  private final FeedStream stream;
  private final List<StopVisit> visits = new ArrayList<>();

  public TestDrive(TestNetwork network) {
    this(network, EngineSettings.DEFAULT);
  }

  public TestDrive(TestNetwork network, EngineSettings settings) {
    engine = new Engine(network.build(), DayTypes.WEEKDAYS, settings, new DropCounts());
    engine.onVisit(visits::add);
    stream = new FeedStream(engine.drops());
  }

  public Engine engine() {
    return engine;
  }

  /** Reports such as {@code "08:00 0, 08:01 300, 08:02 600 40"}: time, metres east and north. */
  public TestDrive drive(String tripId, String vehicleId, String reports) {
    for (String report : reports.split(", ")) {
      String[] words = (report + " 0").split(" ");
      engine.observe(
          TestNetwork.position(
              at(words[0]),
              tripId,
              vehicleId,
              Double.parseDouble(words[1]),
              Double.parseDouble(words[2])));
    }
    return this;
  }

  /** Takes a message as it would come from a feed. */
  public TestDrive hear(TestFeed feed) {
    stream.read(feed.toBytes(), feed.time()).observations().forEach(engine::observe);
    return this;
  }

  /** The trips of a cycle with their vehicles, such as {@code "t bus, u -"}. */
  public String published(String clock) {
    return engine.cycle(at(clock)).listTrips().stream()
        .map(trip -> trip.run().trip() + " " + (trip.vehicle() == null ? "-" : trip.vehicle().id()))
        .collect(Collectors.joining(", "));
  }

  /** Such as {@code "position off the route 2"}. */
  public String drops() {
    return engine.drops().byReason().entrySet().stream()
        .map(drop -> drop.getKey() + " " + drop.getValue().count())
        .collect(Collectors.joining(", "));
  }

  public List<StopVisit> listVisits() {
    return visits;
  }

  /** Such as {@code "A - 08:00:05, B 08:01:35 08:01:45"}. */
  public String visits() {
    return visits.stream()
        .map(
            visit -> visit.stopId() + " " + clock(visit.arrival()) + " " + clock(visit.departure()))
        .collect(Collectors.joining(", "));
  }

  public TripRun run(String tripId) {
    return engine
        .timetable()
        .run(engine.timetable().findTrip(tripId).orElseThrow(), TestNetwork.DAY);
  }

  public TripForecast forecast(String tripId, String clock) {
    return engine.forecast(at(clock), List.of(run(tripId))).getFirst();
  }

  /** The predicted arrivals at the stops not yet left, such as {@code "C 08:05:00, D 08:07:00"}. */
  public String arrivals(String tripId, String clock) {
    TripForecast forecast = forecast(tripId, clock);
    return IntStream.range(forecast.nextStop(), forecast.run().stopCount())
        .mapToObj(
            stop ->
                forecast.run().pattern().stops().get(stop).id()
                    + " "
                    + clock(forecast.arrival(stop).median()))
        .collect(Collectors.joining(", "));
  }
}
