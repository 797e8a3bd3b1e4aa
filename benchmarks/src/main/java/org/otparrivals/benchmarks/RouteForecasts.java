package org.otparrivals.benchmarks;

import static org.otparrivals.steps.StepWindow.STEPS_AHEAD;

import java.util.Arrays;
import java.util.List;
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

  /** Of the 90% intervals, as the network gives them. */
  double coverPercent(int step) {
    return 100.0
        * IntStream.range(0, errors[step].length)
            .filter(i -> lows[step][i] <= errors[step][i] && errors[step][i] <= highs[step][i])
            .count()
        / errors[step].length;
  }

  double meanWidthSeconds(int step) {
    return (Arrays.stream(highs[step]).sum() - Arrays.stream(lows[step]).sum())
        / errors[step].length;
  }
}
