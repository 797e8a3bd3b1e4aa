package org.otparrivals.page;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.otparrivals.forecast.Events;
import org.otparrivals.forecast.TripForecast;
import org.otparrivals.live.ForecastSource;
import org.otparrivals.live.Insight;
import org.otparrivals.timetable.Link;
import org.otparrivals.timetable.Pattern;
import org.otparrivals.timetable.Shape;
import org.otparrivals.timetable.TripRun;

/** Where the vehicles are, and the time that they were seen to lose on each link. */
final class TrafficView {
  private static final int MOST_VEHICLES = 10_000;

  /** An older passage says little of the link's present state. */
  private static final int WINDOW_SECONDS = 45 * 60;

  /** A vehicle's direction is that of its shape over this distance behind it and ahead. */
  private static final double HEADING_METERS = 25;

  /** One vehicle's way over a link. */
  private record Passage(double leftAt, double lostSeconds) {}

  private TrafficView() {}

  /** An empty route id stands for all routes. */
  static ObjectNode toJson(ForecastSource source, String routeId, boolean againstUsual) {
    List<TripForecast> trips =
        source.forecast().listTrips().stream()
            .filter(trip -> NetworkView.isOn(trip.run().pattern(), routeId))
            .toList();
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("edition", NetworkView.editionOf(source.timetable()));
    List<TripForecast> latestFirst =
        trips.stream()
            .filter(trip -> trip.vehicle() != null)
            .sorted(Comparator.comparingDouble(TripView::delaySeconds).reversed())
            .toList();
    ArrayNode vehicles = json.put("vehicleCount", latestFirst.size()).putArray("vehicles");
    latestFirst.stream()
        .limit(MOST_VEHICLES)
        .map(TrafficView::describeVehicle)
        .forEach(vehicles::add);
    ObjectNode lost = json.putObject("lostSeconds");
    (againstUsual ? measureAgainstUsual(source, routeId) : measureAgainstTimetable(source, trips))
        .forEach((link, seconds) -> lost.put(link.toString(), Math.round(seconds)));
    return json;
  }

  private static ObjectNode describeVehicle(TripForecast trip) {
    Shape shape = trip.run().pattern().shape();
    double meters = Objects.requireNonNull(trip.vehicle()).meters();
    double from = meters - HEADING_METERS;
    double to = meters + HEADING_METERS;
    double north = shape.latitudeAt(to) - shape.latitudeAt(from);
    double east =
        (shape.longitudeAt(to) - shape.longitudeAt(from))
            * Math.cos(Math.toRadians(shape.latitudeAt(meters)));
    return TripView.heading(trip)
        .put("bearing", Math.floorMod(Math.round(Math.toDegrees(Math.atan2(east, north))), 360))
        .set("position", NetworkView.position(shape, meters));
  }

  private static Map<Link, Double> measureAgainstUsual(ForecastSource source, String routeId) {
    Map<Link, Insight.LinkDelay> seen = source.insight().links();
    Map<Link, Double> lost = new HashMap<>();
    for (Pattern pattern : source.timetable().listPatterns()) {
      for (int stop = 1; stop < pattern.stopCount() && NetworkView.isOn(pattern, routeId); stop++) {
        Insight.LinkDelay delay = seen.get(pattern.linkTo(stop));
        if (delay != null) {
          lost.put(pattern.linkTo(stop), delay.excessSeconds());
        }
      }
    }
    return lost;
  }

  /**
   * The time lost on a link by the last trip under way that has passed it. It is measured from
   * departure to departure, since many timetables count the dwell into the link. If all trips that
   * passed have finished, the link's recent times are compared with the schedule of a trip still to
   * come.
   */
  private static Map<Link, Double> measureAgainstTimetable(
      ForecastSource source, List<TripForecast> trips) {
    Map<Link, Insight.LinkDelay> seen = source.insight().links();
    Map<Link, Double> lost = new HashMap<>();
    Map<Link, Passage> latest = new HashMap<>();
    for (TripForecast trip : trips) {
      TripRun run = trip.run();
      for (int stop = 1; stop < run.stopCount(); stop++) {
        Link link = run.pattern().linkTo(stop);
        long planned = run.scheduledDeparture(stop) - run.scheduledDeparture(stop - 1);
        double left = observedLeaving(trip, stop);
        double took = left - observedLeaving(trip, stop - 1);
        if (!Double.isNaN(took) && trip.issuedAt() - left <= WINDOW_SECONDS) {
          latest.merge(
              link,
              new Passage(left, took - planned),
              (one, other) -> one.leftAt >= other.leftAt ? one : other);
        } else if (seen.containsKey(link)) {
          lost.putIfAbsent(link, seen.get(link).seconds() - planned);
        }
      }
    }
    latest.forEach((link, passage) -> lost.put(link, passage.lostSeconds));
    return lost;
  }

  private static double observedLeaving(TripForecast trip, int stop) {
    return trip.observed(Events.departureFrom(stop));
  }
}
