package org.otparrivals.steps;

import static org.otparrivals.steps.StepWindow.STEPS_AHEAD;
import static org.otparrivals.steps.StepWindow.STEPS_BEHIND;

import com.google.common.collect.Lists;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import org.otparrivals.links.LinkConditions;
import org.otparrivals.links.LinkRecord;
import org.otparrivals.links.QuarterHours;
import org.otparrivals.timetable.Pattern;
import org.otparrivals.timetable.Timetable;

/**
 * Reads windows from an engine's links. It looks at finished steps only, and at nothing that moves
 * in between, so a window is the same whenever in its step it is read.
 */
record StepReader(Timetable timetable, LinkConditions conditions) {
  private static final int STEPS_PER_DAY = 96;
  private static final int SERVICE_DAYS = 7;
  private static final double PRIOR_SCALE_SECONDS = 15;
  private static final double PRIOR_SCALE_STEPS = 4;
  private static final double LEAST_SCALE_SECONDS = 3;

  /** Turns a mean absolute excess into about a standard deviation. */
  private static final double TO_DEVIATION = 1.25;

  /** A pattern's links in order, cut into equal stretches of at most {@code longest}. */
  List<List<LinkRecord>> listStretches(Pattern pattern, int longest) {
    List<LinkRecord> links =
        Arrays.asList(conditions.along(pattern)).subList(1, pattern.stopCount());
    return Lists.partition(links, Math.ceilDiv(links.size(), Math.ceilDiv(links.size(), longest)));
  }

  /** What was known of a stretch when {@code step} began. */
  StepWindow window(List<LinkRecord> stretch, long step) {
    long start = step * QuarterHours.STEP_SECONDS;
    LocalDate date = timetable.dateAt(start);
    return new StepWindow(
        stretch.stream().map(link -> past(link, step)).toList(),
        (double) (start - timetable.dayStart(date)),
        conditions.dayTypes().of(date).isRestDay());
  }

  /** The steps from {@code first} on; one without a vehicle is taken to have been as usual. */
  static LinkSteps steps(LinkRecord link, long first, int count) {
    LinkSteps steps = new LinkSteps(new float[count], new boolean[count]);
    for (int i = 0; i < count; i++) {
      double excess = excessSeconds(link, first + i);
      steps.seen()[i] = !Double.isNaN(excess);
      steps.excessSeconds()[i] = steps.seen()[i] ? (float) excess : 0;
    }
    return steps;
  }

  private static StepWindow.LinkPast past(LinkRecord link, long step) {
    double sum = PRIOR_SCALE_SECONDS * PRIOR_SCALE_STEPS;
    double count = PRIOR_SCALE_STEPS;
    for (long earlier = step - STEPS_PER_DAY - STEPS_BEHIND; earlier < step; earlier++) {
      double excess = excessSeconds(link, earlier);
      if (!Double.isNaN(excess)) {
        sum += Math.abs(excess);
        count++;
      }
    }
    float[] shares = new float[STEPS_AHEAD + 1];
    for (int i = 0; i < shares.length; i++) {
      shares[i] = serviceShare(link.quarterHours(), step - 1 + i);
    }
    // A missing step is filled with the usual time, so how that time rises tells nothing here.
    return new StepWindow.LinkPast(
        Math.max(LEAST_SCALE_SECONDS, TO_DEVIATION * sum / count),
        steps(link, step - STEPS_BEHIND, STEPS_BEHIND),
        new float[STEPS_AHEAD],
        shares);
  }

  /** Of the last week's days that had a vehicle within an hour, the share with one in this step. */
  private static float serviceShare(QuarterHours link, long step) {
    int served = 0;
    int running = 0;
    for (int days = 1; days <= SERVICE_DAYS; days++) {
      long then = step - (long) days * STEPS_PER_DAY;
      served += Double.isNaN(link.meanSeconds(then)) ? 0 : 1;
      running += link.findStepNear((double) then * QuarterHours.STEP_SECONDS) < 0 ? 0 : 1;
    }
    return running == 0 ? 0 : served / (float) running;
  }

  private static double excessSeconds(LinkRecord link, long step) {
    return link.quarterHours().meanSeconds(step) - link.usualQuarterHours().meanSeconds(step);
  }
}
