package org.otparrivals.benchmarks;

import static org.otparrivals.steps.StepWindow.STEPS_AHEAD;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.otparrivals.graph.Example;
import org.otparrivals.graph.Inference;
import org.otparrivals.steps.StepLayout;
import org.otparrivals.steps.StepNetwork;
import org.otparrivals.steps.StepWindow;

/** A step network's forecasts of the sum of a line's links, beside what happened. */
final class RouteForecasts {
  private static final int LOW = StepNetwork.LEVELS.indexOf(0.05);
  private static final int HIGH = StepNetwork.LEVELS.indexOf(0.95);

  private static final int WINDOWS_PER_WEEK = 7 * 96;

  record Intervals(double coverPercent, double meanWidthSeconds) {}

  /** All relative to the predicted mean, by step ahead and window. */
  private final double[][] errors;

  private final double[][] lows;
  private final double[][] highs;

  RouteForecasts(
      Inference network, StepLayout layout, List<MoviaLine.Window> windows, boolean intervals) {
    List<Example> examples =
        windows.stream().map(one -> layout.describe(one.sample().window())).toList();
    float[][] means = Example.answer(network, examples, StepNetwork.MEAN);
    float[][] quantiles =
        intervals ? Example.answer(network, examples, StepNetwork.TOTAL_QUANTILES) : new float[0][];
    errors = new double[STEPS_AHEAD][windows.size()];
    lows = new double[STEPS_AHEAD][windows.size()];
    highs = new double[STEPS_AHEAD][windows.size()];
    for (int i = 0; i < windows.size(); i++) {
      MoviaLine.Window window = windows.get(i);
      List<StepWindow.LinkPast> links = window.sample().window().links();
      for (int step = 0; step < STEPS_AHEAD; step++) {
        double excess = 0;
        for (int link = 0; link < links.size(); link++) {
          excess += means[i][link * STEPS_AHEAD + step] * links.get(link).scaleSeconds();
        }
        errors[step][i] = window.trueTotals()[step] - window.usualTotals()[step] - excess;
        if (intervals) {
          lows[step][i] = quantiles[i][step * StepNetwork.LEVELS.size() + LOW] - excess;
          highs[step][i] = quantiles[i][step * StepNetwork.LEVELS.size() + HIGH] - excess;
        }
      }
    }
  }

  static double rootMeanSquare(DoubleStream errors) {
    return Math.sqrt(errors.map(error -> error * error).average().orElseThrow());
  }

  double rmse(int step) {
    return rootMeanSquare(Arrays.stream(errors[step]));
  }

  /** The 90% intervals as the network gives them. */
  Intervals asTrained(int step) {
    return stretched(step, _ -> 1);
  }

  /** With their width times the one factor that would have covered just 90% of earlier windows. */
  Intervals calibratedOnce(int step, RouteForecasts earlier) {
    double stretch = stretchToCover(earlier.neededStretches(step));
    return stretched(step, _ -> stretch);
  }

  /**
   * With that factor taken anew for each window, from the last week of outcomes that were known
   * when it was predicted. A server, too, calibrates its intervals on its own past errors.
   */
  Intervals calibratedWeekly(int step, RouteForecasts earlier) {
    double[] needed =
        DoubleStream.concat(earlier.neededStretches(step), neededStretches(step)).toArray();
    int before = needed.length - errors[step].length;
    return stretched(
        step,
        window -> {
          int known = Math.max(1, before + window - step);
          return stretchToCover(
              Arrays.stream(needed, Math.max(0, known - WINDOWS_PER_WEEK), known));
        });
  }

  private Intervals stretched(int step, IntToDoubleFunction stretches) {
    double[] needed = neededStretches(step).toArray();
    int covered = 0;
    double widths = 0;
    for (int window = 0; window < needed.length; window++) {
      double stretch = stretches.applyAsDouble(window);
      covered += needed[window] <= stretch ? 1 : 0;
      widths += stretch * (highs[step][window] - lows[step][window]);
    }
    return new Intervals(100.0 * covered / needed.length, widths / needed.length);
  }

  private static double stretchToCover(DoubleStream needed) {
    double[] sorted = needed.sorted().toArray();
    return sorted[(int) Math.ceil(0.9 * sorted.length) - 1];
  }

  /** The factor on each interval's width with which it would just have held the outcome. */
  private DoubleStream neededStretches(int step) {
    return IntStream.range(0, errors[step].length)
        .mapToDouble(
            i ->
                Math.abs(2 * errors[step][i] - lows[step][i] - highs[step][i])
                    / (highs[step][i] - lows[step][i]));
  }
}
