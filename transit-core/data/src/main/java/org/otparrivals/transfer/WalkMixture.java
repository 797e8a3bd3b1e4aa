package org.otparrivals.transfer;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The times between two stops as two log-normal groups: people who walk straight there, and people
 * who stop on the way. Only the first group says what a transfer needs.
 */
public record WalkMixture(Walk direct, Walk stopping, double directShare, int walks) {
  /** Fewer walks than this cannot tell the groups apart. */
  public static final int LEAST_WALKS = 30;

  private static final int ROUNDS = 200;
  private static final double LEAST_SPREAD = 0.05;
  private static final double[] STARTING_SHARES = {0.3, 0.6, 0.85};

  /** A handful of runners or mistimed taps must not pass for everyone who walks straight. */
  private static final double LEAST_DIRECT_SHARE = 0.15;

  /**
   * Fits by expectation-maximisation, and keeps the second group only if it improves the Bayesian
   * information criterion.
   */
  public static WalkMixture fit(double[] seconds) {
    double[] logs = Arrays.stream(seconds).map(Math::log).sorted().toArray();
    Walk everyone = fitGroup(logs, _ -> 1);
    WalkMixture best = new WalkMixture(everyone, everyone, 1, logs.length);
    double toBeat = best.logLikelihood(logs) + 1.5 * Math.log(logs.length);
    for (double share : STARTING_SHARES) {
      WalkMixture mixture = refit(logs, i -> i < share * logs.length ? 1 : 0);
      for (int round = 0; round < ROUNDS; round++) {
        double[] direct = Arrays.stream(logs).map(mixture::chanceOfDirect).toArray();
        mixture = refit(logs, i -> direct[i]);
      }
      double likelihood = mixture.logLikelihood(logs);
      if (likelihood > toBeat
          && mixture.directShare >= LEAST_DIRECT_SHARE
          && mixture.stopping.medianSeconds() > mixture.direct.medianSeconds()) {
        best = mixture;
        toBeat = likelihood;
      }
    }
    return best;
  }

  private static WalkMixture refit(double[] logs, IntToDoubleFunction direct) {
    return new WalkMixture(
        fitGroup(logs, direct),
        fitGroup(logs, i -> 1 - direct.applyAsDouble(i)),
        IntStream.range(0, logs.length).mapToDouble(direct).sum() / logs.length,
        logs.length);
  }

  private static Walk fitGroup(double[] logs, IntToDoubleFunction weights) {
    double total = 0;
    double sum = 0;
    double squares = 0;
    for (int i = 0; i < logs.length; i++) {
      double weight = weights.applyAsDouble(i);
      total += weight;
      sum += weight * logs[i];
      squares += weight * logs[i] * logs[i];
    }
    double mean = sum / total;
    double variance = Math.max(LEAST_SPREAD * LEAST_SPREAD, squares / total - mean * mean);
    return Walk.about(Math.exp(mean), Math.sqrt(variance));
  }

  private double chanceOfDirect(double log) {
    return directShare * density(direct, log) / density(log);
  }

  private double logLikelihood(double[] logs) {
    return Arrays.stream(logs).map(log -> Math.log(density(log))).sum();
  }

  private double density(double log) {
    return directShare * density(direct, log)
        + (1 - directShare) * density(stopping, log)
        + Double.MIN_NORMAL;
  }

  private static double density(Walk group, double log) {
    double score = (log - Math.log(group.medianSeconds())) / group.logSpread();
    return Math.exp(-score * score / 2) / group.logSpread();
  }
}
