package org.otparrivals.signals;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.function.Function;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.LineSegment;
import org.locationtech.jts.index.strtree.STRtree;
import org.otparrivals.timetable.Pattern;
import org.otparrivals.timetable.Shape;

/** Where the traffic signals are. It keeps places, not links, so it outlives a timetable. */
public final class TrafficSignals {
  public static final TrafficSignals NONE = new TrafficSignals(List.of());
  private static final double NEAR_METERS = 20;
  private static final double METERS_PER_DEGREE = 111_195;

  /** One signal. */
  public record Place(double latitude, double longitude) {}

  private final List<Place> places;
  private final STRtree index = new STRtree();
  private final Map<Pattern, BitSet> byPattern = Collections.synchronizedMap(new WeakHashMap<>());

  @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
  public TrafficSignals(List<Place> places) {
    this.places = List.copyOf(places);
    places.forEach(
        place ->
            index.insert(new Envelope(new Coordinate(place.longitude(), place.latitude())), place));
    index.build();
  }

  @JsonValue
  public List<Place> listPlaces() {
    return places;
  }

  /** Whether a signal stands within 20 m of the link that leads to a stop. */
  public boolean isOnLink(Pattern pattern, int stop) {
    return !places.isEmpty() && byPattern.computeIfAbsent(pattern, this::markLinks).get(stop);
  }

  private BitSet markLinks(Pattern pattern) {
    BitSet marked = new BitSet();
    Shape shape = pattern.shape();
    int point = 0;
    for (int stop = 1; stop < pattern.stopCount(); stop++) {
      double from = pattern.stopMeters(stop - 1);
      while (from < pattern.stopMeters(stop) && !marked.get(stop)) {
        while (point < shape.pointCount() && shape.meters(point) <= from) {
          point++;
        }
        double to =
            point < shape.pointCount()
                ? Math.min(shape.meters(point), pattern.stopMeters(stop))
                : pattern.stopMeters(stop);
        marked.set(stop, isNear(placeAt(shape, from), placeAt(shape, to)));
        from = to;
      }
    }
    return marked;
  }

  private static Place placeAt(Shape shape, double meters) {
    return new Place(shape.latitudeAt(meters), shape.longitudeAt(meters));
  }

  private boolean isNear(Place from, Place to) {
    double eastScale = METERS_PER_DEGREE * Math.cos(Math.toRadians(from.latitude()));
    Function<Place, Coordinate> inMeters =
        place ->
            new Coordinate(place.longitude() * eastScale, place.latitude() * METERS_PER_DEGREE);
    LineSegment segment = new LineSegment(inMeters.apply(from), inMeters.apply(to));
    Envelope around =
        new Envelope(from.longitude(), to.longitude(), from.latitude(), to.latitude());
    around.expandBy(NEAR_METERS / eastScale, NEAR_METERS / METERS_PER_DEGREE);
    List<?> candidates = index.query(around);
    return candidates.stream()
        .anyMatch(signal -> segment.distance(inMeters.apply((Place) signal)) <= NEAR_METERS);
  }
}
