package org.otparrivals.transfer;

import java.time.Duration;
import java.util.List;

/**
 * The one instruction for a departure, weighing all its feeders: wait for the latest of those that
 * can be in within the longest hold.
 *
 * @param holdSeconds how long to be ready to wait; 0 to leave as usual
 * @param feeders what each would need by itself, in the order given
 */
public record DepartureAdvice(int holdSeconds, List<HoldingAdvice> feeders) {
  /** No driver can be told to wait for a few seconds. */
  private static final int SHORTEST_HOLD_SECONDS = 30;

  /** A hold under the shortest is rounded up only if it saves this many connections on average. */
  private static final double WORTHWHILE_GAIN = 0.2;

  public static DepartureAdvice of(
      List<TransferOdds> feeders, double targetProbability, Duration maxHold) {
    List<HoldingAdvice> needs =
        feeders.stream().map(odds -> HoldingAdvice.of(odds, targetProbability, maxHold)).toList();
    int hold =
        needs.stream()
            .filter(need -> need.decision() == HoldingAdvice.Decision.HOLD)
            .mapToInt(HoldingAdvice::holdSeconds)
            .max()
            .orElse(0);
    int shortest = (int) Math.min(SHORTEST_HOLD_SECONDS, maxHold.toSeconds());
    if (hold > 0 && hold < shortest) {
      double gain =
          feeders.stream()
              .mapToDouble(odds -> odds.probabilityIfHeld(shortest) - odds.probability())
              .sum();
      hold = gain >= WORTHWHILE_GAIN ? shortest : 0;
    }
    return new DepartureAdvice(hold, needs);
  }
}
