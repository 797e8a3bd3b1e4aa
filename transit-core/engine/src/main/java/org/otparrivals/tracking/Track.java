package org.otparrivals.tracking;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.otparrivals.observation.PositionReport;
import org.otparrivals.timetable.Pattern;
import org.otparrivals.timetable.Shape;

/**
 * A vehicle's positions since it last made progress on a run, and the patterns that they follow.
 */
final class Track {
  private static final double STEP_METERS = 40;
  private static final int MOST_POSITIONS = 400;

  /** A vehicle that crosses a street gains next to nothing along it. */
  private static final double LEAST_SHARE_ALONG = 0.4;

  /**
   * A stretch of a pattern that the vehicle has driven, up to its last step.
   *
   * @param since the time of the position at its start
   * @param missed whether the last step was elsewhere, which one GPS jump may explain
   */
  record Fit(
      Pattern pattern,
      long since,
      double fromMeters,
      long time,
      double meters,
      int steps,
      boolean missed) {
    double lengthMeters() {
      return meters - fromMeters;
    }
  }

  private final Deque<PositionReport> positions = new ArrayDeque<>(4);
  private List<Fit> fits = List.of();
  private @Nullable PositionReport lastStep;
  private double drivenMeters;

  /** The positions from a time on. */
  List<PositionReport> listSince(long time) {
    return positions.stream().filter(report -> report.time() >= time).toList();
  }

  List<Fit> listFits() {
    return fits;
  }

  double drivenMeters() {
    return drivenMeters;
  }

  long lastTime() {
    return positions.isEmpty() ? Long.MIN_VALUE / 2 : positions.getLast().time();
  }

  /**
   * Whether the vehicle is on the move or was so lately, which makes its positions worth keeping.
   */
  boolean isMoving() {
    return drivenMeters > 0
        && lastStep != null
        && lastTime() - lastStep.time() <= PositionFollower.SLOW_GAP_SECONDS;
  }

  void restartAt(PositionReport report) {
    positions.clear();
    positions.add(report);
    fits = List.of();
    lastStep = report;
    drivenMeters = 0;
  }

  /** Takes a position that no run explains, and returns whether the vehicle has moved. */
  boolean add(
      PositionReport report,
      ShapeMatcher matcher,
      Function<PositionReport, Collection<Pattern>> patternsNear) {
    PositionReport from = lastStep;
    if (from == null || report.time() - lastTime() > PositionFollower.SLOW_GAP_SECONDS) {
      restartAt(report);
      return false;
    }
    PositionReport before = positions.getLast();
    double step = ShapeMatcher.metersBetween(from, report);
    if (positions.size() >= MOST_POSITIONS || (fits.isEmpty() && positions.size() > 1)) {
      positions.removeFirst();
    }
    positions.add(report);
    if (step < STEP_METERS) {
      return false;
    }
    lastStep = report;
    drivenMeters += step;
    List<Fit> next = new ArrayList<>();
    for (Pattern pattern : patternsNear.apply(report)) {
      for (Shape.Snap pass :
          matcher.listPasses(pattern, report, 0, pattern.shape().lengthMeters())) {
        Fit fit = extend(pattern, pass.meters(), report.time(), step);
        fit = fit != null ? fit : begin(pattern, pass.meters(), before, report, matcher);
        if (fit != null) {
          next.add(fit);
        }
      }
    }
    for (Fit fit : fits) {
      if (!fit.missed()
          && next.stream()
              .noneMatch(
                  other -> other.pattern().equals(fit.pattern()) && other.since() == fit.since())) {
        next.add(
            new Fit(
                fit.pattern(),
                fit.since(),
                fit.fromMeters(),
                fit.time(),
                fit.meters(),
                fit.steps(),
                true));
      }
    }
    fits = next;
    return true;
  }

  private @Nullable Fit extend(Pattern pattern, double meters, long time, double step) {
    Fit longest = null;
    for (Fit fit : fits) {
      double gained = meters - fit.meters();
      if (fit.pattern().equals(pattern)
          && gained >= (fit.missed() ? STEP_METERS : LEAST_SHARE_ALONG * step)
          && gained <= mostAlong(pattern, step, time - fit.time()) * (fit.missed() ? 2 : 1)
          && (longest == null || fit.since() < longest.since())) {
        longest = fit;
      }
    }
    return longest == null
        ? null
        : new Fit(
            pattern,
            longest.since(),
            longest.fromMeters(),
            time,
            meters,
            longest.steps() + 1,
            false);
  }

  private static @Nullable Fit begin(
      Pattern pattern,
      double meters,
      PositionReport before,
      PositionReport report,
      ShapeMatcher matcher) {
    double step = ShapeMatcher.metersBetween(before, report);
    double from = meters - mostAlong(pattern, step, report.time() - before.time());
    for (Shape.Snap pass : matcher.listPasses(pattern, before, from, meters).reversed()) {
      if (meters - pass.meters() >= LEAST_SHARE_ALONG * step) {
        return new Fit(pattern, before.time(), pass.meters(), report.time(), meters, 1, false);
      }
    }
    return null;
  }

  /** Streets wind, but a pattern that goes far round between two close positions was not driven. */
  private static double mostAlong(Pattern pattern, double step, long seconds) {
    return Math.min(
        ShapeMatcher.reachMeters(pattern, (double) seconds),
        3 * step + 2 * ShapeMatcher.GPS_SLACK_METERS);
  }
}
