package org.otparrivals.training;

/**
 * How long and how fast a network is trained. It stops at {@code steps} or {@code epochs},
 * whichever comes first, so that a seed gives identical weights.
 *
 * @param learningRate Adam's, at its peak; it warms up and then decays along a cosine
 * @param patience how many of the ten checks on the validation data may pass without a new best
 * @param budgetSeconds a safety net: training that it cuts short is not reproducible
 */
public record TrainerSettings(
    int steps,
    int epochs,
    int batch,
    double learningRate,
    int patience,
    long seed,
    int budgetSeconds) {
  public static final long DEFAULT_SEED = 1;

  public TrainerSettings {
    if (steps < 1
        || epochs < 1
        || batch < 1
        || patience < 1
        || budgetSeconds < 0
        || !(learningRate > 0)) {
      throw new IllegalArgumentException(
          "steps, epochs, batch, patience and learningRate must be positive, and budgetSeconds not negative");
    }
  }

  public static TrainerSettings of(int steps, int epochs, int batch, double learningRate) {
    return new TrainerSettings(steps, epochs, batch, learningRate, 4, DEFAULT_SEED, 1200);
  }

  public TrainerSettings withSeed(long other) {
    return new TrainerSettings(steps, epochs, batch, learningRate, patience, other, budgetSeconds);
  }
}
