package org.otparrivals.tracking;

import org.jspecify.annotations.Nullable;
import org.otparrivals.observation.PositionReport;
import org.otparrivals.timetable.Pattern;
import org.otparrivals.timetable.Shape;
import org.otparrivals.timetable.TripRun;

/** Decides where on its shape a position puts a vehicle. */
final class ShapeMatcher {
  private static final double TOP_SPEED = 40;
  private static final double TOP_RAIL_SPEED = 100;
  private static final double GPS_SLACK_METERS = 100;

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

  /** The best place that the vehicle can have reached since it was last placed. */
  @Nullable Match follow(TripState state, PositionReport report) {
    TripRun run = state.run();
    double elapsed = report.time() - state.placedAt();
    int type = run.pattern().route().type();
    double speed = type == 2 || (type >= 100 && type < 200) ? TOP_RAIL_SPEED : TOP_SPEED;
    double due = run.scheduledAt(state.meters()) + elapsed;
    return best(
        run,
        report,
        state.meters() - GPS_SLACK_METERS,
        state.meters() + GPS_SLACK_METERS + speed * elapsed,
        state.hasStarted() ? due : Math.min(due, report.time()));
  }

  /** The best place anywhere, judged by the timetable. */
  @Nullable Match locate(TripRun run, PositionReport report) {
    return best(run, report, 0, run.pattern().shape().lengthMeters(), report.time());
  }

  private @Nullable Match best(
      TripRun run, PositionReport report, double from, double to, double due) {
    Pattern pattern = run.pattern();
    double within = offRouteMeters * (pattern.hasSurveyedShape() ? 1 : UNSURVEYED_TOLERANCE);
    Match best = null;
    for (Shape.Snap pass :
        pattern.shape().listPasses(report.latitude(), report.longitude(), from, to, within)) {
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
}
