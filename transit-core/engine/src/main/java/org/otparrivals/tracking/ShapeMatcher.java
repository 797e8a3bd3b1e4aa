package org.otparrivals.tracking;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.otparrivals.observation.PositionReport;
import org.otparrivals.timetable.Pattern;
import org.otparrivals.timetable.Shape;
import org.otparrivals.timetable.TripRun;

/** Decides where on its shape a position puts a vehicle. */
final class ShapeMatcher {
  static final double GPS_SLACK_METERS = 100;

  private static final double TOP_SPEED = 40;
  private static final double TOP_RAIL_SPEED = 100;
  private static final double LEAST_METERS_FOR_HEADING = 30;

  /** Streets bend away from the straight line between two stops. */
  private static final double UNSURVEYED_TOLERANCE = 3;

  // Candidates compete in metres from the shape; these turn the other evidence into metres.
  private static final double WRONG_WAY_METERS = 60;
  private static final double METERS_PER_SECOND_OFF_PACE = 0.1;

  /** A place on the shape and how unlikely it is. */
  record Match(double meters, double offsetMeters, boolean wrongWay, double cost) {}

  private final double offRouteMeters;

  ShapeMatcher(double offRouteMeters) {
    this.offRouteMeters = offRouteMeters;
  }

  /** The furthest that a vehicle can seem to move in some time. */
  static double reachMeters(Pattern pattern, double seconds) {
    return GPS_SLACK_METERS + (pattern.route().isRailway() ? TOP_RAIL_SPEED : TOP_SPEED) * seconds;
  }

  static double metersBetween(PositionReport one, PositionReport other) {
    return step(one, other).lengthMeters();
  }

  /** Without a heading, the two directions of a street are told apart by the way it came. */
  static PositionReport withHeading(PositionReport report, @Nullable PositionReport before) {
    if (before == null || !Double.isNaN(report.headingDegrees())) {
      return report;
    }
    Shape step = step(before, report);
    if (step.lengthMeters() < LEAST_METERS_FOR_HEADING) {
      return report;
    }
    double heading =
        step.listPasses(
                report.latitude(), report.longitude(), 0, step.lengthMeters(), Double.MAX_VALUE)
            .getFirst()
            .headingDegrees();
    return new PositionReport(
        report.time(),
        report.trip(),
        report.vehicleId(),
        report.latitude(),
        report.longitude(),
        heading);
  }

  /** The best place that a vehicle under way can have reached since a time. */
  @Nullable Match follow(TripState state, PositionReport report, double since) {
    TripRun run = state.run();
    return best(
        run,
        report,
        state.meters() - GPS_SLACK_METERS,
        state.meters() + reachMeters(run.pattern(), report.time() - since),
        run.scheduledAt(state.meters()) + report.time() - state.placedAt());
  }

  /** The best place within reach of a fix, either way, for a vehicle that is due at a time. */
  @Nullable Match findAround(
      TripRun run, PositionReport report, double meters, double reach, double due) {
    return best(run, report, meters - reach, meters + reach, due);
  }

  /** The best place anywhere, judged by the timetable. */
  @Nullable Match locate(TripRun run, PositionReport report) {
    return best(run, report, 0, run.pattern().shape().lengthMeters(), report.time());
  }

  /** Each place between two marks where a pattern passes near enough to a position. */
  List<Shape.Snap> listPasses(Pattern pattern, PositionReport report, double from, double to) {
    boolean surveyed =
        pattern.isSurveyedAt(0) && pattern.isSurveyedAt(pattern.shape().lengthMeters());
    double within = offRouteMeters * (surveyed ? 1 : UNSURVEYED_TOLERANCE);
    List<Shape.Snap> passes =
        pattern.shape().listPasses(report.latitude(), report.longitude(), from, to, within);
    return surveyed || !pattern.hasSurveyedShape()
        ? passes
        : passes.stream()
            .filter(
                pass ->
                    pass.offsetMeters() <= offRouteMeters || !pattern.isSurveyedAt(pass.meters()))
            .toList();
  }

  private @Nullable Match best(
      TripRun run, PositionReport report, double from, double to, double due) {
    Match best = null;
    for (Shape.Snap pass : listPasses(run.pattern(), report, from, to)) {
      boolean wrongWay =
          Math.cos(Math.toRadians(pass.headingDegrees() - report.headingDegrees())) < -0.5;
      double cost =
          pass.offsetMeters()
              + (wrongWay ? WRONG_WAY_METERS : 0)
              + METERS_PER_SECOND_OFF_PACE * Math.abs(run.scheduledAt(pass.meters()) - due);
      if (best == null || cost < best.cost()) {
        best = new Match(pass.meters(), pass.offsetMeters(), wrongWay, cost);
      }
    }
    return best;
  }

  private static Shape step(PositionReport from, PositionReport to) {
    return new Shape(
        new double[] {from.latitude(), to.latitude()},
        new double[] {from.longitude(), to.longitude()});
  }
}
