package org.otparrivals.page;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.otparrivals.forecast.Events;
import org.otparrivals.forecast.TripForecast;
import org.otparrivals.live.ForecastSource;
import org.otparrivals.live.Insight;
import org.otparrivals.timetable.Link;
import org.otparrivals.timetable.TripRun;

/** Where the vehicles are, and the time that is being lost on each link. */
final class TrafficView {
  private static final int MOST_VEHICLES = 5000;

  /** A passage further from now says little of the link's present state. */
  private static final int WINDOW_SECONDS = 20 * 60;

  /** One vehicle's way over a link, seen or forecast. */
  private record Passage(long secondsFromNow, long lostSeconds) {}

  private TrafficView() {}

  /** An empty route id stands for all routes. */
  static ObjectNode toJson(ForecastSource source, String routeId, boolean againstUsual) {
    List<TripForecast> trips =
        source.forecast().listTrips().stream()
            .filter(trip -> NetworkView.isOn(trip.run().pattern(), routeId))
            .toList();
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("edition", NetworkView.editionOf(source.timetable()));
    ArrayNode vehicles = json.putArray("vehicles");
    int count = 0;
    for (TripForecast trip : trips) {
      TripForecast.Vehicle vehicle = trip.vehicle();
      if (vehicle != null && ++count <= MOST_VEHICLES) {
        ArrayNode position = NetworkView.position(trip.run().pattern().shape(), vehicle.meters());
        vehicles.add(TripView.heading(trip).set("position", position));
      }
    }
    ObjectNode lost = json.put("vehicleCount", count).putObject("lostSeconds");
    if (againstUsual) {
      addExcess(source, routeId, lost);
    } else {
      Map<Link, Passage> nearest = new HashMap<>();
      for (int i = 0; i < trips.size() && nearest.size() < NetworkView.MOST_LINKS; i++) {
        addPassages(trips.get(i), nearest);
      }
      nearest.forEach((link, passage) -> lost.put(link.toString(), passage.lostSeconds));
    }
    return json;
  }

  private static void addExcess(ForecastSource source, String routeId, ObjectNode lost) {
    Map<Link, Insight.LinkDelay> delays = source.insight().links();
    source.timetable().listPatterns().stream()
        .filter(pattern -> NetworkView.isOn(pattern, routeId))
        .flatMap(pattern -> IntStream.range(1, pattern.stopCount()).mapToObj(pattern::linkTo))
        .distinct()
        .limit(NetworkView.MOST_LINKS)
        .forEach(
            link -> {
              Insight.LinkDelay delay = delays.get(link);
              if (delay != null) {
                lost.put(link.toString(), Math.round(delay.excessSeconds()));
              }
            });
  }

  /** From departure to departure, since many timetables count the dwell into the link. */
  private static void addPassages(TripForecast trip, Map<Link, Passage> nearest) {
    TripRun run = trip.run();
    long[] times = trip.times();
    for (int stop = 1; stop < run.stopCount(); stop++) {
      int start = Events.departureFrom(stop - 1);
      int end = stop == run.stopCount() - 1 ? Events.arrivalAt(stop) : Events.departureFrom(stop);
      long fromNow = Math.abs(times[end] - trip.issuedAt());
      if (fromNow <= WINDOW_SECONDS && isKnown(trip, start) && isKnown(trip, end)) {
        long planned = Events.scheduled(run, end) - Events.scheduled(run, start);
        nearest.merge(
            run.pattern().linkTo(stop),
            new Passage(fromNow, times[end] - times[start] - planned),
            (one, other) -> one.secondsFromNow <= other.secondsFromNow ? one : other);
      }
    }
  }

  private static boolean isKnown(TripForecast trip, int event) {
    return event >= trip.past().length || !Double.isNaN(trip.observed(event));
  }
}
