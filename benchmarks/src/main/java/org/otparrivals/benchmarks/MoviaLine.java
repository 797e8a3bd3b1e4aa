package org.otparrivals.benchmarks;

import static org.otparrivals.steps.StepWindow.STEPS_AHEAD;
import static org.otparrivals.steps.StepWindow.STEPS_BEHIND;

import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.otparrivals.day.DayType;
import org.otparrivals.input.BadInputException;
import org.otparrivals.links.QuarterHours;
import org.otparrivals.steps.LinkSteps;
import org.otparrivals.steps.StepSample;
import org.otparrivals.steps.StepWindow;

/**
 * A line of the thesis's data as windows for the step networks. Live, a link's usual time and its
 * service come from the engine's averages; here they come from the training split.
 *
 * <p>All seconds count from the published mean, which cancels out of every error.
 */
final class MoviaLine {
  private static final int STEPS_PER_DAY = 96;

  /** How many days of its class (workday, Saturday, Sunday) a weekday's own mean is shrunk by. */
  private static final double CLASS_PRIOR_DAYS = 30;

  private static final double MEAN_PRIOR_DAYS = 3;

  /** A window with the true and the usual sum of the links at each step ahead. */
  @SuppressWarnings("ArrayRecordComponent")
  record Window(StepSample sample, double[] usualTotals, double[] trueTotals) {}

  /** Sums over the training split, by step of the week and link. */
  private final double[][] sums;

  private final double[][] fresh;
  private final int[] counts = new int[7 * STEPS_PER_DAY];
  private final double[][] deviations = new double[7 * STEPS_PER_DAY][];
  private final StepTable training;

  /** The published deviations are the training split's by weekday and time, repeated each week. */
  MoviaLine(StepTable training, StepTable publishedDeviations) {
    this.training = training;
    for (int row = 0; row < publishedDeviations.rowCount(); row++) {
      deviations[slot(publishedDeviations, row)] = publishedDeviations.values()[row];
    }
    if (Arrays.asList(deviations).contains(null)) {
      throw new BadInputException("test_std must cover a whole week");
    }
    sums = new double[counts.length][training.linkCount()];
    fresh = new double[counts.length][training.linkCount()];
    for (int row = 0; row < training.rowCount(); row++) {
      int slot = slot(training, row);
      counts[slot]++;
      for (int link = 0; link < training.linkCount(); link++) {
        sums[slot][link] += seconds(training, row, link);
        fresh[slot][link] += isFresh(training, row, link) ? 1 : 0;
      }
    }
  }

  /** Rolls a normalised split into windows, the first target at row 32, as the thesis does. */
  List<Window> listWindows(StepTable split) {
    float[][] usual = new float[split.linkCount()][split.rowCount()];
    float[][] service = new float[split.linkCount()][split.rowCount()];
    for (int link = 0; link < split.linkCount(); link++) {
      for (int row = 0; row < split.rowCount(); row++) {
        // A training row is left out of its own means, as the rows of the other splits are.
        boolean own = split.equals(training);
        int slot = slot(split, row);
        usual[link][row] = mean(sums, slot, link, own, seconds(split, row, link), MEAN_PRIOR_DAYS);
        service[link][row] = mean(fresh, slot, link, own, isFresh(split, row, link) ? 1 : 0, 0.01);
      }
    }
    return IntStream.range(STEPS_BEHIND, split.rowCount() - STEPS_AHEAD)
        .mapToObj(row -> window(split, row, usual, service))
        .toList();
  }

  private Window window(StepTable split, int row, float[][] usual, float[][] service) {
    List<StepWindow.LinkPast> links = new ArrayList<>();
    List<LinkSteps> outcome = new ArrayList<>();
    double[] usualTotals = new double[STEPS_AHEAD];
    double[] trueTotals = new double[STEPS_AHEAD];
    for (int link = 0; link < split.linkCount(); link++) {
      float[] rises = new float[STEPS_AHEAD];
      for (int step = 0; step < STEPS_AHEAD; step++) {
        rises[step] = usual[link][row + step] - usual[link][row - 1];
        usualTotals[step] += usual[link][row + step];
        trueTotals[step] += seconds(split, row + step, link);
      }
      links.add(
          new StepWindow.LinkPast(
              Math.max(1, deviation(split, row + 1, link)),
              steps(split, link, usual[link], row - STEPS_BEHIND, STEPS_BEHIND),
              rises,
              Arrays.copyOfRange(service[link], row - 1, row + STEPS_AHEAD)));
      outcome.add(steps(split, link, usual[link], row, STEPS_AHEAD));
    }
    LocalDateTime start = split.times().get(row);
    StepWindow window =
        new StepWindow(
            links,
            start.toLocalTime().toSecondOfDay(),
            DayType.normal(start.getDayOfWeek()).isWeekend());
    return new Window(new StepSample(window, outcome, true), usualTotals, trueTotals);
  }

  private LinkSteps steps(StepTable split, int link, float[] usual, int first, int count) {
    LinkSteps steps = new LinkSteps(new float[count], new boolean[count]);
    for (int i = 0; i < count; i++) {
      steps.excessSeconds()[i] = (float) (seconds(split, first + i, link) - usual[first + i]);
      steps.seen()[i] = split.at(first + i, link) != 0;
    }
    return steps;
  }

  /** The mean of a step of the week, shrunk to that of its class of days and that towards 0. */
  private float mean(
      double[][] table, int slot, int link, boolean leaveOut, double value, double priorDays) {
    double sum = table[slot][link] - (leaveOut ? value : 0);
    int count = counts[slot] - (leaveOut ? 1 : 0);
    double classSum = sum;
    int classCount = count;
    boolean workday = slot < 5 * STEPS_PER_DAY;
    for (int other = slot % STEPS_PER_DAY;
        workday && other < 5 * STEPS_PER_DAY;
        other += STEPS_PER_DAY) {
      classSum += other == slot ? 0 : table[other][link];
      classCount += other == slot ? 0 : counts[other];
    }
    double classMean = classSum / (classCount + priorDays);
    return (float)
        (workday ? (sum + CLASS_PRIOR_DAYS * classMean) / (count + CLASS_PRIOR_DAYS) : classMean);
  }

  private double seconds(StepTable split, int row, int link) {
    return split.at(row, link) * deviation(split, row, link);
  }

  private double deviation(StepTable split, int row, int link) {
    double deviation = deviations[slot(split, row)][link];
    return Double.isNaN(deviation) ? 0 : deviation;
  }

  /** The data fills a step without a vehicle with the step before, or else with the mean. */
  private static boolean isFresh(StepTable split, int row, int link) {
    return split.at(row, link) != 0 && (row == 0 || split.at(row, link) != split.at(row - 1, link));
  }

  private static int slot(StepTable table, int row) {
    LocalDateTime time = table.times().get(row);
    return time.getDayOfWeek().ordinal() * STEPS_PER_DAY
        + time.toLocalTime().toSecondOfDay() / QuarterHours.STEP_SECONDS;
  }
}
