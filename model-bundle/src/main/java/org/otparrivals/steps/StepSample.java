package org.otparrivals.steps;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * A window and how each of its links went on.
 *
 * @param filledStepsCount whether steps without a vehicle are learned from too, as the thesis does
 */
public record StepSample(StepWindow window, List<LinkSteps> outcome, boolean filledStepsCount) {
  private static final int MOST_SHIFTED_LINKS = 4;
  private static final double LARGEST_SHIFT_SCALES = 8;
  private static final double SPREAD_PER_SCALE = 0.5;
  private static final double FASTER_SHARE = 0.25;

  /**
   * The same with road works made up on a few links, begun some steps ago and lasting. History has
   * too few of them to teach a network that a steady excess stays while a sudden one fades.
   */
  public StepSample withRoadWorks(SplittableRandom random) {
    List<StepWindow.LinkPast> links = new ArrayList<>(window.links());
    List<LinkSteps> after = new ArrayList<>(outcome);
    int fromStep = random.nextInt(-StepWindow.STEPS_BEHIND, StepWindow.STEPS_BEHIND - 3);
    for (int left = 1 + random.nextInt(MOST_SHIFTED_LINKS); left > 0; left--) {
      int link = random.nextInt(links.size());
      double size = random.nextDouble() * random.nextDouble() * LARGEST_SHIFT_SCALES;
      double seconds =
          links.get(link).scaleSeconds() * (random.nextDouble() < FASTER_SHARE ? -size / 2 : size);
      double spread = 1 + random.nextDouble() * size * SPREAD_PER_SCALE;
      StepWindow.LinkPast past = links.get(link);
      links.set(link, past.with(past.steps().disturbed(fromStep, seconds, spread)));
      after.set(link, after.get(link).disturbed(0, seconds, spread));
    }
    return new StepSample(
        new StepWindow(links, window.secondsOfDay(), window.restDay()), after, filledStepsCount);
  }
}
