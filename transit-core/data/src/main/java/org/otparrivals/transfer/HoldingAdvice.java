package org.otparrivals.transfer;

import java.time.Duration;

/**
 * Whether a connection should wait for its feeder.
 *
 * @param holdSeconds how long it must be ready to wait to reach the target probability
 */
public record HoldingAdvice(double probability, int holdSeconds, Decision decision) {
  private static final int LONGEST_SECONDS = 4 * 3600;

  /** What to tell the driver. */
  public enum Decision {
    /** Leave as usual: the riders will be there. */
    GO,
    /** Wait until the riders are aboard, up to the hold. */
    HOLD,
    /** Leave as usual: they would take longer than the longest hold. */
    GO_WITHOUT
  }

  public static HoldingAdvice of(TransferOdds odds, double targetProbability, Duration maxHold) {
    double probability = odds.probability();
    if (probability >= targetProbability) {
      return new HoldingAdvice(probability, 0, Decision.GO);
    }
    int tooShort = 0;
    int enough = LONGEST_SECONDS;
    while (enough - tooShort > 1) {
      int middle = (tooShort + enough) / 2;
      if (odds.probabilityIfHeld(middle) >= targetProbability) {
        enough = middle;
      } else {
        tooShort = middle;
      }
    }
    return new HoldingAdvice(
        probability, enough, enough <= maxHold.toSeconds() ? Decision.HOLD : Decision.GO_WITHOUT);
  }
}
