package org.otparrivals.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.otparrivals.timetable.Pattern;
import org.otparrivals.timetable.Route;
import org.otparrivals.timetable.Shape;
import org.otparrivals.timetable.Stop;

/**
 * Lays routes on square districts of streets. Odd route numbers run west to east and even ones
 * south to north, and stop {@code s2-5} is the corner of row 2 and column 5.
 */
final class StreetGrid {
  static final double METERS_PER_DEGREE = 111_195;

  // Open sea, so that nobody takes the city for a real one.
  private static final double ORIGIN_LATITUDE = 55;
  private static final double ORIGIN_LONGITUDE = 5;
  private static final double BLOCK_METERS = 400;
  private static final double BEND_METERS = 25;
  private static final int BUS = 3;
  private static final List<String> STREETS =
      List.of(
          "Alder", "Birch", "Cedar", "Dock", "Elm", "Ferry", "Garden", "Harbour", "Ivy", "Juniper",
          "Kiln", "Linden", "Mill", "Nettle", "Oak", "Park", "Quay", "Rowan", "School", "Tower");

  /** A route's two directions. */
  record Line(Pattern outbound, Pattern inbound) {}

  private final CityPlan.Size size;
  private final KeyedRandom bends;
  private final int routesPerDistrict;
  private final int districtsPerRow;

  StreetGrid(CityPlan plan) {
    size = plan.size();
    bends = new KeyedRandom(plan.seed()).about("bends");
    routesPerDistrict = Math.min(size.routes(), (size.stopsPerRoute() - 1) / 2 * 2);
    districtsPerRow = (int) Math.ceil(Math.sqrt(Math.ceilDiv(size.routes(), routesPerDistrict)));
  }

  Line line(int index) {
    int count = size.stopsPerRoute();
    int district = index / routesPerDistrict;
    int inDistrict = index % routesPerDistrict;
    boolean eastward = inDistrict % 2 == 0;
    int parallel = (routesPerDistrict + (eastward ? 1 : 0)) / 2;
    int street = (inDistrict / 2 + 1) * count / (parallel + 1);
    int firstRow = district / districtsPerRow * count;
    int firstColumn = district % districtsPerRow * count;
    List<Stop> stops =
        IntStream.range(0, count)
            .mapToObj(
                i ->
                    eastward
                        ? stop(firstRow + street, firstColumn + i, 0)
                        : stop(firstRow + i, firstColumn + street, size.walkMeters()))
            .toList();
    Route route = new Route("r" + (index + 1), Integer.toString(index + 1), BUS);
    List<Stop> path = bend(stops, eastward, bends.about(index).random());
    return new Line(
        new Pattern(route, stops, Shape.through(path)),
        new Pattern(route, stops.reversed(), Shape.through(path.reversed())));
  }

  private static Stop stop(int row, int column, int eastMeters) {
    String street =
        STREETS.get(row % STREETS.size())
            + (row < STREETS.size() ? "" : " " + row / STREETS.size());
    return new Stop(
        "s" + row + "-" + column + (eastMeters == 0 ? "" : "e"),
        street + " Street / Avenue " + (column + 1) + (eastMeters == 0 ? "" : " East"),
        north(ORIGIN_LATITUDE, row * BLOCK_METERS),
        east(ORIGIN_LONGITUDE, column * BLOCK_METERS + eastMeters));
  }

  /** The stops, with a point to one side between each two. */
  private static List<Stop> bend(List<Stop> stops, boolean eastward, SplittableRandom random) {
    List<Stop> path = new ArrayList<>(List.of(stops.getFirst()));
    for (Stop next : stops.subList(1, stops.size())) {
      Stop last = path.getLast();
      double aside = random.nextDouble(-BEND_METERS, BEND_METERS);
      path.add(
          new Stop(
              "",
              "",
              north((last.latitude() + next.latitude()) / 2, eastward ? aside : 0),
              east((last.longitude() + next.longitude()) / 2, eastward ? 0 : aside)));
      path.add(next);
    }
    return path;
  }

  static double north(double latitude, double meters) {
    return round(latitude + meters / METERS_PER_DEGREE);
  }

  static double east(double longitude, double meters) {
    return round(
        longitude + meters / (METERS_PER_DEGREE * Math.cos(Math.toRadians(ORIGIN_LATITUDE))));
  }

  private static double round(double degrees) {
    return Math.rint(degrees * 1e6) / 1e6;
  }
}
