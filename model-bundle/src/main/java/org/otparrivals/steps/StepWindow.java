package org.otparrivals.steps;

import java.util.List;

/**
 * What is known of some consecutive links when a step begins.
 *
 * @param secondsOfDay when the first step to predict begins
 */
public record StepWindow(List<LinkPast> links, double secondsOfDay, boolean restDay) {
  public static final int STEPS_BEHIND = 32;
  public static final int STEPS_AHEAD = 3;

  /**
   * One link.
   *
   * @param scaleSeconds its typical excess; the networks work in this unit
   * @param steps the 32 finished steps
   * @param usualRiseSeconds for each step ahead, its usual time less that of the last finished one
   * @param serviceShares for the last finished step and each ahead, the share of like days on which
   *     a vehicle came in it
   */
  @SuppressWarnings("ArrayRecordComponent")
  public record LinkPast(
      double scaleSeconds, LinkSteps steps, float[] usualRiseSeconds, float[] serviceShares) {
    LinkPast with(LinkSteps other) {
      return new LinkPast(scaleSeconds, other, usualRiseSeconds, serviceShares);
    }
  }
}
