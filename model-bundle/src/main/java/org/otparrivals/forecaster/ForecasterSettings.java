package org.otparrivals.forecaster;

/**
 * The forecaster's size and parts.
 *
 * @param networks how many, each from its own seed, are averaged
 * @param stepsAhead the decoder's steps, over which the rest of any trip is spread
 * @param dropout the share of a trip's own inputs that each training step hides
 * @param agencyDropout the share of the trips that each training step sees without the agency
 * @param examples at most this many are kept from days with reports, however long the history
 * @param block whether the encoder has ArrivalNet's 2D block
 * @param recovery whether it has NSATP's recovery
 * @param backward whether the decoder also runs from the trip's end back
 * @param trunkShare the weight of {@code stacking} in the forecast, at least, if the bundle holds
 *     it
 */
public record ForecasterSettings(
    int networks,
    int width,
    int stepsAhead,
    double weightDecay,
    double dropout,
    double agencyDropout,
    int examples,
    boolean block,
    boolean recovery,
    boolean backward,
    double trunkShare) {
  public static final ForecasterSettings DEFAULT =
      new ForecasterSettings(2, 48, 24, 0.07, 0.04, 0.15, 150_000, true, true, true, 0);

  private static final double ENOUGH_EXAMPLES = 50_000;
  private static final double FEW_EXAMPLES = 20_000;

  public ForecasterSettings {
    if (networks < 1 || width < 4 || examples < 1 || !(weightDecay >= 0)) {
      throw new IllegalArgumentException(
          "networks and examples must be positive, width at least 4 and weightDecay not negative");
    }
    if (stepsAhead < 4 || stepsAhead > ForecasterNetwork.MOST_STEPS) {
      throw new IllegalArgumentException(
          "stepsAhead must be from 4 to " + ForecasterNetwork.MOST_STEPS);
    }
    for (double share : new double[] {dropout, agencyDropout, trunkShare}) {
      if (!(share >= 0 && share < 1)) {
        throw new IllegalArgumentException(
            "dropout, agencyDropout and trunkShare must be at least 0 and under 1");
      }
    }
  }

  /** From 0 with enough examples to 1 with few. */
  static double scarcity(double examples) {
    return Math.clamp((ENOUGH_EXAMPLES - examples) / (ENOUGH_EXAMPLES - FEW_EXAMPLES), 0, 1);
  }

  /** The settings to train with. A small history is soon memorised, so it is regularised more. */
  ForecasterSettings forExamples(int count) {
    double strength = Math.pow(scarcity(count), 3);
    return new ForecasterSettings(
        networks,
        width,
        stepsAhead,
        weightDecay * (1 + 16 * strength),
        1 - Math.pow(1 - dropout, 1 + 8 * strength),
        agencyDropout,
        examples,
        block,
        recovery,
        backward,
        trunkShare);
  }
}
