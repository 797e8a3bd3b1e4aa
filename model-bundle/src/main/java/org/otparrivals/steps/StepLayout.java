package org.otparrivals.steps;

import static org.otparrivals.steps.StepWindow.STEPS_AHEAD;
import static org.otparrivals.steps.StepWindow.STEPS_BEHIND;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.otparrivals.graph.Example;
import org.otparrivals.hours.Medians;
import org.otparrivals.links.QuarterHours;

/**
 * Turns windows into the inputs of a step network. Every array has the link as its first axis, so a
 * short stretch is padded at its end. Excesses are in units of their link's scale.
 */
public record StepLayout(int links, int unrolledSteps) {
  /** [links, unrolled steps, 3]: the excess, whether seen, and the whole stretch's excess. */
  static final String PAST = "past";

  static final int PAST_CHANNELS = 3;

  /** [links, 3, 17]: time, service and recent excesses, bounded. */
  static final String AHEAD = "ahead";

  /** [links, 3, 8]: excesses that the answer may repeat, unbounded. */
  static final String SHORTCUTS = "shortcuts";

  static final int SHORTCUT_CHANNELS = 8;
  static final int AHEAD_CHANNELS = 9 + SHORTCUT_CHANNELS;

  /** [links, 1] in seconds; 0 marks padding. */
  static final String SCALE = "scale";

  /** [links, 3] each. */
  static final String TARGET = "target";

  static final String WEIGHT = "weight";

  /** Excesses are clipped, so that one breakdown does not outweigh a day of ordinary steps. */
  private static final double LARGEST_EXCESS = 25;

  private static final double QUICK_HALF_LIFE_STEPS = 2;
  private static final double SLOW_HALF_LIFE_STEPS = 10;
  private static final double PRIOR_STEPS = 1;
  private static final double TYPICAL_SCALE_SECONDS = 20;

  public Example describe(StepWindow window) {
    List<StepWindow.LinkPast> all = window.links();
    double[] stretch = new double[STEPS_BEHIND];
    double scales = all.stream().mapToDouble(StepWindow.LinkPast::scaleSeconds).sum();
    Arrays.setAll(
        stretch,
        step ->
            all.stream().mapToDouble(link -> excess(link, step) * link.scaleSeconds()).sum()
                / scales);
    FloatBuffer past = FloatBuffer.allocate(all.size() * unrolledSteps * PAST_CHANNELS);
    FloatBuffer ahead = FloatBuffer.allocate(all.size() * STEPS_AHEAD * AHEAD_CHANNELS);
    FloatBuffer shortcuts = FloatBuffer.allocate(all.size() * STEPS_AHEAD * SHORTCUT_CHANNELS);
    FloatBuffer scale = FloatBuffer.allocate(all.size());
    for (StepWindow.LinkPast link : all) {
      scale.put((float) link.scaleSeconds());
      for (int step = STEPS_BEHIND - unrolledSteps; step < STEPS_BEHIND; step++) {
        put(
            past,
            squash(excess(link, step)),
            link.steps().seen()[step] ? 1 : 0,
            squash(2 * stretch[step]));
      }
      double[] recent = summarise(link, stretch);
      double unrest = unrest(link);
      for (int step = 0; step < STEPS_AHEAD; step++) {
        recent[0] = link.usualRiseSeconds()[step] / link.scaleSeconds();
        double angle =
            2 * Math.PI * (window.secondsOfDay() + step * QuarterHours.STEP_SECONDS) / 86_400;
        put(shortcuts, recent);
        put(ahead, Math.sin(angle), Math.cos(angle), window.restDay() ? 1 : 0, step - 1, unrest);
        put(ahead, link.serviceShares()[step], link.serviceShares()[step + 1]);
        put(ahead, Math.min(1, 10 * link.serviceShares()[step + 1]));
        put(ahead, Math.log(link.scaleSeconds() / TYPICAL_SCALE_SECONDS));
        put(ahead, Arrays.stream(recent).map(StepLayout::squash).toArray());
      }
    }
    return new Example(
        Map.of(
            PAST,
            past.array(),
            AHEAD,
            ahead.array(),
            SHORTCUTS,
            shortcuts.array(),
            SCALE,
            scale.array()));
  }

  /** The inputs with the targets. */
  public Example describe(StepSample sample) {
    int count = sample.outcome().size();
    FloatBuffer targets = FloatBuffer.allocate(count * STEPS_AHEAD);
    FloatBuffer weights = FloatBuffer.allocate(count * STEPS_AHEAD);
    for (int link = 0; link < count; link++) {
      LinkSteps outcome = sample.outcome().get(link);
      double scale = sample.window().links().get(link).scaleSeconds();
      for (int step = 0; step < STEPS_AHEAD; step++) {
        put(targets, bounded(outcome.excessSeconds()[step] / scale));
        put(weights, outcome.seen()[step] || sample.filledStepsCount() ? 1 : 0);
      }
    }
    return describe(sample.window()).with(Map.of(TARGET, targets.array(), WEIGHT, weights.array()));
  }

  /** The first place is left for the rise of the usual time, which differs by step. */
  private static double[] summarise(StepWindow.LinkPast link, double[] stretch) {
    IntToDoubleFunction own = step -> excess(link, step);
    boolean[] seen = link.steps().seen();
    boolean[] always = new boolean[STEPS_BEHIND];
    Arrays.fill(always, true);
    double median =
        Medians.of(IntStream.range(0, STEPS_BEHIND).filter(step -> seen[step]).mapToDouble(own));
    return new double[] {
      0,
      own.applyAsDouble(STEPS_BEHIND - 1),
      own.applyAsDouble(STEPS_BEHIND - 2),
      fadingMean(own, seen, QUICK_HALF_LIFE_STEPS),
      fadingMean(own, seen, SLOW_HALF_LIFE_STEPS),
      Double.isNaN(median) ? 0 : median,
      fadingMean(step -> stretch[step], always, QUICK_HALF_LIFE_STEPS),
      fadingMean(step -> stretch[step], always, SLOW_HALF_LIFE_STEPS)
    };
  }

  /** How far the link has lately been from its usual time, either way. */
  private static double unrest(StepWindow.LinkPast link) {
    return squash(
        fadingMean(
            step -> Math.abs(excess(link, step)), link.steps().seen(), SLOW_HALF_LIFE_STEPS));
  }

  /**
   * Older steps fade only when a newer step had a vehicle, so a night without service does not
   * erase the evening.
   */
  private static double fadingMean(IntToDoubleFunction values, boolean[] seen, double halfLife) {
    double kept = Math.pow(0.5, 1 / halfLife);
    double sum = 0;
    double weight = 0;
    for (int step = 0; step < STEPS_BEHIND; step++) {
      if (seen[step]) {
        sum = sum * kept + values.applyAsDouble(step);
        weight = weight * kept + 1;
      }
    }
    return sum / (weight + PRIOR_STEPS);
  }

  private static double excess(StepWindow.LinkPast link, int step) {
    return bounded(link.steps().excessSeconds()[step] / link.scaleSeconds());
  }

  private static double bounded(double excess) {
    return Math.clamp(excess, -LARGEST_EXCESS, LARGEST_EXCESS);
  }

  private static double squash(double value) {
    return value / Math.sqrt(1 + Math.abs(value));
  }

  private static void put(FloatBuffer buffer, double... values) {
    for (double value : values) {
      buffer.put((float) value);
    }
  }
}
