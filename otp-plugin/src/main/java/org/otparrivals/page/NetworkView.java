package org.otparrivals.page;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashSet;
import java.util.Set;
import org.otparrivals.timetable.Link;
import org.otparrivals.timetable.Pattern;
import org.otparrivals.timetable.Shape;
import org.otparrivals.timetable.Timetable;

/** The routes, stops and links that the page's map draws. */
final class NetworkView {
  /** A browser draws this many smoothly; a larger network is shown one route at a time. */
  static final int MOST_LINKS = 20_000;

  private static final double NEAR_METERS = 5;

  private NetworkView() {}

  /** An empty route id stands for all routes. */
  static ObjectNode toJson(Timetable timetable, String routeId) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("edition", editionOf(timetable)).put("zone", timetable.zone().getId());
    ArrayNode routes = json.putArray("routes");
    timetable.listPatterns().stream()
        .map(Pattern::route)
        .distinct()
        .forEach(route -> routes.addObject().put("id", route.id()).put("name", route.name()));
    ArrayNode stops = json.putArray("stops");
    timetable.listPatterns().stream()
        .flatMap(pattern -> pattern.stops().stream())
        .distinct()
        .forEach(
            stop ->
                stops
                    .addObject()
                    .put("id", stop.id())
                    .put("name", stop.name())
                    .set("position", position(stop.latitude(), stop.longitude())));
    ArrayNode links = json.putArray("links");
    Set<Link> drawn = new HashSet<>();
    for (Pattern pattern : timetable.listPatterns()) {
      for (int stop = 1; stop < pattern.stopCount() && isOn(pattern, routeId); stop++) {
        if (drawn.add(pattern.linkTo(stop)) && drawn.size() <= MOST_LINKS) {
          addLink(links.addObject(), pattern, stop);
        }
      }
    }
    return json.put("complete", drawn.size() <= MOST_LINKS);
  }

  /** Changes when the GTFS is read again, which tells the page to fetch the network anew. */
  static int editionOf(Timetable timetable) {
    return System.identityHashCode(timetable);
  }

  static boolean isOn(Pattern pattern, String routeId) {
    return routeId.isEmpty() || pattern.route().id().equals(routeId);
  }

  static ArrayNode position(Shape shape, double meters) {
    return position(shape.latitudeAt(meters), shape.longitudeAt(meters));
  }

  private static ArrayNode position(double latitude, double longitude) {
    return JsonNodeFactory.instance
        .arrayNode()
        .add(Math.rint(latitude * 1e5) / 1e5)
        .add(Math.rint(longitude * 1e5) / 1e5);
  }

  private static void addLink(ObjectNode link, Pattern pattern, int stop) {
    link.put("id", pattern.linkTo(stop).toString())
        .put("from", pattern.stops().get(stop - 1).name())
        .put("to", pattern.stops().get(stop).name());
    Shape shape = pattern.shape();
    double start = pattern.stopMeters(stop - 1);
    double end = pattern.stopMeters(stop);
    ArrayNode points = link.putArray("points").add(position(shape, start));
    // A point almost on a stop would give the line's end a direction by chance.
    for (int point = 0;
        point < shape.pointCount() && shape.meters(point) < end - NEAR_METERS;
        point++) {
      if (shape.meters(point) > start + NEAR_METERS) {
        points.add(position(shape, shape.meters(point)));
      }
    }
    points.add(position(shape, end));
  }
}
